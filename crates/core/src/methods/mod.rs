//! The ways to plan. Each is a `Planner`, and `dispatch` is the one place that turns a [`Method`](crate::Method) into
//! one.

mod contender;
mod det;
mod dispatch;
mod lots;
mod monitor;
mod own;
mod planner;
mod safety;
mod sbo;
mod solver;

pub(crate) use contender::{Contender, GroupSolve};
pub(crate) use det::{ForecastSolver, is_quick_for_simplex};
pub(crate) use dispatch::planner;
pub(crate) use monitor::{Monitor, Portion};
pub(crate) use planner::{Replanner, Replanning};
pub(crate) use safety::tune_safety_stock;
pub(crate) use sbo::{SBO, Sbo, Watcher, cutting_planes_can_solve};
pub use solver::Solver;
