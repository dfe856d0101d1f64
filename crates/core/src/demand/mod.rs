//! Distributions of demand, and samples of them.

mod conditional;
mod correlation;
mod design;
mod distribution;
mod draw;
mod gamma;
mod inverse_cdf;
mod masses;
mod net;
mod process;
mod quantile;
mod sample;
#[cfg(test)]
mod tests;
mod three_points;

pub use correlation::Correlation;
pub(crate) use design::Design;
pub use distribution::Demand;
pub(crate) use masses::{Discretiser, Masses};
pub(crate) use net::{Net, NetDraws};
pub(crate) use process::DemandProcess;
pub(crate) use sample::Sample;
pub use three_points::ThreePoints;
