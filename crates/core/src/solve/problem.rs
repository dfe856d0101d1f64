//! A plant rescaled so that every solver sees numbers near 1, whatever the planner's units.

use crate::kernel::Terms;
use crate::math::round_to_digits;
use crate::model::Plan;
use crate::model::{Plant, Product};
use std::ops::Range;

/// Decisions are one flat list: each route's periods in turn, routes in product order.
#[derive(Clone)]
pub(crate) struct Problem {
    pub periods: usize,
    pub items: Vec<Item>,
    pub routes: Vec<RouteTerms>,
    /// Only those that some product uses.
    pub machines: Vec<MachineTerms>,
    /// The planner's money in one unit of the objective.
    pub money: f64,
}

/// A product, with quantities in multiples of `unit` and money per unit in multiples of `price`.
#[derive(Clone)]
pub(crate) struct Item {
    pub terms: Terms,
    pub forecast: Vec<f64>,
    pub routes: Range<usize>,
    pub unit: f64,
    pub price: f64,
    /// Its share of the objective.
    pub weight: f64,
    /// The margin on as much of the forecast as its machines could make.
    pub potential: f64,
    pub concave: bool,
}

#[derive(Clone)]
pub(crate) struct RouteTerms {
    pub item: usize,
    pub machine: usize,
    pub load: f64,
    pub cost: Vec<f64>,
}

#[derive(Clone)]
pub(crate) struct MachineTerms {
    /// Its number in the plant.
    pub index: usize,
    pub routes: Vec<usize>,
    pub capacity: Vec<f64>,
    pub unit: f64,
}

/// Drops the last bits, where a change of units leaves noise that could tip a tie between plans.
fn tidy(value: f64) -> f64 {
    f64::from_bits((value.to_bits() + (1 << 11)) & !((1 << 12) - 1))
}

fn per(values: &[f64], unit: f64) -> Vec<f64> {
    values.iter().map(|value| tidy(value / unit)).collect()
}

fn first_positive(candidates: impl IntoIterator<Item = f64>) -> f64 {
    candidates.into_iter().find(|value| *value > 0.0).unwrap_or(1.0)
}

impl Item {
    fn new(product: &Product, routes: Range<usize>) -> Self {
        let periods = product.margin.len();
        let forecast: Vec<f64> = (0..periods).map(|t| product.demand(t).mean()).collect();
        let wanted =
            (0..periods).map(|t| product.demand(t).expected()).sum::<f64>() + (-product.initial_stock).max(0.0);
        let unit = first_positive([wanted / periods as f64, product.initial_stock]);
        let costs = product.margin.iter().chain(&product.holding).chain(product.backorder.iter().flatten());
        let price = first_positive([costs.fold(product.end_value.abs(), |most, cost| most.max(*cost))]);
        let terms = Terms {
            margin: per(&product.margin, price),
            holding: per(&product.holding, price),
            backorder: product.backorder.as_ref().filter(|_| wanted > 0.0).map(|cost| per(cost, price)),
            end_value: tidy(product.end_value / price),
            stock: tidy(product.initial_stock / unit),
            bonus: 0.0,
            swamped: Vec::new(),
        };
        let concave = product.first_convex_period().is_none();
        Self { terms, forecast: per(&forecast, unit), routes, unit, price, weight: 0.0, potential: 0.0, concave }
    }

    /// What a gap is measured against. Profit alone would not do: it can be near zero, or negative.
    pub fn scale(&self, profit: f64) -> f64 {
        profit.abs().max(0.1 * self.potential).max(1e-12)
    }
}

impl Problem {
    pub fn new(plant: &Plant) -> Self {
        let periods = plant.horizon();
        let (mut items, mut routes, mut machines) = (Vec::new(), Vec::new(), Vec::<MachineTerms>::new());
        let mut position = vec![None; plant.machines.len()];
        for (index, product) in plant.products.iter().enumerate() {
            let item = Item::new(product, routes.len()..routes.len() + product.routes.len());
            for route in &product.routes {
                let machine = *position[route.machine].get_or_insert_with(|| {
                    machines.push(MachineTerms {
                        index: route.machine,
                        routes: Vec::new(),
                        capacity: Vec::new(),
                        unit: 0.0,
                    });
                    machines.len() - 1
                });
                let load = route.usage * item.unit;
                machines[machine].routes.push(routes.len());
                machines[machine].unit = machines[machine].unit.max(load);
                let cost = per(&plant.machines[route.machine].cost, item.price / route.usage);
                routes.push(RouteTerms { item: index, machine, load, cost });
            }
            items.push(item);
        }
        for machine in &mut machines {
            machine.capacity = per(&plant.machines[machine.index].capacity, machine.unit);
        }
        for route in &mut routes {
            route.load = tidy(route.load / machines[route.machine].unit);
        }
        let money = items.iter().map(|item| item.unit * item.price).fold(0.0, f64::max);
        let mut problem = Self { periods, items, routes, machines, money };
        for index in 0..problem.items.len() {
            let item = &problem.items[index];
            let most =
                |t| item.routes.clone().map(|route| problem.most(route, t)).sum::<f64>() + item.terms.stock.max(0.0);
            let potential = (0..periods).map(|t| item.terms.margin[t] * item.forecast[t].min(most(t))).sum();
            let item = &mut problem.items[index];
            (item.potential, item.weight) = (potential, tidy(item.unit * item.price / money));
        }
        problem
    }

