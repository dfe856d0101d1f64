//! The engine for separable plants of any size: accelerated projected gradient ascent, with a Lagrangian bound.

mod ascent;
mod dual_bound;
mod engine;
mod projection;
mod smoothing;
mod step_size;

pub(super) use ascent::Ascent;
pub(super) use dual_bound::PricedItem;
pub(crate) use engine::ProjectedGradient;
pub(super) use smoothing::{Bias, Smoothing};
