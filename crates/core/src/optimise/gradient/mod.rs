//! The engine for plants of any size: accelerated projected gradient ascent, with a Lagrangian bound.

mod ascent;
mod dual_bound;
mod engine;
mod grid_size;
mod polish;
mod smoothing;
mod step_size;

pub(super) use dual_bound::PricedItem;
pub(crate) use engine::ProjectedGradient;
pub(crate) use polish::Polish;
pub(super) use smoothing::{Bias, Smoothing};
pub(super) use step_size::StepSize;
