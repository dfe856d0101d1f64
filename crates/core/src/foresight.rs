//! Perfect information: what a planner who knew demand in advance would earn. No plan can expect more.

use crate::demand::Demand;
use crate::demand::Design;
use crate::math::Estimate;
use crate::math::Purpose;
use crate::model::Plant;
use crate::solve::{is_quick_for_simplex, perfect_information};
use crate::task::{Job, Output, Task, Work, Yield};
use std::ops::Range;
use std::sync::Arc;

const BATCHES: usize = 8;
/// A group with no more possible futures than this is solved for each of them, and the answer is exact.
const MOST_FUTURES: usize = 256;

/// The task of estimating the perfect-information profit.
pub struct Foresight {
    jobs: Vec<Job>,
    batches: Vec<Option<f64>>,
}

impl Foresight {
    /// `None` when it would take too long: every future needs a linear program of its own.
    pub fn new(plant: Arc<Plant>) -> Option<Self> {
        let sizes: Vec<usize> = plant.groups().iter().map(|group| group.len() * plant.horizon()).collect();
        let effort: usize = sizes.iter().map(|size| size.saturating_mul(*size)).fold(0, usize::saturating_add);
        if !sizes.into_iter().all(is_quick_for_simplex) || effort > 2_000_000 {
            return None;
        }
        let runs = (4_194_304 / effort.next_power_of_two()).clamp(1, 128);
        let jobs = (0..BATCHES).map(|batch| Job(Work::Foresee { plant: plant.clone(), runs, batch })).collect();
        Some(Self { jobs, batches: vec![None; BATCHES] })
    }
}

impl Task for Foresight {
    type Answer = Estimate;

    fn next_jobs(&mut self) -> Vec<Job> {
        std::mem::take(&mut self.jobs)
    }

    fn accept(&mut self, index: usize, output: Output) {
        if let Yield::Number(profit) = output.0 {
            self.batches[index] = Some(profit);
        }
    }

    fn answer(&self) -> Option<Estimate> {
        let profits: Vec<f64> = self.batches.iter().flatten().copied().collect();
        (profits.len() > 1).then(|| Estimate::of_replicates(&profits))
    }

    fn stop(&mut self) {}

    fn stage(&self) -> (&'static str, Range<f64>) {
        ("Planning with perfect information", 0.0..1.0)
    }
}

pub(crate) fn run_batch(plant: &Plant, runs: usize, batch: usize) -> f64 {
    let design = Design::new(plant.options.seed, Purpose::Foresight(batch), runs, plant.horizon());
    let group_profit = |group: Vec<usize>| {
        let mut known = plant.part(group);
        let futures = every_future(&known).unwrap_or_else(|| {
            let paths: Vec<Vec<f64>> =
                known.products.iter().flat_map(|product| design.unbiased_paths(product.demand_process())).collect();
            (0..runs).map(|run| (paths.iter().map(|draws| draws[run]).collect(), 1.0 / runs as f64)).collect()
        });
        let weighted_profit = |(demand, chance): (Vec<f64>, f64)| {
            for (product, demand) in known.products.iter_mut().zip(demand.chunks(plant.horizon())) {
                product.demand = demand.iter().copied().map(Demand::certain).collect();
            }
            chance * perfect_information(&known)
        };
        futures.into_iter().map(weighted_profit).sum::<f64>()
    };
    plant.groups().into_iter().map(group_profit).sum()
}

/// Each possible demand, by product and then period, with its chance.
fn every_future(plant: &Plant) -> Option<Vec<(Vec<f64>, f64)>> {
    let mut futures = vec![(Vec::new(), 1.0)];
    for demand in plant.products.iter().flat_map(|product| (0..plant.horizon()).map(|t| product.demand(t))) {
        let outcomes = demand.outcomes().filter(|outcomes| outcomes.len() * futures.len() <= MOST_FUTURES)?;
        futures = (futures.iter())
            .flat_map(|(past, chance)| {
                outcomes.iter().map(move |(value, weight)| ([past.as_slice(), &[*value]].concat(), chance * weight))
            })
            .collect();
    }
    Some(futures)
}
