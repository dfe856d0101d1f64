//! SBO's variants as methods.

use super::algorithm::Sbo;
use super::search::SboSearch;
use super::variant::Variant;
use crate::math::Purpose;
use crate::methods::lots::{LotReplanner, LotSearch, View};
use crate::methods::planner::{Planner, Replanner, Replanning, Search};
use crate::model::{Engine, Opening, Plan, Plant};
use crate::optimise::{DemandModel, Optimiser, SampleAverageProblem};
use std::sync::Arc;

/// Errors from so small a sample average out over runs, since each batch draws its own.
const REPLANNING_PATHS: usize = 128;

impl Planner for Variant {
    fn couples_all_products(&self, plant: &Plant) -> bool {
        self.has_fill_rate_constraints && plant.fill_rate_target.is_some()
    }

    fn search(&self, plant: Arc<Plant>, engine: Engine) -> Box<dyn Search> {
        let view = OnSample { variant: *self, engine };
        if plant.has_lots() { Box::new(LotSearch::new(view, plant)) } else { view.continuous_search(plant) }
    }

    fn replanner(&self, stated: Arc<Plant>, replanning: Replanning) -> Box<dyn Replanner> {
        if stated.has_lots() {
            let view = OnSample { variant: *self, engine: Engine::Gradient };
            let demand_model = view.demand_model(&stated, Purpose::Fit(replanning.sample), REPLANNING_PATHS);
            return Box::new(LotReplanner { plant: stated, demand_model });
        }
        let plant = (self.sampled_plant)(stated);
        let saa = SampleAverageProblem::new(&plant, Purpose::Fit(replanning.sample), REPLANNING_PATHS);
        let optimiser =
            self.first_order_engine(&saa.problem, saa.problem.just_in_time(), self.tolerances.replanning_rule(&plant));
        Box::new(WarmStart { saa, optimiser, has_solved: false })
    }
}

struct OnSample {
    variant: Variant,
    engine: Engine,
}

impl View for OnSample {
    fn continuous_search(&self, plant: Arc<Plant>) -> Box<dyn Search> {
        Box::new(SboSearch::new(Sbo::new(self.variant, plant, self.engine)))
    }

    fn demand_model(&self, stated: &Arc<Plant>, purpose: Purpose, paths: usize) -> DemandModel {
        let Variant { sampled_plant, has_fill_rate_constraints, .. } = self.variant;
        DemandModel::sampled(&sampled_plant(stated.clone()), purpose, paths, has_fill_rate_constraints)
    }
}

/// Always a first-order engine: it shares one sample between solves, and starts where the last plan left off.
struct WarmStart {
    saa: SampleAverageProblem,
    optimiser: Box<dyn Optimiser>,
    has_solved: bool,
}

impl Replanner for WarmStart {
    fn replan(&mut self, opening: &Opening, earlier: Plan) -> Plan {
        let problem = &mut self.saa.problem;
        // The plan for another stock on this same sample is a better start than this run's own plan for another sample.
        let start = match std::mem::replace(&mut self.has_solved, true) {
            true if !problem.has_stages => {
                problem.with_same_supply(self.optimiser.incumbent().decisions, &opening.positions)
            }
            _ => problem.decisions_of(&earlier),
        };
        problem.set_opening(opening);
        self.optimiser.restart(&mut self.saa, start);
        self.optimiser.finish(&mut self.saa);
        self.saa.problem.exact_plan(self.optimiser.incumbent().decisions)
    }
}
