//! How far SBO's plan is from the true optimum, after Mak, Morton and Wood (1999).
//!
//! On a fresh sample, the best plan for that sample earns on average at least what the truly best plan does. So the mean
//! of `bound - plan's profit`, over several such samples, is at least the true gap.

use crate::math::Purpose;
use crate::methods::SBO;
use crate::model::{Engine, Method, Plan, Plant, Solution, Status};
use crate::optimise::{Optimiser, ProjectedGradient, SampleAverageProblem, StoppingRule};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Each costs about as much as the solve itself, and fewer would give a uselessly wide interval.
const REPLICATES: usize = 4;
/// Limits on each one's effort. Fewer paths or steps only make the estimate higher.
const MOST_PATHS: usize = 1024;
const MOST_STEPS: usize = 400;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct GapReplicate {
    plant: Arc<Plant>,
    plan: Arc<Plan>,
    paths: usize,
    number: usize,
}

impl GapReplicate {
    /// For SBO's plan, if it is among `solutions` and was finished with a proven bound; otherwise none.
    pub fn all(plant: &Arc<Plant>, solutions: &[Solution]) -> Vec<Self> {
        let is_provable = |solution: &&Solution| {
            solution.method == Method::Sbo && solution.bound.is_some() && solution.status != Status::Stopped
        };
        let Some(sbo) = solutions.iter().find(is_provable) else { return Vec::new() };
        let (plan, paths) = (Arc::new(sbo.plan.clone()), sbo.paths.min(MOST_PATHS));
        (0..REPLICATES).map(|number| Self { plant: plant.clone(), plan: plan.clone(), paths, number }).collect()
    }

    /// In money.
    pub fn run(&self) -> f64 {
        let mut saa = SampleAverageProblem::new(&self.plant, Purpose::Check(self.number), self.paths);
        let decisions = saa.problem.decisions_of(&self.plan);
        let profit = saa.profit(&decisions);
        let stopping =
            StoppingRule { max_steps: MOST_STEPS, ..SBO.tolerances.stopping_rule(&self.plant, Engine::Gradient) };
        let mut engine = ProjectedGradient::new(&saa.problem, decisions, stopping);
        engine.finish(&mut saa);
        (engine.incumbent().bound - profit).max(0.0) * saa.problem.money
    }
}
