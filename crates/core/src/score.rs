//! Scoring plans on fresh, independent demand that all of them share.
//!
//! Products are independent, so the variance of the plant's profit is the sum of theirs. That lets each job
//! score a few products in blocks of paths and keep only moments, however large the sample.

use crate::ledger::Rules;
use crate::math::{Estimate, Moments, Z95, percentile};
use crate::math::{Generator, Purpose, generator};
use crate::model::Plan;
use crate::model::Plant;
use serde::{Deserialize, Serialize};
use wide::f64x2;

const BLOCK: usize = 256;
const PAIRS: usize = BLOCK / 2;
/// One figure for each path of a block.
type Block = [f64x2; PAIRS];
/// Percentiles need whole-plant profits path by path; they are taken from this many at most.
const PERCENTILE_PATHS: usize = 32 * BLOCK;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Score {
    pub profit: Estimate,
    /// The share of demand, in units, met in the period that it arose.
    pub fill_rate: Estimate,
    /// Units in stock at the end of a period, averaged over periods.
    pub average_stock: f64,
    /// Units never delivered, per period.
    pub average_lost_sales: f64,
    pub products: Vec<ProductScore>,
    /// Capacity used, by machine and period.
    pub load: Vec<Vec<f64>>,
    percentiles: Vec<f64>,
}

impl Score {
    /// The profit that is not reached in `percent` cases of 100, for `percent` from 1 to 99.
    pub fn percentile(&self, percent: usize) -> f64 {
        self.percentiles[percent.clamp(1, 99) - 1]
    }
}

/// Expected values by period.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ProductScore {
    pub profit: Estimate,
    /// Paired; `None` if DET was not scored.
    pub gain_over_det: Option<Estimate>,
    pub fill_rate: Estimate,
    pub sales: Vec<f64>,
    /// Where customers wait: those still waiting at the end, in the last period.
    pub lost_sales: Vec<f64>,
    pub stock: Vec<f64>,
    pub backlog: Vec<f64>,
}

pub(crate) fn scoring_paths(plant: &Plant) -> usize {
    let by_size = || (1_024_000 / plant.cells() / BLOCK * BLOCK).clamp(2048, 65_536);
    plant.options.scoring_paths.map_or_else(by_size, |paths| paths.next_multiple_of(2))
}

/// Means and (co)variances of one path's demand and shortage, for the interval of their ratio.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct Service {
    demand: f64,
    short: f64,
    demand_variance: f64,
    short_variance: f64,
    covariance: f64,
}

impl Service {
    fn add(&mut self, other: &Self) {
        self.demand += other.demand;
        self.short += other.short;
        self.demand_variance += other.demand_variance;
        self.short_variance += other.short_variance;
        self.covariance += other.covariance;
    }

    fn fill_rate(&self, paths: usize) -> Estimate {
        if self.demand == 0.0 {
            return Estimate { mean: 1.0, half_width: 0.0 };
        }
        let missed = self.short / self.demand;
        let variance = self.short_variance - 2.0 * missed * self.covariance + missed * missed * self.demand_variance;
        Estimate {
            mean: (1.0 - missed).clamp(0.0, 1.0),
            half_width: Z95 * (variance.max(0.0) / paths as f64).sqrt() / self.demand,
        }
    }
}

/// Some products' share of the scores.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct PartScore {
    plans: Vec<PlanPart>,
    /// `[a][b]` for `b < a`: the variance of plan a's profit less plan b's on one path.
    difference_variance: Vec<Vec<f64>>,
}

#[derive(Clone, Serialize, Deserialize)]
struct PlanPart {
    products: Vec<ProductScore>,
    variance: f64,
    service: Service,
    path_profits: Vec<f64>,
}

/// One product under one plan, as its paths go by.
struct Account {
    production: Vec<f64>,
    machine_cost: f64,
    sums: ProductScore,
    profit: Moments,
    short: Moments,
    short_times_demand: f64,
    block_profits: Block,
}

impl Account {
    fn new(plant: &Plant, plan: &Plan, product: usize) -> Self {
        let zeros = || vec![0.0; plant.horizon()];
        Self {
            production: plan.production(product),
            machine_cost: (0..plant.horizon()).map(|t| plan.machine_cost(plant, product, t)).sum(),
            sums: ProductScore {
                sales: zeros(),
                lost_sales: zeros(),
                stock: zeros(),
                backlog: zeros(),
                ..ProductScore::default()
            },
            profit: Moments::default(),
            short: Moments::default(),
            short_times_demand: 0.0,
            block_profits: [f64x2::ZERO; PAIRS],
        }
    }

