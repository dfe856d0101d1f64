//! SBO's variants as methods.

use super::algorithm::Sbo;
use super::variant::Variant;
use crate::math::Purpose;
use crate::methods::planner::{Planner, Replanner, Replanning, Search};
use crate::model::{Engine, Plan, Plant};
use crate::optimise::{Optimiser, SampleAverageProblem};
use std::sync::Arc;

/// Errors from so small a sample average out over runs, since each batch draws its own.
const REPLANNING_PATHS: usize = 128;

impl Planner for Variant {
    fn couples_all_products(&self, plant: &Plant) -> bool {
        self.has_fill_rate_constraints && plant.fill_rate_target.is_some()
    }

    fn search(&self, plant: Arc<Plant>, engine: Engine) -> Box<dyn Search> {
        Box::new(Sbo::new(*self, plant, engine))
    }

    fn replanner(&self, stated: Arc<Plant>, replanning: Replanning) -> Box<dyn Replanner> {
        let plant = (self.demand_model)(stated);
        let saa = SampleAverageProblem::new(&plant, Purpose::Fit(replanning.sample), REPLANNING_PATHS);
        let optimiser = self.gradient_engine(&plant, &saa.problem, self.tolerances.replanning_rule(&plant));
        Box::new(WarmStart { plant, saa, optimiser })
    }
}

/// Always the gradient engine: it shares one sample between solves, and starts where the last plan left off.
struct WarmStart {
    plant: Arc<Plant>,
    saa: SampleAverageProblem,
    optimiser: Box<dyn Optimiser>,
}

impl Replanner for WarmStart {
    fn replan(&mut self, positions: &[f64], earlier: Plan) -> Plan {
        self.saa.problem.set_opening(positions);
        let start = self.saa.problem.decisions_of(&earlier);
        self.optimiser.restart(&mut self.saa, start);
        self.optimiser.finish(&mut self.saa);
        self.saa.problem.exact_plan(&self.plant, self.optimiser.incumbent().decisions)
    }
}
