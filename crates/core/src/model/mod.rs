//! What is being planned, the rules that it follows, and what a plan is.

mod balance;
pub(crate) mod flow;
mod locks;
mod lots;
mod method;
mod opening;
mod options;
mod plan;
mod plant;
mod product;
mod runs;
mod solution;
mod sourcing;
mod structure;
mod supply;

pub(crate) use balance::{Flows, Inventory, Rates, Unmet};
pub use lots::Lots;
pub use method::{Engine, Method, Status};
pub(crate) use opening::Opening;
pub(crate) use options::Options;
pub use options::{EngineChoice, SafetyRule, StopRule};
pub use plan::{Plan, is_breach, is_full};
pub use plant::{Machine, Plant};
pub use product::{Product, Route};
pub(crate) use solution::bound_without_rounding;
pub use solution::{LogEntry, Solution};
pub use sourcing::{Component, Sourcing};
pub(crate) use structure::bottom_up;
pub(crate) use supply::Supply;
