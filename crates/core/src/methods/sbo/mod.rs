//! Simulation-based optimisation: SBO, DIS SBO, and SBO held to fill-rate targets. `algorithm` has the two loops.

mod algorithm;
mod engine_choice;
mod planner;
mod sample_size;
mod search;
mod tolerances;
mod variant;

pub(crate) use algorithm::{Sbo, Watcher};
pub(super) use engine_choice::choose_engine;
pub(crate) use engine_choice::cutting_planes_can_solve;
pub(crate) use variant::SBO;
pub(super) use variant::{DIS_SBO, TARGET_SBO};
