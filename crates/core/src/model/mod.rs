//! What is being planned, the rules that it follows, and what a plan is.

mod balance;
mod method;
mod options;
mod plan;
mod plant;
mod product;
mod solution;

pub(crate) use balance::{Flows, Inventory, Rates, Unmet};
pub use method::{Engine, Method, Status};
pub(crate) use options::Options;
pub use options::{EngineChoice, SafetyRule, StopRule};
pub use plan::{Plan, is_breach, is_full};
pub use plant::{Machine, Plant};
pub use product::{Product, Route};
pub use solution::{LogEntry, Solution};
