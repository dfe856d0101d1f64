//! Perfect information: what a planner who knew demand in advance would earn. No plan can expect more.

use crate::demand::{Demand, Design};
use crate::math::Purpose;
use crate::methods::{ForecastSolver, is_quick_for_simplex};
use crate::model::Plant;
use crate::optimise::ScaledProblem;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Independent, so that their means give an interval.
const BATCHES: usize = 8;
/// A group with no more possible futures than this is solved for each of them, and the answer is exact.
const MOST_FUTURES: usize = 256;
/// A future's effort is the sum of its groups' squared sizes, as simplex time is. A batch gets about this much,
const EFFORT_PER_BATCH: usize = 1 << 22;
/// in at most this many futures,
const MOST_RUNS: usize = 128;
/// and a plant that would get fewer than two is skipped.
const MOST_EFFORT: usize = 2_000_000;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct ForesightBatch {
    plant: Arc<Plant>,
    runs: usize,
    number: usize,
}

/// One way that demand may turn out.
struct Future {
    /// By product, and then period.
    demand: Vec<f64>,
    chance: f64,
}

impl ForesightBatch {
    /// `None` when they would take too long: every future needs a linear program of its own, and with lots
    /// a search.
    pub fn all(plant: &Arc<Plant>) -> Option<Vec<Self>> {
        let sizes: Vec<usize> = plant.groups().iter().map(|group| group.len() * plant.horizon()).collect();
        let effort = sizes.iter().map(|size| size.saturating_mul(*size)).fold(0, usize::saturating_add);
        if !sizes.into_iter().all(is_quick_for_simplex) || effort > MOST_EFFORT || plant.has_runs_to_choose() {
            return None;
        }
        let runs = (EFFORT_PER_BATCH / effort.next_power_of_two()).clamp(1, MOST_RUNS);
        Some((0..BATCHES).map(|number| Self { plant: plant.clone(), runs, number }).collect())
    }

    /// The mean profit over its futures.
    pub fn run(&self) -> f64 {
        let Self { plant, runs, number } = self;
        let design = Design::new(plant.options.seed, Purpose::Foresight(*number), *runs, plant.horizon())
            .with(plant.correlation);
        let group_profit = |group: Vec<usize>| {
            let mut known = plant.part(group).without_lots();
            let futures = every_future(&known).unwrap_or_else(|| sampled_futures(&known, &design, *runs));
            futures.iter().map(|future| future.chance * best_profit(&mut known, future)).sum::<f64>()
        };
        plant.groups().into_iter().map(group_profit).sum()
    }
}

/// Overwrites the plant's demand.
fn best_profit(plant: &mut Plant, future: &Future) -> f64 {
    let periods = plant.horizon();
    for (product, demand) in plant.products.iter_mut().zip(future.demand.chunks(periods)) {
        product.demand = demand.iter().copied().map(Demand::certain).collect();
    }
    let problem = ScaledProblem::new(plant);
    ForecastSolver::solve(&problem).bound * problem.money
}

fn sampled_futures(plant: &Plant, design: &Design, runs: usize) -> Vec<Future> {
    let draws: Vec<Vec<f64>> =
        plant.products.iter().flat_map(|product| design.unbiased_paths(product.demand_process())).collect();
    let future = |run| Future { demand: draws.iter().map(|draws| draws[run]).collect(), chance: 1.0 / runs as f64 };
    (0..runs).map(future).collect()
}

/// `None` if they are too many, or their chances do not simply multiply.
fn every_future(plant: &Plant) -> Option<Vec<Future>> {
    if !plant.correlation.is_none() {
        return None;
    }
    let mut futures = vec![Future { demand: Vec::new(), chance: 1.0 }];
    for demand in plant.products.iter().flat_map(|product| (0..plant.horizon()).map(|t| product.demand(t))) {
        let outcomes = demand.outcomes().filter(|outcomes| outcomes.len() * futures.len() <= MOST_FUTURES)?;
        for past in std::mem::take(&mut futures) {
            for &(value, chance) in &outcomes {
                futures.push(Future { demand: [&past.demand[..], &[value]].concat(), chance: past.chance * chance });
            }
        }
    }
    Some(futures)
}
