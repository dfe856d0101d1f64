//! From a history of demand to a distribution for the periods to come.
//!
//! `fit` takes one distribution for a whole history. A [`Forecast`] cleans the history (`findings`), follows it with
//! many models (`smoothing`, `seasons`, `combination`), and takes the risk from their errors (`spread`, `dependence`).

mod combination;
mod dependence;
mod findings;
mod fit;
mod gaps;
mod jumps;
mod pattern;
mod plant;
mod product;
mod renewal;
mod seasons;
mod smoothing;
mod spread;

pub use findings::Finding;
pub use fit::{Fit, FitOptions, Suggestion};
pub use plant::Forecast;
pub use product::{Basis, ProductForecast, SeasonSource};
