//! Which engine solves a plant. Sizes are in decisions: one for each product, machine that can make it, and period.

use crate::model::{Engine, EngineChoice, Plant, StopRule};

/// Up to this size, cutting planes take a millisecond or two and land exactly on corners.
const TINY_PLANT: usize = 8;
/// Up to this size, cutting planes prove their own gap in well under a second.
const SMALL_PLANT: usize = 120;
/// Beyond this size in one group, their linear programs add up to minutes.
const MOST_FOR_CUTTING_PLANES: usize = 1_500;

pub(super) fn is_large(plant: &Plant) -> bool {
    plant.decisions() > SMALL_PLANT
}

pub(crate) fn cutting_planes_can_solve(plant: &Plant) -> bool {
    let routes = |group: &Vec<usize>| group.iter().map(|i| plant.products[*i].routes.len()).sum::<usize>();
    plant.groups().iter().all(|group| routes(group) * plant.horizon() <= MOST_FOR_CUTTING_PLANES)
}

pub(in crate::methods) fn choose_engine(plant: &Plant) -> Engine {
    let prefers_cutting_planes = match plant.options.engine {
        EngineChoice::Auto => plant.decisions() <= TINY_PLANT || plant.options.stop_rule == StopRule::TTest,
        EngineChoice::CuttingPlane => true,
        EngineChoice::Gradient => false,
    };
    if prefers_cutting_planes && cutting_planes_can_solve(plant) { Engine::CuttingPlane } else { Engine::Gradient }
}

/// Sharp corners beside long flat stretches slow the gradient engine, and mean nothing to cutting planes. So those may
/// take over a small plant, unless the user has said how it is to be solved.
pub(super) fn cutting_planes_may_take_over(plant: &Plant) -> bool {
    plant.options.engine == EngineChoice::Auto && plant.options.max_steps.is_none() && !is_large(plant)
}
