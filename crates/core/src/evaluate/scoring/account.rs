//! One product under one plan, as blocks of paths go by.

use super::score::ProductScore;
use super::service::Service;
use crate::math::{Generator, Moments};
use crate::model::{Plan, Plant, Product, Unmet};
use wide::f64x2;

/// Paths in a block: few enough for a block's working to stay in the fastest cache.
pub(super) const BLOCK_PATHS: usize = 256;
const PAIRS: usize = BLOCK_PATHS / 2;
/// One figure for each path of a block, two to a vector.
type Block = [f64x2; PAIRS];

/// One product's demand on a block of paths.
pub(super) struct DemandBlock {
    by_period: Vec<Block>,
    /// Each path's total. The last block may have fewer paths than the others.
    pub totals: Vec<f64x2>,
}

impl DemandBlock {
    pub fn new(periods: usize) -> Self {
        Self { by_period: vec![[f64x2::ZERO; PAIRS]; periods], totals: Vec::new() }
    }

    /// `paths` must be even.
    #[inline(never)]
    pub fn draw(&mut self, product: &Product, generator: &mut Generator, paths: usize) {
        self.totals = vec![f64x2::ZERO; paths / 2];
        let mut draws = [0.0; BLOCK_PATHS];
        for (t, block) in self.by_period.iter_mut().enumerate() {
            product.demand(t).draw(generator, &mut draws[..paths]);
            for ((pair, total), draws) in block.iter_mut().zip(&mut self.totals).zip(draws.as_chunks().0) {
                *pair = f64x2::from_array(*draws);
                *total += *pair;
            }
        }
    }
}

pub(super) struct Account {
    production: Vec<f64>,
    machine_cost: f64,
    /// Its lists hold sums over paths.
    sums: ProductScore,
    pub profit: Moments,
    short: Moments,
    short_times_demand: f64,
    /// On the latest block.
    pub path_profits: Block,
}

impl Account {
    pub fn new(plant: &Plant, plan: &Plan, product: usize) -> Self {
        let [sales, lost_sales, stock, backlog] = std::array::from_fn(|_| vec![0.0; plant.horizon()]);
        Self {
            production: plan.production(product),
            machine_cost: (0..plant.horizon()).map(|t| plan.machine_cost(plant, product, t)).sum(),
            sums: ProductScore { sales, lost_sales, stock, backlog, ..ProductScore::default() },
            profit: Moments::default(),
            short: Moments::default(),
            short_times_demand: 0.0,
            path_profits: [f64x2::ZERO; PAIRS],
        }
    }

    /// Kept out of line because browsers optimise a wasm function only between calls.
    #[inline(never)]
    pub fn run_block(&mut self, product: &Product, demand: &DemandBlock) {
        // A constant in each arm, so that lost sales are compiled without a backlog.
        match product.unmet() {
            Unmet::Lost => self.run_block_with(product, demand, Unmet::Lost),
            Unmet::Backordered => self.run_block_with(product, demand, Unmet::Backordered),
        }
    }

    #[inline(always)]
    fn run_block_with(&mut self, product: &Product, demand: &DemandBlock, unmet: Unmet) {
        let pairs = demand.totals.len().min(PAIRS);
        let (mut inventories, mut path_short) = ([product.opening_inventory(); PAIRS], [f64x2::ZERO; PAIRS]);
        self.path_profits.fill(f64x2::splat(-self.machine_cost));
        for (t, demand) in demand.by_period.iter().enumerate() {
            let (rates, made) = (product.rates(t), f64x2::splat(self.production[t]));
            let [mut delivered, mut stock, mut backlog, mut short] = [f64x2::ZERO; 4];
            for pair in 0..pairs {
                let flows = inventories[pair].meet(made, demand[pair], unmet);
                inventories[pair] = flows.closing;
                path_short[pair] += flows.short;
                self.path_profits[pair] += rates.profit(&flows, unmet);
                delivered += flows.delivered;
                stock += flows.closing.stock;
                backlog += flows.closing.backlog;
                short += flows.short;
            }
            self.sums.sales[t] += delivered.reduce_add();
            self.sums.stock[t] += stock.reduce_add();
            self.sums.backlog[t] += backlog.reduce_add();
            if unmet == Unmet::Lost {
                self.sums.lost_sales[t] += short.reduce_add();
            }
        }
        self.profit.merge(Moments::of_pairs(&self.path_profits[..pairs]));
        self.short.merge(Moments::of_pairs(&path_short[..pairs]));
        let products = path_short.iter().zip(&demand.totals).map(|(short, demand)| *short * *demand);
        self.short_times_demand += products.fold(f64x2::ZERO, |sum, product| sum + product).reduce_add();
    }

    /// Path by path, on the latest block.
    #[inline(never)]
    pub fn gain_over(&self, other: &Account, demand: &DemandBlock) -> Moments {
        let gains: Block = std::array::from_fn(|pair| self.path_profits[pair] - other.path_profits[pair]);
        Moments::of_pairs(&gains[..demand.totals.len()])
    }

    /// `demand` is of each path's total.
    pub fn close(self, demand: &Moments) -> (ProductScore, Service) {
        let paths = demand.count;
        let service = Service {
            demand: demand.mean,
            short: self.short.mean,
            demand_variance: demand.variance(),
            short_variance: self.short.variance(),
            covariance: (self.short_times_demand - paths * demand.mean * self.short.mean) / (paths - 1.0),
        };
        let mut score =
            ProductScore { profit: self.profit.estimate(), fill_rate: service.fill_rate(paths as usize), ..self.sums };
        let last = score.backlog.len() - 1;
        score.lost_sales[last] += score.backlog[last];
        for sum in [&mut score.sales, &mut score.lost_sales, &mut score.stock, &mut score.backlog].into_iter().flatten()
        {
            *sum /= paths;
        }
        (score, service)
    }
}
