//! Proof of how good a plan with stages is, by Lagrangian relaxation of capacity and of every stock balance.
//!
//! ```text
//! best profit <= prices · capacity + Σ over items of (prices · receipts + the most that starts and sales earn at them)
//! ```
//!
//! That holds for any prices, but is finite only if no unit is priced above what it costs to make or to hold over. So
//! a solver's rough prices are first lowered to that, from the materials up.

use super::ceilings::most_started;
use super::program::{NetworkProgram, capacity_prices, fixed_start, given, network, overtime};
use crate::demand::Sample;
use crate::math::lp::PrimalDual;
use crate::math::{Matrix, dot};
use crate::model::{Plant, Unmet};
use crate::optimise::gradient::PricedItem;
use crate::optimise::problem::{Item, ScaledProblem, StockTargets};
use crate::simulate::{Cut, Economics};

struct Relaxation<'a> {
    problem: &'a ScaledProblem,
    plant: &'a Plant,
    capacity_prices: Matrix,
    /// By item and period, in the item's own units.
    item_prices: Matrix,
    /// By item: what some best plan does not exceed over the horizon, in the planner's units.
    most_started: Vec<f64>,
}

impl NetworkProgram {
    pub fn forecast_bound(&self, problem: &ScaledProblem, solver: &PrimalDual, targets: Option<&StockTargets>) -> f64 {
        let safety_stock = |i: usize| targets.map_or(0.0, |targets| targets.level.row(i).iter().sum());
        let most_sold = |i: usize| problem.items[i].forecast.iter().sum::<f64>() + safety_stock(i);
        self.bound(problem, solver, most_sold, |i, prices| {
            let item = &problem.items[i];
            most_from_forecast(item, prices) + targets.map_or(0.0, |own| most_from_targets(item, i, own, prices))
        })
    }

    /// `cuts` are by item, for those that are sampled.
    pub(super) fn sample_bound(
        &self,
        problem: &ScaledProblem,
        solver: &PrimalDual,
        samples: &[Sample],
        cuts: &[Cut],
    ) -> f64 {
        self.bound(
            problem,
            solver,
            |i| samples[i].peak,
            |i, prices| match self.items[i].offered.is_empty() {
                true => most_from_forecast(&problem.items[i], prices),
                false => most_from_sample(&problem.items[i].economics, &samples[i], &cuts[i], prices),
            },
        )
    }

    /// `most_from_sales` bounds an item's profit from its customers, less what it pays for the units at given prices.
    fn bound(
        &self,
        problem: &ScaledProblem,
        solver: &PrimalDual,
        most_sold: impl Fn(usize) -> f64,
        most_from_sales: impl Fn(usize, &[f64]) -> f64,
    ) -> f64 {
        let plant = &network(problem).plant;
        let (order, rough_price) =
            (plant.bottom_up(), |i: usize, t: usize| solver.price(self.items[i].balances[t]) / self.items[i].stretch);
        let mut relaxation = Relaxation {
            problem,
            plant,
            capacity_prices: capacity_prices(self, problem.periods, |row| solver.price(row)),
            item_prices: Matrix::from_fn(problem.items.len(), problem.periods, rough_price),
            most_started: most_started(plant, |i| most_sold(i) * problem.items[i].unit),
        };
        let mut bound = relaxation.worth_of_capacity();
        for i in order {
            let from_supply = relaxation.settle_prices(i, self.items[i].keeps_stock());
            bound += problem.items[i].weight * (from_supply + most_from_sales(i, relaxation.item_prices.row(i)));
        }
        bound
    }
}

