//! A plant rescaled so that every solver sees numbers near 1, whatever the planner's units.
//!
//! Throughout, `decisions` are by route and period, `production` is by item and period, and `prices` (of capacity)
//! are by machine and period. With stages, `decisions` have one more row for each item's starts, and `production` is
//! what its customers are offered.

use crate::math::{Matrix, dot};
use crate::model::{Plan, Plant};
use crate::simulate::Economics;
use std::ops::Range;

/// A gap is measured against profit, or this share of the margin at stake if that is more, since profit can be near
/// zero or negative.
const LEAST_SHARE_OF_POTENTIAL: f64 = 0.1;
/// Keeps a product with nothing at stake from dividing by zero.
const LEAST_SCALE: f64 = 1e-12;

#[derive(Clone)]
pub(crate) struct ScaledProblem {
    pub periods: usize,
    pub items: Vec<Item>,
    /// In the order of their items.
    pub routes: Vec<ScaledRoute>,
    /// Only those that some product uses.
    pub machines: Vec<ScaledMachine>,
    /// By machine and period.
    pub capacity: Matrix,
    /// The planner's money in one unit of the objective.
    pub money: f64,
    /// `None` if each decision is in just one capacity row, as the fast engines need.
    pub network: Option<Network>,
}

/// A plant with stages. Its rules are applied in the planner's units, by the model itself.
#[derive(Clone)]
pub(crate) struct Network {
    /// Its locks are cut to what can be met.
    pub plant: Plant,
    /// A feasible plan that meets them.
    pub base: Plan,
}

impl Network {
    pub fn new(mut plant: Plant) -> Self {
        let base = plant.base_plan(None);
        for (i, t) in plant.broken_locks(&base) {
            plant.products[i].sourcing.locked[t] = Some(base.production(i)[t]);
        }
        Self { plant, base }
    }
}

/// Safety stock as soft targets, by item and period.
pub(crate) struct StockTargets {
    pub level: Matrix,
    /// For each unit held, up to the level.
    pub reward: Matrix,
}

/// A product, with quantities in multiples of `unit` and money per unit in multiples of `price`.
#[derive(Clone)]
pub(crate) struct Item {
    pub economics: Economics,
    pub forecast: Vec<f64>,
    pub routes: Range<usize>,
    pub unit: f64,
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
    /// Of making one unit, by period.
    pub cost: Vec<f64>,
}

#[derive(Clone)]
pub(crate) struct ScaledMachine {
    /// Its number in the plant.
    pub index: usize,
    pub routes: Vec<usize>,
    /// The planner's capacity in one unit of its own.
    pub unit: f64,
}

impl Item {
    /// What a gap in this item's profit is measured against.
    pub fn scale(&self, profit: f64) -> f64 {
        profit.abs().max(LEAST_SHARE_OF_POTENTIAL * self.potential).max(LEAST_SCALE)
    }

    /// Each period's forecast, net of the opening position.
    pub fn net_requirements(&self) -> impl Iterator<Item = f64> {
        self.forecast.iter().scan(self.economics.opening_inventory(), |inventory, &forecast| {
            let needed = (forecast - inventory.position()).max(0.0);
            *inventory = inventory.meet(needed, forecast, self.economics.unmet()).closing;
            Some(needed)
        })
    }
}

impl ScaledProblem {
    pub fn no_decisions(&self) -> Matrix {
        Matrix::zeros(self.routes.len() + if self.network.is_some() { self.items.len() } else { 0 }, self.periods)
    }

    /// Its row of the decisions, in a plant with stages.
    pub fn starts_of(&self, item: usize) -> usize {
        self.routes.len() + item
    }

    pub fn no_prices(&self) -> Matrix {
        Matrix::zeros(self.machines.len(), self.periods)
    }

    pub fn is_concave(&self) -> bool {
        self.items.iter().all(|item| item.is_concave)
    }

    /// As [`Item::scale`], for the whole objective.
    pub fn scale(&self, profit: f64) -> f64 {
        profit.abs().max(self.items.iter().map(|item| item.weight * item.scale(0.0)).sum())
    }

