//! A plant rescaled so that every solver sees numbers near 1, whatever the planner's units.
//!
//! Throughout, `decisions` are by route and period, in the good units that a start will bring. `production` is by item
//! and period, and is what its customers are offered. `prices` (of capacity) are by machine and period.
//!
//! A yield or a unit cost changes only a route's load and cost. A lead time and receipts shift production, and a lock
//! bounds a decision.

use crate::math::lp::Scale;
use crate::math::{Matrix, dot};
use crate::model::flow::{self, Pipeline};
use crate::model::{Component, Plan, Plant};
use crate::simulate::Economics;
use std::ops::Range;

/// A gap is measured against profit, or this share of the margin at stake if that is more, since profit can be near
/// zero or negative.
const LEAST_SHARE_OF_POTENTIAL: f64 = 0.1;
/// Keeps a product with nothing at stake from dividing by zero.
const LEAST_SCALE: f64 = 1e-12;

#[derive(Clone)]
pub(crate) struct ScaledProblem {
    /// Its locks are cut to what can be met.
    pub plant: Plant,
    /// A feasible plan that meets them.
    pub(super) base: Plan,
    /// The plant's own answers, which inner loops ask for.
    pub has_stages: bool,
    pub is_coupled: bool,
    pub periods: usize,
    pub items: Vec<Item>,
    /// In the order of their items. A bought item has one, which puts no load on a machine after the last.
    pub routes: Vec<ScaledRoute>,
    /// Only those that some product uses.
    pub machines: Vec<ScaledMachine>,
    /// By machine and period.
    pub capacity: Matrix,
    /// The planner's money in one unit of the objective.
    pub money: f64,
}

/// A product, with quantities in multiples of `unit` and money per unit in multiples of `price`.
#[derive(Clone)]
pub(crate) struct Item {
    pub economics: Economics,
    pub forecast: Vec<f64>,
    pub routes: Range<usize>,
    /// Those whose decisions add up to its start.
    pub first_step: Range<usize>,
    pub lead_time: usize,
    /// By period; empty if it has none.
    pub receipts: Vec<f64>,
    /// By period, or empty: the starts that are no choice.
    pub fixed_starts: Vec<Option<f64>>,
    /// Each with what one unit of its decisions takes.
    pub users: Vec<Component>,
    pub unit: f64,
    /// What is started, in the planner's units, for one unit of its decisions.
    pub start_unit: f64,
    pub price: f64,
    /// Its share of the objective.
    pub weight: f64,
    /// The margin on as much of the forecast as its machines could make.
    pub potential: f64,
    pub is_concave: bool,
    /// Whether stock that is never sold is worth anything.
    pub has_salvage: bool,
}

#[derive(Clone)]
pub(crate) struct ScaledRoute {
    pub item: usize,
    pub machine: usize,
    /// The capacity that one unit takes.
    pub load: f64,
    /// Of making one unit, by period. In the first step, that includes the unit cost.
    pub cost: Vec<f64>,
}

#[derive(Clone)]
pub(crate) struct ScaledMachine {
    /// Its number in the plant.
    pub index: usize,
    pub routes: Vec<usize>,
    /// The planner's capacity in one unit of its own.
    pub unit: f64,
    /// By period; empty if it has none.
    pub overtime: Vec<Overtime>,
}

#[derive(Clone, Copy)]
pub(crate) struct Overtime {
    pub most: f64,
    pub cost: f64,
}

impl Item {
    /// What a gap in this item's profit is measured against.
    pub fn scale(&self, profit: f64) -> f64 {
        profit.abs().max(LEAST_SHARE_OF_POTENTIAL * self.potential).max(LEAST_SCALE)
    }

    pub fn fixed_start(&self, t: usize) -> Option<f64> {
        self.fixed_starts.get(t).copied().flatten()
    }

    pub fn receipts_in(&self, t: usize) -> f64 {
        self.receipts.get(t).copied().unwrap_or(0.0)
    }

    /// Its yield is in its decisions already.
    pub fn pipeline(&self) -> Pipeline {
        Pipeline { lead_time: self.lead_time, yield_share: 1.0 }
    }
}

impl ScaledProblem {
    pub fn no_decisions(&self) -> Matrix {
        Matrix::zeros(self.routes.len(), self.periods)
    }

    pub fn no_prices(&self) -> Matrix {
        Matrix::zeros(self.machines.len() + 1, self.periods)
    }

    pub fn is_concave(&self) -> bool {
        self.items.iter().all(|item| item.is_concave)
    }

    /// As [`Item::scale`], for the whole objective.
    pub fn scale(&self, profit: f64) -> f64 {
        profit.abs().max(self.items.iter().map(|item| item.weight * item.scale(0.0)).sum())
    }

    /// By item, for a [`Formulation`](crate::formulation::Formulation).
    pub fn scales(&self) -> Vec<Scale> {
        self.items.iter().map(|item| Scale { size: item.unit, worth: item.price }).collect()
    }

