#![allow(dead_code, unused_imports, reason = "the new layers are not all in use yet")]
//! Production planning for uncertain demand. Pure: no files, clock, threads or browser.
//!
//! A [`Scenario`](scenario::Scenario) is validated into a [`Plant`]. A [`Task`] such as [`Comparison`] turns
//! that into rounds of [`Job`]s for any number of workers, and folds their outputs into an answer.

mod compare;
mod demand;
mod forecast;
pub mod fit {
    pub use crate::forecast::{Fit, FitOptions, Suggestion};
}
mod evaluate;
mod foresight;
pub mod insight;
mod kernel;
mod ledger;
mod math;
mod methods;
mod model;
mod optimise;
mod planning;
pub mod rolling;
pub mod scenario;
mod score;
mod simulate;
mod solve;
mod studies;
pub mod study;
mod task;
mod warnings;

pub use compare::{Comparison, MethodResult, Report};
pub use demand::{Demand, ThreePoints};
pub use foresight::Foresight;
#[doc(hidden)]
pub use kernel::kernel_nanoseconds;
pub use math::Estimate;
pub use model::Plan;
pub use model::{Machine, Plant, Product, Route, SafetyRule};
#[doc(hidden)]
pub use planning::plan_serially;
pub use score::{ProductScore, Score};
pub use solve::{Engine, LogEntry, Method, Solution, Solver, Status};
pub use task::{Host, Job, Output, Task, run_serially};