    pub fn decisions(&self) -> usize {
        self.routes.len() * self.periods
    }

    pub fn is_concave(&self) -> bool {
        self.items.iter().all(|item| item.concave)
    }

    pub fn set_stock(&mut self, item: usize, stock: f64) {
        self.items[item].terms.stock = stock / self.items[item].unit;
    }

    /// As [`Item::scale`], for the whole objective.
    pub fn scale(&self, profit: f64) -> f64 {
        profit.abs().max(self.items.iter().map(|item| item.weight * item.scale(0.0)).sum())
    }

    /// What a route could make with its machine to itself.
    pub fn most(&self, route: usize, t: usize) -> f64 {
        let route = &self.routes[route];
        self.machines[route.machine].capacity[t] / route.load
    }

    /// An amount that some best plan does not exceed, if demand never totals more than `peak_demand`.
    pub fn ceiling(&self, route: usize, t: usize, peak_demand: f64) -> f64 {
        let terms = &self.items[self.routes[route].item].terms;
        let unsold_worth: f64 = (t..self.periods).map(|later| -terms.surplus_cost(later)).sum();
        let useful = if unsold_worth > self.routes[route].cost[t] {
            f64::INFINITY
        } else {
            peak_demand + (-terms.stock).max(0.0)
        };
        self.most(route, t).min(useful)
    }

    /// Sums an item's routes into `production`.
    pub fn production(&self, item: usize, decisions: &[f64], production: &mut [f64]) {
        production.fill(0.0);
        for route in self.items[item].routes.clone() {
            production.iter_mut().zip(&decisions[route * self.periods..]).for_each(|(sum, made)| *sum += made);
        }
    }

    pub fn machine_cost(&self, item: usize, decisions: &[f64]) -> f64 {
        self.items[item]
            .routes
            .clone()
            .map(|route| crate::math::dot(&self.routes[route].cost, &decisions[route * self.periods..]))
            .sum()
    }

    pub fn load(&self, machine: usize, t: usize, decisions: &[f64]) -> f64 {
        self.machines[machine]
            .routes
            .iter()
            .map(|&route| self.routes[route].load * decisions[route * self.periods + t])
            .sum()
    }

    /// `prices` are by machine and period.
    pub fn worth_of_capacity(&self, prices: &[f64]) -> f64 {
        self.machines
            .iter()
            .flat_map(|machine| &machine.capacity)
            .zip(prices)
            .map(|(capacity, price)| capacity * price)
            .sum()
    }

    /// Scales down whatever overloads a machine.
    pub fn make_feasible(&self, decisions: &mut [f64]) {
        decisions.iter_mut().for_each(|made| *made = made.max(0.0));
        for (index, machine) in self.machines.iter().enumerate() {
            for t in 0..self.periods {
                let load = self.load(index, t, decisions);
                if load > machine.capacity[t] {
                    machine
                        .routes
                        .iter()
                        .for_each(|route| decisions[route * self.periods + t] *= machine.capacity[t] / load);
                }
            }
        }
    }

    /// Each period's forecast, net of opening stock, shared evenly among the product's machines.
    pub fn just_in_time(&self) -> Vec<f64> {
        let mut decisions = vec![0.0; self.decisions()];
        for item in self.items.iter().filter(|item| item.potential > 0.0) {
            let mut stock = item.terms.stock;
            for t in 0..self.periods {
                let needed = (item.forecast[t] - stock).max(0.0);
                stock += needed - item.forecast[t];
                item.routes
                    .clone()
                    .for_each(|route| decisions[route * self.periods + t] = needed / item.routes.len() as f64);
            }
        }
        self.make_feasible(&mut decisions);
        decisions
    }

    pub fn decisions_of(&self, plan: &Plan) -> Vec<f64> {
        self.items
            .iter()
            .zip(&plan.products)
            .flat_map(|(item, made)| made.iter().map(|made| made / item.unit))
            .collect()
    }

    /// The plan in the planner's units, for simulation only: rounding may put it a hair over capacity.
    pub fn exact_plan(&self, plant: &Plant, decisions: &[f64]) -> Plan {
        Plan::from_fn(plant, |i, route, t| {
            decisions[(self.items[i].routes.start + route) * self.periods + t] * self.items[i].unit
        })
    }

    /// The plan in the planner's units, without the digits that are only the solver's noise.
    pub fn plan(&self, plant: &Plant, decisions: &[f64], digits: i32) -> Plan {
        let noise = libm::pow(10.0, f64::from(-digits));
        let mut plan = Plan::from_fn(plant, |i, route, t| {
            let (item, route) = (&self.items[i], self.items[i].routes.start + route);
            let made = decisions[route * self.periods + t];
            let size = self.most(route, t).min(if item.forecast[t] > 0.0 { item.forecast[t].min(1.0) } else { 1.0 });
            if made > noise * size { round_to_digits(made * item.unit, digits) } else { 0.0 }
        });
        plan.fit_capacity(plant);
        plan
    }

    /// Scaled capacity prices as money per unit of capacity, for every machine of the plant.
    pub fn capacity_value(&self, plant: &Plant, prices: &[f64]) -> Vec<Vec<f64>> {
        let mut value = vec![vec![0.0; self.periods]; plant.machines.len()];
        for (machine, prices) in self.machines.iter().zip(prices.chunks(self.periods)) {
            value[machine.index] =
                prices.iter().map(|price| round_to_digits(price * self.money / machine.unit, 4)).collect();
        }
        value
    }
}
