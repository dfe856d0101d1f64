//! Some of a plant's products, scored under every plan.

use super::account::{Account, BLOCK_PATHS, DemandBlock};
use super::batches::Batches;
use super::score::ProductScore;
use crate::demand::Net;
use crate::math::add_to;
use crate::model::{Method, Plant, Solution, Supply};
use serde::{Deserialize, Serialize};

/// Enough to keep several workers busy; fixed, because sums must not depend on the worker count.
const PARTS: usize = 16;
/// Percentiles need whole-plant profits path by path; they are taken from about this many at most.
const PERCENTILE_PATHS: usize = 32 * BLOCK_PATHS;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct ScoringPart {
    /// With only this part's products.
    plant: Plant,
    /// By plan, and then product.
    plans: Vec<Vec<Supply>>,
    /// Which of the plans is DET's.
    det: Option<usize>,
    batches: Batches,
}

/// Every list of figures in it is summed over products.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct PartScore {
    pub(super) plans: Vec<PlanPart>,
    /// By batch.
    pub(super) demand: Vec<f64>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct PlanPart {
    pub products: Vec<ProductScore>,
    /// By batch.
    pub profit: Vec<f64>,
    pub short: Vec<f64>,
    /// On the first paths.
    pub path_profits: Vec<f64>,
}

impl PartScore {
    /// `later` is of the products after this one's.
    pub(super) fn add(&mut self, later: &Self) {
        add_to(&mut self.demand, &later.demand);
        self.plans.resize(later.plans.len(), PlanPart::default());
        for (plan, later) in self.plans.iter_mut().zip(&later.plans) {
            plan.products.extend_from_slice(&later.products);
            add_to(&mut plan.profit, &later.profit);
            add_to(&mut plan.short, &later.short);
            add_to(&mut plan.path_profits, &later.path_profits);
        }
    }
}

impl ScoringPart {
    /// In product order; none if there are no solutions.
    pub fn all(plant: &Plant, solutions: &[Solution]) -> Vec<Self> {
        Self::all_made_in(plant, solutions, |_| plant)
    }

    /// `made_in` gives the plant whose machines run each plan, and so say what is overtime.
    pub fn all_made_in<'a>(plant: &Plant, solutions: &[Solution], made_in: impl Fn(usize) -> &'a Plant) -> Vec<Self> {
        if solutions.is_empty() {
            return Vec::new();
        }
        let (products, batches) = (Vec::from_iter(0..plant.products.len()), Batches::of(plant));
        let det = solutions.iter().position(|solution| solution.method == Method::Det);
        let mut supplies =
            Vec::from_iter(solutions.iter().zip(0..).map(|(own, k)| own.plan.supplies(made_in(k)).into_iter()));
        let part = |products: &[usize]| {
            let plans = supplies.iter_mut().map(|rest| rest.take(products.len()).collect()).collect();
            Self { plant: plant.part(products.iter().copied()), plans, det, batches: batches.clone() }
        };
        products.chunks(products.len().div_ceil(PARTS)).map(part).collect()
    }

    pub fn run(&self) -> PartScore {
        let net = Net::new(
            self.plant.options.seed,
            self.plant.correlation,
            self.batches.paths[0] as usize,
            self.plant.horizon(),
        );
        let (mut part, mut block) = (PartScore::default(), DemandBlock::new(self.plant.horizon()));
        for index in 0..self.plant.products.len() {
            part.add(&self.score_product(index, &net, &mut block));
        }
        part
    }

    fn score_product(&self, index: usize, net: &Net, block: &mut DemandBlock) -> PartScore {
        let (product, batches) = (&self.plant.products[index], &self.batches);
        let open = |plan: &Vec<Supply>| (Account::new(product, &plan[index], batches.paths.len()), Vec::new());
        let mut accounts: Vec<(Account, Vec<f64>)> = self.plans.iter().map(open).collect();
        let (mut draws, mut demand) = (net.draws(product.demand_process()), vec![0.0; batches.paths.len()]);
        for (batch, paths) in batches.paths.iter().map(|paths| *paths as usize).enumerate() {
            draws.begin_batch();
            for first in (0..paths).step_by(BLOCK_PATHS) {
                demand[batch] += block.draw(&mut draws, first, BLOCK_PATHS.min(paths - first));
                for (account, path_profits) in &mut accounts {
                    account.run_block(product, block, batch);
                    if path_profits.len() < PERCENTILE_PATHS {
                        path_profits.extend(account.path_profits());
                    }
                }
            }
        }
        let close = |(account, path_profits): &(Account, Vec<f64>)| {
            let score = ProductScore {
                profit: batches.mean(&account.profit),
                gain_over_det: self.det.map(|det| batches.difference(&account.profit, &accounts[det].0.profit)),
                fill_rate: batches.fill_rate(&account.short, &demand),
                ..account.means(batches.total_paths())
            };
            let path_profits = path_profits.clone();
            PlanPart {
                products: vec![score],
                profit: account.profit.clone(),
                short: account.short.clone(),
                path_profits,
            }
        };
        PartScore { plans: accounts.iter().map(close).collect(), demand }
    }
}
