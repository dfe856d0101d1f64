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
pub(super) use engine::{PATIENCE, STEPS_PER_CHECK};
pub(crate) use polish::Polish;