impl Relaxation<'_> {
    fn worth_of_capacity(&self) -> f64 {
        let mut worth = self.problem.worth_of_capacity(&self.capacity_prices);
        for m in 0..self.problem.machines.len() {
            for (t, price) in self.capacity_prices.row(m).iter().enumerate() {
                let (most, cost) = overtime(self.problem, self.plant, m, t);
                worth += most * (price - cost).max(0.0);
            }
        }
        worth
    }

    /// On the cheapest machine of each step.
    fn cost_of_start(&self, i: usize, t: usize) -> f64 {
        let (items, product) = (&self.problem.items, &self.plant.products[i]);
        let route_cost = |route: usize| {
            let route = &self.problem.routes[items[i].routes.start + route];
            route.cost[t] + self.capacity_prices[(route.machine, t)] * route.load / items[i].weight
        };
        let machines: f64 = product.steps().map(|step| step.map(route_cost).fold(f64::INFINITY, f64::min)).sum();
        let components = product.sourcing.components.iter();
        let components: f64 =
            components.map(|own| own.quantity * self.item_prices[(own.product, t)] * items[own.product].price).sum();
        machines + (product.sourcing.unit_cost_in(t) + components) / items[i].price
    }

    /// Brings the item's prices into range, once its components' are. Returns the most that its supply earns at them.
    fn settle_prices(&mut self, i: usize, keeps_stock: bool) -> f64 {
        let (problem, plant) = (self.problem, self.plant);
        let (economics, sourcing) = (&problem.items[i].economics, &plant.products[i].sourcing);
        let holding = |t: usize| if keeps_stock { economics.holding[t] } else { economics.surplus_cost(t) };
        // No unit is worth less than if it were kept to the end.
        let mut floors = vec![0.0; problem.periods + 1];
        (0..problem.periods).rev().for_each(|t| floors[t] = floors[t + 1] - holding(t));
        let costs = Vec::from_iter((0..problem.periods).map(|t| self.cost_of_start(i, t)));
        let (prices, mut held_over, mut earned) = (self.item_prices.row_mut(i), f64::INFINITY, 0.0);
        for (t, price) in prices.iter_mut().enumerate() {
            let start =
                t.checked_sub(sourcing.lead_time).filter(|start| fixed_start(problem, plant, i, *start).is_none());
            let made = start.map_or(f64::INFINITY, |start| costs[start] / sourcing.yield_share);
            *price = price.min(made).min(held_over).max(floors[t]);
            held_over = *price + holding(t);
            earned += *price * given(problem, plant, i, t);
        }
        for (t, cost) in costs.into_iter().enumerate() {
            let gain = |prices: &[f64]| {
                prices.get(t + sourcing.lead_time).map_or(0.0, |price| sourcing.yield_share * price) - cost
            };
            earned += match fixed_start(problem, plant, i, t) {
                Some(start) => gain(prices) * start,
                // A price is above the cost only where it is on its floor.
                None => {
                    gain(&floors).max(0.0) * self.most_started[i].min(plant.most_started_in(i, t))
                        / problem.items[i].unit
                }
            };
        }
        earned
    }
}

/// Each order is served when that earns most, or never.
fn most_from_forecast(Item { economics, forecast, .. }: &Item, prices: &[f64]) -> f64 {
    let mut per_order = vec![0.0; prices.len() + 1];
    for t in (0..prices.len()).rev() {
        let unserved =
            if economics.unmet() == Unmet::Lost { 0.0 } else { per_order[t + 1] - economics.rates(t).backorder };
        per_order[t] = f64::max(economics.margin[t] - prices[t], unserved);
    }
    dot(forecast, &per_order) + economics.opening_inventory().backlog * per_order[0]
}

fn most_from_targets(item: &Item, i: usize, targets: &StockTargets, prices: &[f64]) -> f64 {
    let gain =
        |t: usize| targets.reward[(i, t)] - item.economics.holding[t] - prices[t] + prices.get(t + 1).unwrap_or(&0.0);
    (0..prices.len()).map(|t| targets.level[(i, t)] * gain(t).max(0.0)).sum()
}

fn most_from_sample(economics: &Economics, sample: &Sample, cut: &Cut, prices: &[f64]) -> f64 {
    // Here opening stock is paid for like any other supply.
    let [cut, floor] = [cut.clone(), Cut::never_short(sample, economics)].map(|mut cut| {
        cut.offset[0] -= cut.slope[0] * economics.opening_inventory().stock;
        cut
    });
    PricedItem::buying_at(prices.to_vec()).most_profit(&cut, &floor, economics.unmet())
}