    /// What a route could make with its machine to itself.
    pub fn most(&self, route: usize, t: usize) -> f64 {
        let route = &self.routes[route];
        self.capacity[(route.machine, t)] / route.load
    }

    /// An amount that some best plan does not exceed, if demand never totals more than `peak_demand`.
    pub fn ceiling(&self, route: usize, t: usize, peak_demand: f64) -> f64 {
        let economics = &self.items[self.routes[route].item].economics;
        let unsold_worth: f64 = (t..self.periods).map(|later| -economics.surplus_cost(later)).sum();
        let surplus_pays = unsold_worth > self.routes[route].cost[t];
        let useful = if surplus_pays { f64::INFINITY } else { peak_demand + economics.opening_inventory().backlog };
        self.most(route, t).min(useful)
    }

    /// Each item's decisions, summed over its routes.
    pub fn production(&self, decisions: &Matrix) -> Matrix {
        if let Some(Network { plant, .. }) = &self.network {
            let supplies = self.exact_plan(plant, decisions).supplies(plant);
            return Matrix::from_fn(self.items.len(), self.periods, |i, t| supplies[i].offered[t] / self.items[i].unit);
        }
        let mut production = Matrix::zeros(self.items.len(), self.periods);
        for (r, route) in self.routes.iter().enumerate() {
            for (sum, made) in production.row_mut(route.item).iter_mut().zip(decisions.row(r)) {
                *sum += made;
            }
        }
        production
    }

    pub fn machine_cost(&self, item: usize, decisions: &Matrix) -> f64 {
        self.items[item].routes.clone().map(|r| dot(&self.routes[r].cost, decisions.row(r))).sum()
    }

    /// The whole objective, from each item's own profit before machine costs.
    pub fn objective(&self, decisions: &Matrix, mut item_profit: impl FnMut(usize) -> f64) -> f64 {
        if let Some(Network { plant, .. }) = &self.network {
            let supplies = self.exact_plan(plant, decisions).supplies(plant);
            let outlay = |i: usize| (0..self.periods).map(|t| supplies[i].outlay(&plant.products[i], t)).sum::<f64>();
            return (self.items.iter().zip(0..))
                .map(|(item, i)| item.weight * item_profit(i) - outlay(i) / self.money)
                .sum();
        }
        let weighted = |(i, item): (usize, &Item)| item.weight * (item_profit(i) - self.machine_cost(i, decisions));
        self.items.iter().enumerate().map(weighted).sum()
    }

    pub fn load(&self, machine: usize, t: usize, decisions: &Matrix) -> f64 {
        self.machines[machine].routes.iter().map(|&r| self.routes[r].load * decisions[(r, t)]).sum()
    }

    pub fn worth_of_capacity(&self, prices: &Matrix) -> f64 {
        dot(self.capacity.values(), prices.values())
    }

    /// Raises what is negative to zero, and scales down whatever overloads a machine.
    pub fn make_feasible(&self, decisions: &mut Matrix) {
        for made in decisions.values_mut() {
            *made = made.max(0.0);
        }
        for (m, machine) in self.machines.iter().enumerate() {
            for t in 0..self.periods {
                let (load, capacity) = (self.load(m, t, decisions), self.capacity[(m, t)]);
                if load > capacity {
                    for &r in &machine.routes {
                        decisions[(r, t)] *= capacity / load;
                    }
                }
            }
        }
    }

    /// The net requirements, shared evenly among the product's machines. With stages, only what the locks need.
    pub fn just_in_time(&self) -> Matrix {
        if let Some(network) = &self.network {
            return self.decisions_of(&network.base);
        }
        let mut decisions = self.no_decisions();
        for item in self.items.iter().filter(|item| item.potential > 0.0) {
            for (t, needed) in item.net_requirements().enumerate() {
                for r in item.routes.clone() {
                    decisions[(r, t)] = needed / item.routes.len() as f64;
                }
            }
        }
        self.make_feasible(&mut decisions);
        decisions
    }
}
