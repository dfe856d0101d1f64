//! What one more unit of capacity adds to profit.

use super::coupled::CoupledEngine;
use super::gradient::ProjectedGradient;
use super::optimiser::Optimiser;
use super::sample_average::SampleAverageProblem;
use super::stopping::StoppingRule;
use crate::math::Matrix;

/// Past this size, pricing by a second solve would take seconds.
const MOST_REPRICED_DECISIONS: usize = 1500;
/// Prices settle later than profit does, so that solve is ten times as tight as the usual one.
const REPRICING: StoppingRule = StoppingRule { tolerance: 2e-5, max_steps: 2000 };
/// Enough more to get past a corner, and too little to reach the next.
const CAPACITY_GROWTH: f64 = 1.001;
/// A machine that is shut gets room for this share of its lightest product's mean demand.
const SLIVER_OF_DEMAND: f64 = 0.01;
/// Below this share of every product's margin, a price is only the solver's noise.
const NOISE_SHARE_OF_MARGIN: f64 = 5e-4;
/// A machine that is used less than this has room, so more of it is worth nothing.
const FULL_SHARE: f64 = 0.95;

/// The engine's own duals serve where profit is smooth. At a corner one more unit is worth less than one fewer would
/// cost, and some engines have no duals at all, so both cases take a short solve with a little more capacity.
pub(crate) fn capacity_prices(saa: &mut SampleAverageProblem, solved: &dyn Optimiser, is_smooth: bool) -> Matrix {
    let decisions = solved.incumbent().decisions;
    if saa.problem.machines.is_empty() {
        return saa.problem.no_prices();
    }
    // In a coupled plant, a machine that is shut is a corner too.
    let is_smooth = is_smooth && !(saa.problem.is_coupled && saa.problem.capacity.values().contains(&0.0));
    let mut prices = match solved.prices() {
        Some(prices) if is_smooth || decisions.values().len() > MOST_REPRICED_DECISIONS => prices.clone(),
        _ => prices_with_more_capacity(saa, decisions),
    };
    let problem = &saa.problem;
    for (m, machine) in problem.machines.iter().enumerate() {
        for t in 0..problem.periods {
            let is_noise =
                machine.routes.iter().map(|&r| &problem.routes[r]).all(|route| {
                    prices[(m, t)] * route.load < NOISE_SHARE_OF_MARGIN * problem.items[route.item].weight
                });
            let has_room = problem.load(m, t, decisions) < FULL_SHARE * problem.capacity[(m, t)];
            if is_noise || has_room {
                prices[(m, t)] = 0.0;
            }
        }
    }
    prices
}

fn prices_with_more_capacity(saa: &mut SampleAverageProblem, start: &Matrix) -> Matrix {
    let problem = &mut saa.problem;
    let real = problem.capacity.clone();
    let mut more = real.clone();
    for (m, machine) in problem.machines.iter().enumerate() {
        let sliver = machine.routes.iter().map(|&r| SLIVER_OF_DEMAND * problem.routes[r].load).fold(1.0, f64::min);
        for capacity in more.row_mut(m) {
            *capacity = if *capacity > 0.0 { CAPACITY_GROWTH * *capacity } else { sliver };
        }
    }
    let stated = problem.plant.machines.clone();
    problem.set_capacity(more);
    let mut engine: Box<dyn Optimiser> = match problem.is_coupled {
        true => Box::new(CoupledEngine::new(problem, start.clone(), REPRICING, false)),
        false => Box::new(ProjectedGradient::new(problem, start.clone(), REPRICING)),
    };
    engine.finish(saa);
    (saa.problem.capacity, saa.problem.plant.machines) = (real, stated);
    engine.prices().cloned().unwrap_or_else(|| saa.problem.no_prices())
}
