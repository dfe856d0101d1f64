//! The default stopping rules, which a scenario's `tolerance` and `max_steps` overrule.

use super::engine_choice::is_large;
use crate::model::{Engine, Plant};
use crate::optimise::StoppingRule;

/// The gap is at most this times the square of the number of decisions: on a small problem a tighter one costs nothing,
/// and its quantities are read to the digit.
const TOLERANCE_PER_SQUARED_DECISION: f64 = 2e-6;
/// Cutting planes close the last of a gap slowly, so on a large plant they stop at this,
const LARGE_CUTTING_PLANE_TOLERANCE: f64 = 1e-3;
/// and above this many decisions,
const VERY_LARGE_FOR_CUTTING_PLANES: f64 = 500.0;
/// at this.
const VERY_LARGE_CUTTING_PLANE_TOLERANCE: f64 = 1.5e-3;

/// Step limits only keep a solve from going on for ever. They are lower where each step costs more.
const GRADIENT_STEPS: usize = 10_000;
const CUTTING_PLANE_STEPS: usize = 500;
const LARGE_CUTTING_PLANE_STEPS: usize = 100;
const REPLANNING_STEPS: usize = 2000;
/// In a coupled plant, a gap also has the kernel's rounding in it.
const TIGHTEST_IF_COUPLED: f64 = 2e-5;

/// A method's proven gaps, as shares of profit.
#[derive(Clone, Copy)]
pub(crate) struct Tolerances {
    pub(super) small_plant: f64,
    pub(super) large_plant: f64,
    /// However few the decisions.
    pub(super) tightest: f64,
    /// For each of a rolling horizon's thousands of solves, whose errors average out.
    pub(super) replanning: f64,
}

impl Tolerances {
    pub fn stopping_rule(&self, plant: &Plant, engine: Engine) -> StoppingRule {
        let decisions = plant.decisions() as f64;
        let (loosest, max_steps) = match (engine, is_large(plant)) {
            (Engine::CuttingPlane, true) if decisions > VERY_LARGE_FOR_CUTTING_PLANES => {
                (VERY_LARGE_CUTTING_PLANE_TOLERANCE, LARGE_CUTTING_PLANE_STEPS)
            }
            (Engine::CuttingPlane, true) => (LARGE_CUTTING_PLANE_TOLERANCE, LARGE_CUTTING_PLANE_STEPS),
            (Engine::CuttingPlane, false) => (self.small_plant, CUTTING_PLANE_STEPS),
            (_, true) => (self.large_plant, GRADIENT_STEPS),
            (_, false) => (self.small_plant, GRADIENT_STEPS),
        };
        let tightest =
            if engine == Engine::PrimalDual { self.tightest.max(TIGHTEST_IF_COUPLED) } else { self.tightest };
        let by_size = (TOLERANCE_PER_SQUARED_DECISION * decisions * decisions).clamp(tightest, loosest);
        StoppingRule {
            tolerance: plant.options.tolerance.unwrap_or(by_size),
            max_steps: plant.options.max_steps.unwrap_or(max_steps),
        }
    }

    pub(super) fn replanning_rule(&self, plant: &Plant) -> StoppingRule {
        StoppingRule {
            tolerance: plant.options.tolerance.unwrap_or(self.replanning),
            max_steps: plant.options.max_steps.map_or(REPLANNING_STEPS, |steps| steps.min(REPLANNING_STEPS)),
        }
    }
}
