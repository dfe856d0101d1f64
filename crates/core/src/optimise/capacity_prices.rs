//! What one more unit of capacity adds to profit.

use super::gradient::ProjectedGradient;
use super::network::NetworkEngine;
use super::optimiser::Optimiser;
use super::sample_average::SampleAverageProblem;
use super::stopping::StoppingRule;
use crate::math::Matrix;

/// Past this size, pricing by a second solve would take seconds.
const MOST_REPRICED_DECISIONS: usize = 1500;
/// Prices settle later than profit does, so that solve is ten times as tight as the usual one.
const REPRICING: StoppingRule = StoppingRule { tolerance: 2e-5, max_steps: 2000 };
/// With stages, steps are shorter.
const NETWORK_REPRICING_STEPS: usize = 4000;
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
    // With stages, a machine that is shut is a corner too.
    let is_smooth = is_smooth && !(saa.problem.network.is_some() && saa.problem.capacity.values().contains(&0.0));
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
    let real = (problem.capacity.clone(), problem.network.clone());
    for (m, machine) in problem.machines.iter().enumerate() {
        let sliver = machine.routes.iter().map(|&r| SLIVER_OF_DEMAND * problem.routes[r].load).fold(1.0, f64::min);
        for capacity in problem.capacity.row_mut(m) {
            *capacity = if *capacity > 0.0 { CAPACITY_GROWTH * *capacity } else { sliver };
        }
    }
    if let Some(network) = &mut problem.network {
        for (m, machine) in problem.machines.iter().enumerate() {
            network.plant.machines[machine.index].capacity =
                problem.capacity.row(m).iter().map(|own| own * machine.unit).collect();
        }
    }
    let mut engine: Box<dyn Optimiser> = match problem.network {
        Some(_) => Box::new(NetworkEngine::new(
            problem,
            StoppingRule { max_steps: NETWORK_REPRICING_STEPS, ..REPRICING },
            false,
        )),
        None => Box::new(ProjectedGradient::new(problem, start.clone(), REPRICING)),
    };
    engine.finish(saa);
    (saa.problem.capacity, saa.problem.network) = real;
    engine.prices().cloned().unwrap_or_else(|| saa.problem.no_prices())
}
