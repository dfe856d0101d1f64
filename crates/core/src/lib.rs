//! Production planning for uncertain demand. Pure: no files, clock, threads or browser.
//!
//! A [`Scenario`](scenario::Scenario) is validated into a [`Plant`]. A [`Task`] such as [`Comparison`] turns
//! that into rounds of [`Job`]s for any number of workers, and folds their outputs into an answer.

mod compare;
mod demand;
pub mod fit;
mod foresight;
pub mod insight;
mod kernel;
mod ledger;
mod plan;
mod planning;
mod plant;
mod random;
pub mod rolling;
mod sample;
pub mod scenario;
mod score;
mod solve;
mod stats;
pub mod study;
mod task;
mod tile;
mod warnings;

pub use compare::{Comparison, MethodResult, Report};
pub use demand::{Demand, ThreePoints};
pub use foresight::Foresight;
#[doc(hidden)]
pub use kernel::kernel_nanoseconds;
pub use plan::Plan;
#[doc(hidden)]
pub use planning::plan_serially;
pub use plant::{Machine, Plant, Product, Route, SafetyRule};
pub use score::{ProductScore, Score};
pub use solve::{Engine, LogEntry, Method, Solution, Solver, Status};
pub use stats::Estimate;
pub use task::{Host, Job, Output, Task, run_serially};
