//! From a scenario to a plant, finding every fault in one pass.

mod checker;
mod demand;
mod history;
mod lots;
mod network;
mod options;
mod plant;
mod ranges;
mod routing;
mod sourcing;
