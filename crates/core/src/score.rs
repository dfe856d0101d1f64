//! Scoring plans on fresh, independent demand that all of them share.
//!
//! Products are independent, so the variance of the plant's profit is the sum of theirs. That lets each job
//! score a few products in blocks of paths and keep only moments, however large the sample.

use crate::ledger::Rules;
use crate::plan::Plan;
use crate::plant::Plant;
use crate::random::{Purpose, generator};
use crate::stats::{Estimate, Moments, Z95, dot, percentile};
use serde::{Deserialize, Serialize};

const BLOCK: usize = 256;
/// Percentiles need whole-plant profits path by path; they are taken from this many at most.
const PERCENTILE_PATHS: usize = 64 * BLOCK;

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
    plant.options.scoring_paths.unwrap_or_else(|| (3_200_000 / plant.cells() / BLOCK * BLOCK).clamp(2048, 65_536))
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
    block_profits: [f64; BLOCK],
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
            block_profits: [0.0; BLOCK],
        }
    }

    fn run_block(&mut self, product: &crate::Product, demand: &[[f64; BLOCK]], total_demand: &[f64]) {
        let paths = total_demand.len().min(BLOCK);
        let (mut position, mut short) = ([product.initial_stock; BLOCK], [0.0; BLOCK]);
        let (mut delivered, mut stock, mut missed) = ([0.0; BLOCK], [0.0; BLOCK], [0.0; BLOCK]);
        self.block_profits.fill(-self.machine_cost);
        for (t, demand) in demand.iter().enumerate() {
            let (rules, made) = (Rules::of(product, t), self.production[t]);
            for path in 0..paths {
                let entry = rules.run(position[path], made, demand[path]);
                (position[path], delivered[path], stock[path], missed[path]) =
                    (entry.position(), entry.delivered, entry.stock, entry.short);
                short[path] += entry.short;
                self.block_profits[path] += entry.profit;
            }
            self.sums.sales[t] += block_sum(&delivered);
            self.sums.stock[t] += block_sum(&stock);
            if product.backorder.is_some() {
                self.sums.backlog[t] += (0..paths).map(|path| stock[path] - position[path]).sum::<f64>();
            } else {
                self.sums.lost_sales[t] += block_sum(&missed);
            }
        }
        self.profit.merge(Moments::of(self.block_profits[..paths].iter().copied()));
        self.short.merge(Moments::of(short[..paths].iter().copied()));
        self.short_times_demand += dot(&short, total_demand);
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

/// Eight running sums, which the compiler can keep in vectors.
fn block_sum(values: &[f64; BLOCK]) -> f64 {
    let mut sums = [0.0; 8];
    for eight in values.chunks_exact(8) {
        (0..8).for_each(|lane| sums[lane] += eight[lane]);
    }
    sums.iter().sum()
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
    let mut demand = vec![[0.0; BLOCK]; plant.horizon()];
    for (index, product) in plant.products.iter().enumerate() {
        let mut generator = generator(plant.options.seed, Purpose::Score, product.stream);
        let mut accounts: Vec<Account> = plans.iter().map(|plan| Account::new(plant, plan, index)).collect();
        let mut differences: Vec<Vec<Moments>> = (0..plans.len()).map(|a| vec![Moments::default(); a]).collect();
        let mut total_demand = Moments::default();
        for first in (0..paths).step_by(BLOCK) {
            let mut totals = vec![0.0; BLOCK.min(paths - first)];
            for (t, block) in demand.iter_mut().enumerate() {
                product.demand(t).draw(&mut generator, &mut block[..totals.len()]);
                totals.iter_mut().zip(block).for_each(|(total, demand)| *total += *demand);
            }
            total_demand.merge(Moments::of(totals.iter().copied()));
            for (account, plan) in accounts.iter_mut().zip(&mut part.plans) {
                account.run_block(product, &demand, &totals);
                plan.path_profits
                    .iter_mut()
                    .skip(first)
                    .zip(account.block_profits)
                    .for_each(|(total, profit)| *total += profit);
            }
            for (a, row) in differences.iter_mut().enumerate() {
                for (b, moments) in row.iter_mut().enumerate() {
                    moments.merge(Moments::of(
                        (0..totals.len()).map(|path| accounts[a].block_profits[path] - accounts[b].block_profits[path]),
                    ));
                }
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
        crate::sort_by_number(&mut path_profits, |profit| *profit);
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
