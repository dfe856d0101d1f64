//! From a history of demand to a distribution for the periods to come.

mod fit;
mod pattern;

pub use fit::{Fit, FitOptions, Suggestion};
