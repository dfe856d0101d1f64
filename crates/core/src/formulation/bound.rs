//! Proof of how good a plan is, by Lagrangian relaxation of capacity and of every balance.
//!
//! ```text
//! best profit <= prices · capacity + Σ over products of (prices · what is given + the most that starts and sales earn)
//! ```
//!
//! That holds for any prices, but is finite only if no unit is priced above what it costs to make or to hold over. So
//! prices are settled from the materials up. Where nothing is given, the highest is the tightest, and a solver's rough
//! price is needed only elsewhere.

use super::ceilings::most_started;
use super::rows::Formulation;
use crate::math::Matrix;
use crate::math::lp::PrimalDual;
use crate::model::{Plant, Product};
use std::cell::OnceCell;

pub(crate) struct Relaxation<'a> {
    plant: &'a Plant,
    formulation: &'a Formulation,
    /// By machine and period.
    capacity_prices: Matrix,
    /// By product and period. Infinite where none can be had.
    pub prices: Matrix,
}

impl<'a> Relaxation<'a> {
    /// At the solver's prices, which need only be nearly right.
    pub fn new(plant: &'a Plant, formulation: &'a Formulation, solver: &PrimalDual) -> Self {
        let periods = plant.horizon();
        let capacity_price = |m, t| formulation.capacity(m, t).map_or(0.0, |row| solver.price(row));
        Self {
            plant,
            formulation,
            capacity_prices: Matrix::from_fn(plant.machines.len(), periods, capacity_price),
            prices: Matrix::from_fn(plant.products.len(), periods, |i, t| solver.price(formulation.balance(i, t))),
        }
    }

    /// No product's customers take more than `most_sold` in all. `most_from_sales` bounds what a product earns from them,
    /// less what it pays for the units at given prices.
    pub fn bound(mut self, most_sold: impl Fn(usize) -> f64, most_from_sales: impl Fn(usize, &[f64]) -> f64) -> f64 {
        let plant = self.plant;
        let ceilings = OnceCell::new();
        let mut bound = self.worth_of_capacity();
        for i in plant.bottom_up() {
            let costs = Vec::from_iter((0..plant.horizon()).map(|t| self.cost_of_start(i, t)));
            self.settle_prices(i, &costs);
            let ceiling =
                |t: usize| ceilings.get_or_init(|| most_started(plant, &most_sold))[i].min(plant.most_started_in(i, t));
            bound += most_from_supply(&plant.products[i], self.prices.row(i), &costs, ceiling);
            bound += most_from_sales(i, self.prices.row(i));
        }
        bound
    }

    fn worth_of_capacity(&self) -> f64 {
        let mut worth = 0.0;
        for (m, machine) in self.plant.machines.iter().enumerate() {
            for (t, price) in self.capacity_prices.row(m).iter().enumerate() {
                let from_overtime =
                    machine.overtime.get(t).map(|most| most * (price - machine.overtime_cost[t]).max(0.0));
                worth += price * machine.capacity[t] + from_overtime.unwrap_or(0.0);
            }
        }
        worth
    }

    /// On the cheapest open machine of each step.
    fn cost_of_start(&self, i: usize, t: usize) -> f64 {
        let product @ Product { routes, sourcing, .. } = &self.plant.products[i];
        let route_cost = |r: usize| {
            let machine = routes[r].machine;
            routes[r].usage * (self.plant.machines[machine].cost[t] + self.capacity_prices[(machine, t)])
        };
        let step_cost = |step: std::ops::Range<usize>| {
            step.filter(|r| product.is_open(*r, t)).map(route_cost).fold(f64::INFINITY, f64::min)
        };
        let components =
            sourcing.components.iter().map(|component| component.quantity * self.prices[(component.product, t)]);
        sourcing.unit_cost_in(t) + product.steps().map(step_cost).sum::<f64>() + components.sum::<f64>()
    }

    /// Brings a product's prices into range, once its components' are. `costs` are those of its starts.
    fn settle_prices(&mut self, i: usize, costs: &[f64]) {
        let product = &self.plant.products[i];
        let rows = &self.formulation.products[i];
        let pipeline = product.sourcing.pipeline();
        let floors = worth_if_kept(product);
        let mut held_over = f64::INFINITY;
        for (t, price) in self.prices.row_mut(i).iter_mut().enumerate() {
            let start = pipeline.start_for(t);
            let fixed = start.and_then(|start| product.fixed_start(start));
            let made =
                start.filter(|_| fixed.is_none()).map_or(f64::INFINITY, |start| costs[start] / pipeline.yield_share);
            let highest = made.min(held_over);
            // Safety stock is sold on to the next period, and so gains by a high price as what is given does.
            let is_given = product.given_in(t) > 0.0 || fixed > Some(0.0) || !rows.safety_stock.is_empty();
            *price = if is_given { price.min(highest) } else { highest }.max(floors[t]);
            if !rows.stock.is_empty() {
                held_over = *price + product.rates::<f64>(t).holding;
            }
        }
    }
}

/// By period: no unit is worth less than if it were kept to the end.
fn worth_if_kept(product: &Product) -> Vec<f64> {
    let mut worth = vec![0.0; product.holding.len() + 1];
    (0..product.holding.len()).rev().for_each(|t| worth[t] = worth[t + 1] - product.rates::<f64>(t).holding);
    worth
}

/// What is given and started, at settled prices. `ceiling` is a start that some best plan does not exceed.
fn most_from_supply(product: &Product, prices: &[f64], costs: &[f64], ceiling: impl Fn(usize) -> f64) -> f64 {
    let pipeline = product.sourcing.pipeline();
    let floors = worth_if_kept(product);
    let mut earned = 0.0;
    for (t, cost) in costs.iter().enumerate() {
        let gain = |prices: &[f64]| {
            prices.get(t + pipeline.lead_time).map_or(0.0, |price| pipeline.yield_share * price) - cost
        };
        if product.given_in(t) > 0.0 {
            earned += product.given_in(t) * prices[t];
        }
        earned += match product.fixed_start(t) {
            Some(start) if start > 0.0 => start * gain(prices),
            // A price is above the cost only where it is on its floor.
            None if gain(&floors) > 0.0 => gain(&floors) * ceiling(t),
            _ => 0.0,
        };
    }
    earned
}
