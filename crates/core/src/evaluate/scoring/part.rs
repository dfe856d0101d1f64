//! Some of a plant's products, scored under every plan.

use super::account::{Account, BLOCK_PATHS, DemandBlock};
use super::score::ProductScore;
use super::service::Service;
use crate::math::{Estimate, Moments, Purpose, generator};
use crate::model::{Method, Plan, Plant, Solution};
use serde::{Deserialize, Serialize};

/// Enough to keep several workers busy; fixed, because sums must not depend on the worker count.
const PARTS: usize = 16;
/// By default about this many demands are drawn, since many products average out by themselves,
const DEFAULT_DRAWS: usize = 1_024_000;
/// within these numbers of paths.
const DEFAULT_PATHS: (usize, usize) = (2048, 65_536);
/// Percentiles need whole-plant profits path by path; they are taken from this many at most.
const PERCENTILE_PATHS: usize = 32 * BLOCK_PATHS;

pub(super) fn scoring_paths(plant: &Plant) -> usize {
    let by_size = (DEFAULT_DRAWS / plant.cells() / BLOCK_PATHS * BLOCK_PATHS).clamp(DEFAULT_PATHS.0, DEFAULT_PATHS.1);
    plant.options.scoring_paths.map_or(by_size, |paths| paths.next_multiple_of(2))
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct ScoringPart {
    /// With only this part's products, as are the plans.
    plant: Plant,
    plans: Vec<Plan>,
    /// Which of the plans is DET's.
    det: Option<usize>,
    paths: usize,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct PartScore {
    pub(super) plans: Vec<PlanPart>,
    /// `[a][b]` for `b < a`: the variance of plan a's profit less plan b's on one path.
    pub(super) difference_variance: Vec<Vec<f64>>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct PlanPart {
    pub products: Vec<ProductScore>,
    /// Of profit on one path.
    pub variance: f64,
    pub service: Service,
    /// On the first paths.
    pub path_profits: Vec<f64>,
}

/// A value for each pair `[a][b]` with `b < a`.
fn lower_triangle<T: Clone + Default>(size: usize) -> Vec<Vec<T>> {
    (0..size).map(|a| vec![T::default(); a]).collect()
}

impl ScoringPart {
    /// In product order; none if there are no solutions.
    pub fn all(plant: &Plant, solutions: &[Solution]) -> Vec<Self> {
        if solutions.is_empty() {
            return Vec::new();
        }
        let (products, paths) = (Vec::from_iter(0..plant.products.len()), scoring_paths(plant));
        let det = solutions.iter().position(|solution| solution.method == Method::Det);
        let part = |products: &[usize]| {
            let plans = solutions.iter().map(|solution| solution.plan.part(products.iter().copied())).collect();
            Self { plant: plant.part(products.iter().copied()), plans, det, paths }
        };
        products.chunks(products.len().div_ceil(PARTS)).map(part).collect()
    }

    pub fn run(&self) -> PartScore {
        let empty = PlanPart { path_profits: vec![0.0; self.paths.min(PERCENTILE_PATHS)], ..PlanPart::default() };
        let mut part =
            PartScore { plans: vec![empty; self.plans.len()], difference_variance: lower_triangle(self.plans.len()) };
        let mut demand = DemandBlock::new(self.plant.horizon());
        for index in 0..self.plant.products.len() {
            self.score_product(index, &mut demand, &mut part);
        }
        part
    }

    fn score_product(&self, index: usize, demand: &mut DemandBlock, part: &mut PartScore) {
        let product = &self.plant.products[index];
        let mut generator = generator(self.plant.options.seed, Purpose::Score, product.stream);
        let mut accounts: Vec<Account> = self.plans.iter().map(|plan| Account::new(&self.plant, plan, index)).collect();
        let (mut differences, mut total_demand) = (lower_triangle::<Moments>(accounts.len()), Moments::default());
        for first in (0..self.paths).step_by(BLOCK_PATHS) {
            demand.draw(product, &mut generator, BLOCK_PATHS.min(self.paths - first));
            total_demand.merge(Moments::of_pairs(&demand.totals));
            for (account, plan) in accounts.iter_mut().zip(&mut part.plans) {
                account.run_block(product, demand);
                let totals = plan.path_profits.get_mut(first..).unwrap_or_default().as_chunks_mut().0;
                for (total, profit) in totals.iter_mut().zip(account.path_profits) {
                    *total = (wide::f64x2::from_array(*total) + profit).to_array();
                }
            }
            for (account, row) in accounts.iter().zip(&mut differences) {
                for (other, difference) in accounts.iter().zip(row) {
                    difference.merge(account.gain_over(other, demand));
                }
            }
        }
        for (sum, difference) in part.difference_variance.iter_mut().flatten().zip(differences.iter().flatten()) {
            *sum += difference.variance();
        }
        for (k, (account, plan)) in accounts.into_iter().zip(&mut part.plans).enumerate() {
            plan.variance += account.profit.variance();
            let (score, service) = account.close(&total_demand);
            plan.service.add(&service);
            plan.products.push(ProductScore { gain_over_det: self.det.map(|det| gain(&differences, k, det)), ..score });
        }
    }
}

fn gain(differences: &[Vec<Moments>], plan: usize, baseline: usize) -> Estimate {
    match plan.cmp(&baseline) {
        std::cmp::Ordering::Greater => differences[plan][baseline].estimate(),
        std::cmp::Ordering::Equal => Estimate::default(),
        std::cmp::Ordering::Less => differences[baseline][plan].estimate().scaled(-1.0),
    }
}