    /// A machine's capacity with all of its overtime.
    pub fn limit(&self, machine: usize, t: usize) -> f64 {
        let overtime = self.machines.get(machine).and_then(|machine| machine.overtime.get(t));
        self.capacity[(machine, t)] + overtime.map_or(0.0, |overtime| overtime.most)
    }

    /// What a route could make with its machine to itself.
    pub fn most(&self, route: usize, t: usize) -> f64 {
        let route = &self.routes[route];
        self.limit(route.machine, t) / route.load
    }

    /// Each period, last first, with an amount that some best plan for a separable plant does not exceed, if demand never totals more than
    /// `peak_demand`.
    pub fn ceilings(&self, route: usize, peak_demand: f64) -> impl Iterator<Item = (usize, f64)> {
        let ScaledRoute { item, load, cost, .. } = &self.routes[route];
        let item = &self.items[*item];
        let useful = peak_demand + item.economics.opening_inventory().backlog;
        let mut unsold_worth = 0.0;
        (0..self.periods).rev().map(move |t| {
            if t + item.lead_time < self.periods {
                unsold_worth -= item.economics.surplus_cost(t + item.lead_time);
            }
            // Validation has refused a bought product that pays for itself.
            let surplus_pays = unsold_worth > cost[t] && *load > 0.0;
            let most = if surplus_pays { self.most(route, t) } else { self.most(route, t).min(useful) };
            (t, item.fixed_start(t).unwrap_or(most))
        })
    }

    /// By item and period.
    pub fn starts(&self, decisions: &Matrix) -> Matrix {
        let mut starts = Matrix::zeros(self.items.len(), self.periods);
        for (i, item) in self.items.iter().enumerate() {
            for r in item.first_step.clone() {
                starts.row_mut(i).iter_mut().zip(decisions.row(r)).for_each(|(sum, made)| *sum += made);
            }
        }
        starts
    }

    pub fn production(&self, decisions: &Matrix) -> Matrix {
        self.supply(decisions, |_, _, _| ())
    }

    /// Production. `reserve` is given an item, a period, and the stock that is then kept for later starts.
    fn supply(&self, decisions: &Matrix, mut reserve: impl FnMut(&Item, usize, f64)) -> Matrix {
        let starts = self.starts(decisions);
        if !self.has_stages {
            return starts;
        }
        let mut production = Matrix::zeros(self.items.len(), self.periods);
        let mut taken = vec![0.0; self.periods];
        for (i, item) in self.items.iter().enumerate() {
            let offered = production.row_mut(i);
            let arrivals = (0..self.periods).map(|t| item.receipts_in(t) + item.pipeline().arrival(t, starts.row(i)));
            if item.users.is_empty() {
                offered.iter_mut().zip(arrivals).for_each(|(offered, arrived)| *offered = arrived);
                continue;
            }
            taken.fill(0.0);
            for user in &item.users {
                taken
                    .iter_mut()
                    .zip(starts.row(user.product))
                    .for_each(|(taken, start)| *taken += user.quantity * start);
            }
            let free = flow::free_stock(item.economics.opening, arrivals, &taken);
            offered.iter_mut().zip(free).for_each(|(offered, free)| *offered = free);
            flow::release(offered, |t, reserved| reserve(item, t, reserved.max(0.0)));
            flow::offer(item.economics.opening, offered);
        }
        production
    }

    /// The whole objective, from each item's own profit from its customers.
    pub fn objective(&self, decisions: &Matrix, mut item_profit: impl FnMut(usize) -> f64) -> f64 {
        let weighted = |(i, item): (usize, &Item)| {
            let cost: f64 = item.routes.clone().map(|r| dot(&self.routes[r].cost, decisions.row(r))).sum();
            item.weight * (item_profit(i) - cost)
        };
        let mut objective: f64 = self.items.iter().enumerate().map(weighted).sum();
        for (m, t, overtime) in self.overtime() {
            objective -= overtime.cost * (self.load(m, t, decisions) - self.capacity[(m, t)]).max(0.0);
        }
        if self.is_coupled {
            self.supply(decisions, |item, t, reserved| objective -= item.weight * item.economics.holding[t] * reserved);
        }
        objective
    }

    /// Each with its machine and period.
    fn overtime(&self) -> impl Iterator<Item = (usize, usize, &Overtime)> {
        let machines = self.machines.iter().enumerate();
        machines.flat_map(|(m, machine)| machine.overtime.iter().enumerate().map(move |(t, overtime)| (m, t, overtime)))
    }

    pub fn load(&self, machine: usize, t: usize, decisions: &Matrix) -> f64 {
        self.machines[machine].routes.iter().map(|&r| self.routes[r].load * decisions[(r, t)]).sum()
    }

    /// With what overtime earns at these prices, beyond its cost.
    pub fn worth_of_capacity(&self, prices: &Matrix) -> f64 {
        let from_overtime =
            self.overtime().map(|(m, t, overtime)| overtime.most * (prices[(m, t)] - overtime.cost).max(0.0));
        dot(self.capacity.values(), prices.values()) + from_overtime.sum::<f64>()
    }
}
