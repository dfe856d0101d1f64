//! What can be said of a draft without checking it: what it lacks, what has changed, and its size.

mod changes;
mod checklist;
mod mean_demand;
mod plausibility;

pub use changes::Change;
pub use checklist::{Checklist, Item, Topic};