    /// Kept out of line because browsers optimise a wasm function only between calls.
    #[inline(never)]
    fn run_block(&mut self, product: &crate::Product, demand: &[Block], total_demand: &[f64x2]) {
        let pairs = total_demand.len().min(PAIRS);
        let (mut position, mut short) = ([f64x2::splat(product.initial_stock); PAIRS], [f64x2::ZERO; PAIRS]);
        self.block_profits.fill(f64x2::splat(-self.machine_cost));
        for (t, demand) in demand.iter().enumerate() {
            let (rules, made) = (Rules::of(product, t), f64x2::splat(self.production[t]));
            let [mut delivered, mut stock, mut backlog, mut missed] = [f64x2::ZERO; 4];
            for pair in 0..pairs {
                let entry = rules.run(position[pair], made, demand[pair]);
                position[pair] = entry.position;
                short[pair] += entry.short;
                self.block_profits[pair] += entry.profit;
                delivered += entry.delivered;
                stock += entry.stock;
                backlog += entry.backlog;
                missed += entry.short;
            }
            self.sums.sales[t] += delivered.reduce_add();
            self.sums.stock[t] += stock.reduce_add();
            self.sums.backlog[t] += backlog.reduce_add();
            self.sums.lost_sales[t] += if product.backorder.is_none() { missed.reduce_add() } else { 0.0 };
        }
        self.profit.merge(Moments::of_pairs(&self.block_profits[..pairs]));
        self.short.merge(Moments::of_pairs(&short[..pairs]));
        self.short_times_demand += short
            .iter()
            .zip(total_demand)
            .fold(f64x2::ZERO, |sum, (short, demand)| sum + *short * *demand)
            .reduce_add();
    }

    #[inline(never)]
    fn gain_over(&self, other: &Account, pairs: usize) -> Moments {
        let mut gains = self.block_profits;
        gains.iter_mut().zip(&other.block_profits).for_each(|(gain, other)| *gain -= *other);
        Moments::of_pairs(&gains[..pairs])
    }

    fn close(mut self, demand: &Moments, part: &mut PlanPart) {
        let paths = demand.count;
        let service = Service {
            demand: demand.mean,
            short: self.short.mean,
            demand_variance: demand.variance(),
            short_variance: self.short.variance(),
            covariance: (self.short_times_demand - paths * demand.mean * self.short.mean) / (paths - 1.0),
        };
        let sums = &mut self.sums;
        let last = sums.backlog.len() - 1;
        sums.lost_sales[last] += sums.backlog[last];
        [&mut sums.sales, &mut sums.lost_sales, &mut sums.stock, &mut sums.backlog]
            .into_iter()
            .flatten()
            .for_each(|sum| *sum /= paths);
        sums.profit = self.profit.estimate();
        sums.fill_rate = service.fill_rate(paths as usize);
        part.variance += self.profit.variance();
        part.service.add(&service);
        part.products.push(self.sums);
    }
}

/// Fills each period's block with fresh draws, and returns each path's total.
#[inline(never)]
fn draw_block(product: &crate::Product, generator: &mut Generator, demand: &mut [Block], pairs: usize) -> Vec<f64x2> {
    let (mut totals, mut draws) = (vec![f64x2::ZERO; pairs], [0.0; BLOCK]);
    for (t, block) in demand.iter_mut().enumerate() {
        product.demand(t).draw(generator, &mut draws[..2 * pairs]);
        for ((pair, total), draws) in block.iter_mut().zip(&mut totals).zip(draws.as_chunks().0) {
            *pair = f64x2::from_array(*draws);
            *total += *pair;
        }
    }
    totals
}

