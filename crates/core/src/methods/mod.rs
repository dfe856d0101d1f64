//! The ways to plan. Each is a `Planner`, and `dispatch` is the one place that turns a [`Method`](crate::Method) into
//! one.

mod det;
mod own;
mod planner;
mod safety;

pub(crate) use det::{ForecastSolver, is_quick_for_simplex};
pub(crate) use planner::Replanning;
