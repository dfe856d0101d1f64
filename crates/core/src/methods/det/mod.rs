//! DET: the best plan if demand were exactly the forecast, with or without safety stock on top.

mod just_in_time;
mod planner;
mod solver;
mod stock_targets;

pub(super) use planner::{Det, ToForecast};
pub(crate) use solver::{ForecastSolver, is_quick_for_simplex};
