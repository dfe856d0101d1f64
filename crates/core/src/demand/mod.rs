//! Distributions of demand, and samples of them.

mod design;
mod distribution;
mod draw;
mod quantile;
mod sample;
#[cfg(test)]
mod tests;
mod three_points;

pub(crate) use design::{DemandProcess, Design};
pub use distribution::Demand;
pub(crate) use sample::Sample;
pub use three_points::ThreePoints;
