//! Everything in which SBO's three methods differ.

use super::engine_choice::{cutting_planes_may_take_over, is_large};
use super::sample_size::most_paths;
use super::tolerances::Tolerances;
use crate::math::Matrix;
use crate::model::{Engine, Plant};
use crate::optimise::{
    CoupledEngine, CuttingPlaneSettings, CuttingPlanes, FirstOrder, MethodOfMultipliers, Optimiser, ProjectedGradient,
    SampleAverageProblem, ScaledProblem, StoppingRule,
};
use std::sync::Arc;

/// A target is checked on fresh demand to a fraction of a point, which takes a sample of about this many values,
const TARGET_SAMPLE_VALUES: usize = 1 << 20;
/// or this many paths if that is fewer.
const MOST_TARGET_PATHS: usize = 8192;
/// Where errors persist there is no polish, so a small plant gets a sample of about this many values instead.
const PERSISTENT_SAMPLE_VALUES: usize = 1 << 20;

#[derive(Clone, Copy)]
pub(crate) struct Variant {
    /// From the plant as stated to the plant that is sampled.
    pub(super) sampled_plant: fn(Arc<Plant>) -> Arc<Plant>,
    pub tolerances: Tolerances,
    /// In the first sample, whatever the scenario asks for.
    least_paths: fn(&Plant) -> usize,
    has_trust_region: fn(&Plant) -> bool,
    pub(super) has_fill_rate_constraints: bool,
    pub(super) prices_capacity: bool,
    pub(super) polishes: bool,
}

/// Its gaps are well below the error that comes from the sample.
pub(crate) const SBO: Variant = Variant {
    sampled_plant: |stated| stated,
    tolerances: Tolerances { small_plant: 2e-4, large_plant: 3e-4, tightest: 0.0, replanning: 5e-4 },
    least_paths: |_| 0,
    has_trust_region: |_| true,
    has_fill_rate_constraints: false,
    prices_capacity: true,
    polishes: true,
};

/// Three points cost more profit than a looser gap does, and their sharp corners make a tight one slow.
pub(in crate::methods) const DIS_SBO: Variant = Variant {
    sampled_plant: |stated| Arc::new(stated.with_three_points()),
    tolerances: Tolerances { small_plant: 1e-3, large_plant: 1e-3, tightest: 0.0, replanning: 1e-3 },
    has_trust_region: |plant| plant.options.dis_trust_region,
    prices_capacity: false,
    polishes: false,
    ..SBO
};

/// Its objective moves with the multipliers, so the very tightest gaps would never close.
pub(in crate::methods) const TARGET_SBO: Variant = Variant {
    tolerances: Tolerances { tightest: 5e-5, ..SBO.tolerances },
    least_paths: |plant| (TARGET_SAMPLE_VALUES / plant.cells().next_power_of_two()).min(MOST_TARGET_PATHS),
    has_fill_rate_constraints: true,
    prices_capacity: false,
    polishes: false,
    ..SBO
};

impl Variant {
    pub(super) fn first_paths(&self, plant: &Plant) -> usize {
        let lacks_polish = self.polishes && plant.options.polishes && plant.correlation.periods > 0.0;
        let in_its_place = if lacks_polish { PERSISTENT_SAMPLE_VALUES / plant.cells().next_power_of_two() } else { 0 };
        plant.options.first_sample.max((self.least_paths)(plant)).max(in_its_place).min(most_paths(plant))
    }

    /// Cutting planes know no fill-rate constraints, and neither they nor the gradient engine can solve a coupled plant.
    pub(crate) fn usable_engine(&self, plant: &Plant, wanted: Engine) -> Engine {
        match () {
            _ if plant.is_coupled() => Engine::PrimalDual,
            _ if self.has_fill_rate_constraints => Engine::Gradient,
            _ => wanted,
        }
    }

    pub(super) fn may_hand_over_to_cutting_planes(&self, plant: &Plant) -> bool {
        self.usable_engine(plant, Engine::CuttingPlane) == Engine::CuttingPlane && cutting_planes_may_take_over(plant)
    }

    pub(crate) fn first_order_engine(
        &self,
        problem: &ScaledProblem,
        start: Matrix,
        stopping: StoppingRule,
    ) -> Box<dyn Optimiser> {
        if problem.is_coupled {
            self.constrained(problem, CoupledEngine::new(problem, start, stopping, self.has_fill_rate_constraints))
        } else {
            self.constrained(problem, ProjectedGradient::new(problem, start, stopping))
        }
    }

    fn constrained(&self, problem: &ScaledProblem, engine: impl FirstOrder + 'static) -> Box<dyn Optimiser> {
        if self.has_fill_rate_constraints {
            Box::new(MethodOfMultipliers::new(&problem.plant, problem, engine))
        } else {
            Box::new(engine)
        }
    }

    pub(super) fn cutting_planes(
        &self,
        plant: &Plant,
        saa: &mut SampleAverageProblem,
        start: Matrix,
    ) -> Box<dyn Optimiser> {
        let settings = CuttingPlaneSettings {
            stopping: self.tolerances.stopping_rule(plant, Engine::CuttingPlane),
            stop_rule: plant.options.stop_rule,
            has_trust_region: (self.has_trust_region)(plant),
            is_large: is_large(plant),
        };
        Box::new(CuttingPlanes::new(saa, start, settings))
    }
}
