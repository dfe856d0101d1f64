//! One product under one plan, as blocks of paths go by.

use super::score::ProductScore;
use crate::demand::NetDraws;
use crate::math::add_to;
use crate::model::{Product, Supply, Unmet};
use wide::f64x2;

/// Paths in a block: few enough for a block's working to stay in the fastest cache.
pub(super) const BLOCK_PATHS: usize = 256;

/// A smaller share of a period's demand that is missed is only the solver's rounding, and no shortage.
const LEAST_SHORTAGE: f64 = 1e-3;

/// One product's demand on a block of paths.
pub(super) struct DemandBlock {
    by_period: Vec<[[f64; 4]; BLOCK_PATHS / 4]>,
    /// Even.
    paths: usize,
}

impl DemandBlock {
    pub fn new(periods: usize) -> Self {
        Self { by_period: vec![[[0.0; 4]; BLOCK_PATHS / 4]; periods], paths: 0 }
    }

    /// From the batch's path number `first` on. Returns the total.
    #[inline(never)]
    pub fn draw(&mut self, draws: &mut NetDraws, first: usize, paths: usize) -> f64 {
        self.paths = paths;
        for (t, block) in self.by_period.iter_mut().enumerate() {
            draws.draw(t, first, &mut block[..paths.div_ceil(4)]);
        }
        let sum = |t: usize| self.pairs(t).fold(f64x2::ZERO, |sum, pair| sum + pair).reduce_add();
        (0..self.by_period.len()).map(sum).sum()
    }

    #[inline(always)]
    fn pairs(&self, t: usize) -> impl Iterator<Item = f64x2> {
        self.by_period[t].as_flattened()[..self.paths].as_chunks().0.iter().copied().map(f64x2::from_array)
    }
}

pub(super) struct Account {
    production: Vec<f64>,
    /// What it pays on every path alike.
    outlay: f64,
    reserved: Vec<f64>,
    /// Its lists hold sums over paths.
    sums: ProductScore,
    /// Totals by batch.
    pub profit: Vec<f64>,
    pub short: Vec<f64>,
    /// On the latest block, two to a vector.
    path_profits: Vec<f64x2>,
}

impl Account {
    pub fn new(product: &Product, supply: &Supply, batches: usize) -> Self {
        let periods = supply.offered.len();
        let [sales, lost_sales, stock, backlog, shortage_chance] = std::array::from_fn(|_| vec![0.0; periods]);
        Self {
            production: supply.offered.clone(),
            outlay: (0..periods).map(|t| supply.outlay(product, t)).sum(),
            reserved: supply.reserved.clone(),
            sums: ProductScore { sales, lost_sales, stock, backlog, shortage_chance, ..ProductScore::default() },
            profit: vec![0.0; batches],
            short: vec![0.0; batches],
            path_profits: Vec::new(),
        }
    }

    /// Kept out of line because browsers optimise a wasm function only between calls.
    #[inline(never)]
    pub fn run_block(&mut self, product: &Product, demand: &DemandBlock, batch: usize) {
        // A constant in each arm, so that lost sales are compiled without a backlog.
        self.short[batch] += match product.unmet() {
            Unmet::Lost => self.run_block_with(product, demand, Unmet::Lost),
            Unmet::Backordered => self.run_block_with(product, demand, Unmet::Backordered),
        };
        self.profit[batch] += self.path_profits.iter().fold(f64x2::ZERO, |sum, pair| sum + *pair).reduce_add();
    }

    /// Returns the units that were not on time.
    #[inline(always)]
    fn run_block_with(&mut self, product: &Product, demand: &DemandBlock, unmet: Unmet) -> f64 {
        let (mut inventories, mut all_short) = ([product.opening_inventory(); BLOCK_PATHS / 2], 0.0);
        self.path_profits.clear();
        self.path_profits.resize(demand.paths / 2, f64x2::splat(-self.outlay));
        for t in 0..self.production.len() {
            let (rates, made) = (product.rates(t), f64x2::splat(self.production[t]));
            let [mut delivered, mut stock, mut backlog, mut short, mut shortages] = [f64x2::ZERO; 5];
            for ((inventory, profit), demand) in inventories.iter_mut().zip(&mut self.path_profits).zip(demand.pairs(t))
            {
                let flows = inventory.meet(made, demand, unmet);
                *inventory = flows.closing;
                *profit += rates.profit(&flows, unmet);
                delivered += flows.delivered;
                stock += flows.closing.stock;
                backlog += flows.closing.backlog;
                short += flows.short;
                shortages += flows.short.simd_gt(demand * f64x2::splat(LEAST_SHORTAGE)) & f64x2::ONE;
            }
            self.sums.sales[t] += delivered.reduce_add();
            self.sums.stock[t] += stock.reduce_add();
            self.sums.backlog[t] += backlog.reduce_add();
            self.sums.shortage_chance[t] += shortages.reduce_add();
            if unmet == Unmet::Lost {
                self.sums.lost_sales[t] += short.reduce_add();
            }
            all_short += short.reduce_add();
        }
        all_short
    }

    /// On the latest block.
    pub fn path_profits(&self) -> impl Iterator<Item = f64> {
        self.path_profits.iter().flat_map(|pair| pair.to_array())
    }

    /// Its means by period. The estimates are left for the caller.
    pub fn means(&self, paths: usize) -> ProductScore {
        let mut score = self.sums.clone();
        let last = score.backlog.len() - 1;
        score.lost_sales[last] += score.backlog[last];
        let ProductScore { sales, lost_sales, stock, backlog, shortage_chance, .. } = &mut score;
        for sum in [sales, lost_sales, stock, backlog, shortage_chance].into_iter().flatten() {
            *sum /= paths as f64;
        }
        add_to(&mut score.stock, &self.reserved);
        score
    }
}
