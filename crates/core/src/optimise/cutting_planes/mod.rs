//! The paper's engine: Kelley's cutting planes, in a trust region.

mod engine;
mod master;
mod trust_region;

pub(crate) use engine::{CuttingPlaneSettings, CuttingPlanes};
