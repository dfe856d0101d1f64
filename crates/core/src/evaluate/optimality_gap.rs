//! How far SBO's plan is from the true optimum, after Mak, Morton and Wood (1999).
//!
//! On a fresh sample, the best plan for that sample earns on average at least what the truly best plan does. So the mean
//! of `bound - plan's profit`, over several such samples, is at least the true gap.
//!
//! In a large plant each sample covers only a share of the products, which pay for capacity at the plan's prices. That
//! relaxes the problem, so the shares still add up to at least the true gap, for the cost of one solve.

use crate::math::{Purpose, add_to, dot};
use crate::methods::{Monitor, SBO};
use crate::model::{Engine, Method, Plan, Plant, Product, Solution, Status};
use crate::optimise::{Incumbent, SampleAverageProblem, StoppingRule};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Each costs about as much as the solve itself, and fewer would give a uselessly wide interval.
const REPLICATES: usize = 4;
/// Limits on each one's effort. Fewer paths or steps only make the estimate higher.
const MOST_PATHS: usize = 1024;
const MOST_STEPS: usize = 400;
/// A replicate ends once its own gap is at most this share of what it reports.
const SHARE_LEFT_OPEN: f64 = 0.25;
/// From this many products on, shares that are dealt out by size are alike enough to stand for each other.
const FEWEST_TO_SHARE_OUT: usize = 200;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct GapReplicate {
    plant: Arc<Plant>,
    plan: Arc<Plan>,
    paths: usize,
    number: usize,
    /// How many such plants make the whole one.
    shares: f64,
    /// At the prices that its products pay, in the whole plant.
    worth_of_spare_capacity: f64,
}

impl GapReplicate {
    /// For SBO's plan, if it is among `solutions` and was finished with a proven bound; otherwise none. With lots
    /// there are none either, since each would only repeat how loose the bound is.
    pub fn all(plant: &Arc<Plant>, solutions: &[Solution]) -> Vec<Self> {
        let is_provable = |solution: &&Solution| {
            solution.method == Method::Sbo
                && solution.bound.is_some()
                && solution.status != Status::Stopped
                && !plant.has_lots()
        };
        let Some(sbo) = solutions.iter().find(is_provable) else { return Vec::new() };
        let (plan, paths) = (Arc::new(sbo.plan.clone()), sbo.paths.min(MOST_PATHS));
        let whole = Self { plant: plant.clone(), plan, paths, number: 0, shares: 1.0, worth_of_spare_capacity: 0.0 };
        let replicate = |number| match &sbo.capacity_value {
            Some(prices) if plant.products.len() >= FEWEST_TO_SHARE_OUT && !plant.is_coupled() => {
                whole.share(number, prices)
            }
            _ => Self { number, ..whole.clone() },
        };
        (0..REPLICATES).map(replicate).collect()
    }

    fn share(&self, number: usize, prices: &[Vec<f64>]) -> Self {
        let products = dealt_by_size(&self.plant, number);
        let mut part = self.plant.part(products.iter().copied());
        let mut worth_of_spare_capacity = 0.0;
        for ((machine, prices), load) in part.machines.iter_mut().zip(prices).zip(self.plan.load(&self.plant)) {
            add_to(&mut machine.cost, prices);
            worth_of_spare_capacity += dot(prices, &machine.capacity) - dot(prices, &load);
            // The prices stand in for overtime too.
            for (t, cost) in machine.overtime_cost.iter().enumerate() {
                worth_of_spare_capacity +=
                    machine.overtime[t] * (prices[t] - cost).max(0.0) + cost * machine.overtime_used(t, load[t]);
            }
            machine.capacity = (0..prices.len()).map(|t| machine.limit(t)).collect();
            (machine.overtime, machine.overtime_cost) = Default::default();
        }
        let (plant, plan) = (Arc::new(part), Arc::new(self.plan.part(products)));
        Self { plant, plan, number, shares: REPLICATES as f64, worth_of_spare_capacity, ..*self }
    }

    /// In money.
    pub fn run(&self, monitor: &mut dyn Monitor) -> f64 {
        let mut saa = SampleAverageProblem::new(&self.plant, Purpose::Check(self.number), self.paths);
        let decisions = saa.problem.decisions_of(&self.plan);
        let profit = saa.profit(&decisions);
        let rule = SBO.tolerances.stopping_rule(&self.plant, SBO.usable_engine(&self.plant, Engine::Gradient));
        let mut engine =
            SBO.first_order_engine(&saa.problem, decisions, StoppingRule { max_steps: MOST_STEPS, ..rule });
        let is_near_enough = |best: Incumbent| best.bound - best.objective <= SHARE_LEFT_OPEN * (best.bound - profit);
        while engine.step(&mut saa).is_none() && !is_near_enough(engine.incumbent()) {
            monitor.report(engine.incumbent().steps as f64 / MOST_STEPS as f64, &|| None);
        }
        self.shares * (engine.incumbent().bound - profit).max(0.0) * saa.problem.money + self.worth_of_spare_capacity
    }
}

/// One replicate's products. They are dealt from the largest down, forth and back, so that each share has as much at stake.
fn dealt_by_size(plant: &Plant, number: usize) -> Vec<usize> {
    let at_stake = |product: &Product| product.largest_rate() * product.expected_demand(plant.horizon());
    let mut by_size = Vec::from_iter(plant.products.iter().map(at_stake).enumerate());
    by_size.sort_by(|a, b| b.1.total_cmp(&a.1));
    let turns = (0..REPLICATES).chain((0..REPLICATES).rev()).cycle();
    by_size.into_iter().zip(turns).filter(|(_, turn)| *turn == number).map(|((index, _), _)| index).collect()
}
