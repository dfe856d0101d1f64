//! A product whose demand is taken to be its forecast.
//!
//! ```text
//! takes out   sold[t] + stock[t] - stock[t-1],   with sold[t] <= forecast[t]                    (lost sales)
//!             forecast[t] + (stock - backlog)[t] - (stock - backlog)[t-1]                       (backorders)
//! ```

use super::rows::{ANY, Formulation};
use crate::math::lp::{Row, Scale};
use crate::math::{Matrix, dot};
use crate::model::{Plant, Product, Unmet};

/// Safety stock as soft targets, by product and period.
pub(crate) struct StockTargets {
    pub level: Matrix,
    /// For each unit held, up to the level.
    pub reward: Matrix,
}

impl Formulation {
    /// DET's program.
    pub fn for_forecast(plant: &Plant, scales: &[Scale], targets: Option<&StockTargets>) -> Self {
        let mut formulation = Self::with_costs(plant, scales);
        for (index, product) in plant.products.iter().enumerate() {
            formulation.sell_forecast(index, product);
            if let Some(StockTargets { level, reward }) = targets {
                formulation.add_safety_stock(index, product, level.row(index), reward.row(index));
            }
        }
        formulation
    }

    pub(super) fn sell_forecast(&mut self, index: usize, product: &Product) {
        self.add_stock(index, |t| product.rates::<f64>(t).holding);
        match product.unmet() {
            _ if !product.is_sold() => {}
            Unmet::Lost => self.add_sales(index, product),
            Unmet::Backordered => self.add_backlog(index, product),
        }
    }

    fn add_sales(&mut self, index: usize, product: &Product) {
        let rows = &mut self.products[index];
        for (t, balance) in rows.balances.iter().enumerate() {
            let sold = self.lp.add_variable(rows.scale, product.margin[t], 0.0..=product.forecast(t));
            self.lp.add_term(*balance, sold, 1.0);
            rows.sold.push(sold);
        }
    }

    /// Every order is counted as earning its margin at once, and a unit that waits as giving that back.
    fn add_backlog(&mut self, index: usize, product: &Product) {
        let waiting_cost = |t: usize| {
            product.rates::<f64>(t).backorder + product.margin[t] - product.margin.get(t + 1).unwrap_or(&0.0)
        };
        let backlog = self.add_level(index, -1.0, |t| (-waiting_cost(t), ANY));
        let orders = orders(product);
        self.lp.constant += dot(&product.margin, &orders);
        let rows = &mut self.products[index];
        // Without its own rows, a backlog could grow by taking units back from customers.
        let would_take_back = rows.has_users || product.first_convex_period().is_some();
        for (t, ordered) in orders.into_iter().enumerate() {
            self.lp.add_to_rhs(rows.balances[t], -ordered);
            if would_take_back {
                let before = t.checked_sub(1).map(|before| (backlog[before], -1.0));
                self.lp.add_row(Row::at_most([(backlog[t], 1.0)].into_iter().chain(before), ordered));
            }
        }
        rows.backlog = backlog;
    }

    fn add_safety_stock(&mut self, index: usize, product: &Product, level: &[f64], reward: &[f64]) {
        if level.iter().any(|units| *units > 0.0) {
            let tie_break = self.tie_break(index);
            let profit = |t: usize| reward[t] - product.rates::<f64>(t).holding - tie_break;
            self.products[index].safety_stock = self.add_level(index, 1.0, |t| (profit(t), 0.0..=level[t]));
        }
    }
}

/// By period, with those that were waiting in the first.
fn orders(product: &Product) -> Vec<f64> {
    let mut orders = Vec::from_iter((0..product.margin.len()).map(|t| product.forecast(t)));
    orders[0] += product.opening_inventory::<f64>().backlog;
    orders
}

/// The most that a product's forecast and safety stock earn, if it pays `prices` for its units. Each order is served
/// when that earns most, or never.
pub(crate) fn most_from_forecast(plant: &Plant, index: usize, targets: Option<&StockTargets>, prices: &[f64]) -> f64 {
    let product = &plant.products[index];
    let mut earned = 0.0;
    let mut per_order = 0.0;
    for (t, ordered) in orders(product).into_iter().enumerate().rev() {
        let rates = product.rates::<f64>(t);
        let unserved = if product.unmet() == Unmet::Lost { 0.0 } else { per_order - rates.backorder };
        per_order = f64::max(rates.margin - prices[t], unserved);
        earned += ordered * per_order;
        if let Some(StockTargets { level, reward }) = targets.filter(|targets| targets.level[(index, t)] > 0.0) {
            let gain = reward[(index, t)] - rates.holding - prices[t] + prices.get(t + 1).unwrap_or(&0.0);
            earned += level[(index, t)] * gain.max(0.0);
        }
    }
    earned
}
