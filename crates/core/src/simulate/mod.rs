//! One product's profit on a sample of demand, and its gradient, on SIMD lanes across paths.
//!
//! `forward` applies the model's stock balance as it stands. The kernel's passes are the same balance rearranged for
//! speed, and `tests` holds them to it. Lanes are f32 and totals f64. Nothing is fused or reordered, so every target
//! gives the same bits.

mod backorders;
mod cut;
mod economics;
mod expectation;
mod forward;
mod kernel;
mod lost_sales;
mod rounding;
mod scratch;
#[cfg(test)]
mod tests;
mod window;

pub(crate) use cut::Cut;
pub(crate) use economics::Economics;
pub(crate) use expectation::{DemandGrid, Expectation};
pub(crate) use forward::{SampleMeans, add_path_profits, backlog_probabilities, simulate};
pub(crate) use kernel::Kernel;
pub(crate) use rounding::Rounding;
