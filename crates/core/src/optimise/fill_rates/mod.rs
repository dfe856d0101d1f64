//! Fill-rate constraints: service earns a bonus, their multiplier, which is raised until they hold.

mod constraint;
mod constraints;
mod engine;
mod service_bound;

pub(crate) use engine::MethodOfMultipliers;