/// `det` says which of the plans is DET's.
pub(crate) fn score_part(plant: &Plant, plans: &[Plan], det: Option<usize>, paths: usize) -> PartScore {
    let empty = PlanPart {
        products: Vec::new(),
        variance: 0.0,
        service: Service::default(),
        path_profits: vec![0.0; paths.min(PERCENTILE_PATHS)],
    };
    let mut part = PartScore {
        plans: vec![empty; plans.len()],
        difference_variance: (0..plans.len()).map(|a| vec![0.0; a]).collect(),
    };
    let mut demand = vec![[f64x2::ZERO; PAIRS]; plant.horizon()];
    for (index, product) in plant.products.iter().enumerate() {
        let mut generator = generator(plant.options.seed, Purpose::Score, product.stream);
        let mut accounts: Vec<Account> = plans.iter().map(|plan| Account::new(plant, plan, index)).collect();
        let mut differences: Vec<Vec<Moments>> = (0..plans.len()).map(|a| vec![Moments::default(); a]).collect();
        let mut total_demand = Moments::default();
        for first in (0..paths).step_by(BLOCK) {
            let totals = draw_block(product, &mut generator, &mut demand, BLOCK.min(paths - first) / 2);
            total_demand.merge(Moments::of_pairs(&totals));
            for (account, plan) in accounts.iter_mut().zip(&mut part.plans) {
                account.run_block(product, &demand, &totals);
                let kept = plan.path_profits.get_mut(first..).unwrap_or_default().as_chunks_mut().0;
                kept.iter_mut()
                    .zip(&account.block_profits)
                    .for_each(|(total, profit)| *total = (f64x2::from_array(*total) + *profit).to_array());
            }
            for (a, row) in differences.iter_mut().enumerate() {
                row.iter_mut()
                    .zip(&accounts)
                    .for_each(|(moments, other)| moments.merge(accounts[a].gain_over(other, totals.len())));
            }
        }
        part.difference_variance
            .iter_mut()
            .flatten()
            .zip(differences.iter().flatten())
            .for_each(|(sum, moments)| *sum += moments.variance());
        for (k, account) in accounts.iter_mut().enumerate() {
            account.sums.gain_over_det = det.map(|det| {
                let difference =
                    differences[k.max(det)].get(k.min(det)).map_or_else(Estimate::default, Moments::estimate);
                difference.scaled(if k < det { -1.0 } else { 1.0 })
            });
        }
        accounts.into_iter().zip(&mut part.plans).for_each(|(account, plan)| account.close(&total_demand, plan));
    }
    part
}

/// Each plan's score, and `[a][b]`: plan a's profit less plan b's. The parts are in product order.
pub(crate) fn join(
    plant: &Plant,
    plans: &[&Plan],
    parts: &[&PartScore],
    paths: usize,
) -> (Vec<Score>, Vec<Vec<Estimate>>) {
    let interval = |mean: f64, variance: f64| Estimate { mean, half_width: Z95 * (variance / paths as f64).sqrt() };
    let score = |(k, plan): (usize, &&Plan)| {
        let (mut products, mut variance, mut service) = (Vec::new(), 0.0, Service::default());
        let mut path_profits = vec![0.0; paths.min(PERCENTILE_PATHS)];
        for part in parts.iter().map(|part| &part.plans[k]) {
            products.extend(part.products.iter().cloned());
            variance += part.variance;
            service.add(&part.service);
            path_profits.iter_mut().zip(&part.path_profits).for_each(|(total, profit)| *total += profit);
        }
        path_profits.sort_unstable_by(f64::total_cmp);
        let per_period = |series: fn(&ProductScore) -> &Vec<f64>| {
            products.iter().flat_map(series).sum::<f64>() / plant.horizon() as f64
        };
        Score {
            profit: interval(products.iter().map(|product| product.profit.mean).sum(), variance),
            fill_rate: service.fill_rate(paths),
            average_stock: per_period(|product| &product.stock),
            average_lost_sales: per_period(|product| &product.lost_sales),
            load: plan.load(plant),
            percentiles: (1..100).map(|percent| percentile(&path_profits, f64::from(percent) / 100.0)).collect(),
            products,
        }
    };
    let scores: Vec<Score> = plans.iter().enumerate().map(score).collect();
    let difference = |a: usize, b: usize| {
        let variance =
            if a == b { 0.0 } else { parts.iter().map(|part| part.difference_variance[a.max(b)][a.min(b)]).sum() };
        interval(scores[a].profit.mean - scores[b].profit.mean, variance)
    };
    let differences = (0..plans.len()).map(|a| (0..plans.len()).map(|b| difference(a, b)).collect()).collect();
    (scores, differences)
}
