//! Between the planner's units and the solvers'. Each product's mean demand and largest rate become 1, as does each
//! machine's largest load, so a change of units gives the same plan.

use super::problem::{Item, Network, ScaledMachine, ScaledProblem, ScaledRoute};
use crate::math::{Matrix, round_to_digits};
use crate::model::{Engine, Opening, Plan, Plant, Product};
use crate::simulate::Economics;
use std::ops::Range;

/// A change of units leaves noise in this many of a number's last bits, which could tip a tie between plans.
const NOISY_BITS: u32 = 12;
/// For each period, in multiples of a product's largest rate: more than a unit can earn or save.
const PROHIBITIVE_COST: f64 = 4.0;
/// No engine's prices are better than this.
const CAPACITY_VALUE_DIGITS: i32 = 4;

fn without_noise(value: f64) -> f64 {
    f64::from_bits((value.to_bits() + (1 << (NOISY_BITS - 1))) & !((1 << NOISY_BITS) - 1))
}

fn per(values: &[f64], unit: f64) -> Vec<f64> {
    values.iter().map(|value| without_noise(value / unit)).collect()
}

fn first_positive(candidates: impl IntoIterator<Item = f64>) -> f64 {
    candidates.into_iter().find(|value| *value > 0.0).unwrap_or(1.0)
}

/// Each product's unit and price. A component's are those of what its users take, and of what they earn by it.
fn units_and_prices(plant: &Plant, wanted: &[f64]) -> Vec<(f64, f64)> {
    let (periods, mut scales) = (plant.horizon() as f64, vec![(0.0, 0.0); wanted.len()]);
    let mut taken = scales.clone();
    for i in plant.bottom_up().into_iter().rev() {
        let (product, (units_taken, money_earned)) = (&plant.products[i], taken[i]);
        let locked: f64 = product.sourcing.locked.iter().flatten().sum();
        let unit = first_positive([(wanted[i] / periods + units_taken).max(locked / periods), product.initial_stock]);
        let price = first_positive([product.largest_rate().max(money_earned / unit)]);
        for own in &product.sourcing.components {
            taken[own.product].0 += own.quantity * unit / product.sourcing.yield_share;
            taken[own.product].1 += unit * price / product.sourcing.components.len() as f64;
        }
        scales[i] = (unit, price);
    }
    scales
}

/// Its weight and potential depend on the rest of the plant, and are left at 0.
fn item(product: &Product, routes: Range<usize>, wanted: f64, (unit, price): (f64, f64)) -> Item {
    let periods = product.margin.len();
    let forecast: Vec<f64> = (0..periods).map(|t| product.forecast(t)).collect();
    let (mut holding, salvage) = (per(&product.holding, price), without_noise(product.end_value / price));
    holding[periods - 1] -= salvage;
    let economics = Economics {
        margin: per(&product.margin, price),
        holding,
        backorder: product.backorder.as_ref().filter(|_| wanted > 0.0).map(|cost| per(cost, price)),
        opening: without_noise(product.initial_stock / unit),
        service_bonus: 0.0,
        backlog_probability: Vec::new(),
    };
    Item {
        economics,
        forecast: per(&forecast, unit),
        routes,
        unit,
        price,
        weight: 0.0,
        potential: 0.0,
        is_concave: product.first_convex_period().is_none(),
        has_salvage: salvage > 0.0,
    }
}

impl ScaledProblem {
    pub fn new(plant: &Plant) -> Self {
        let periods = plant.horizon();
        let (mut items, mut routes, mut machines) = (Vec::new(), Vec::new(), Vec::<ScaledMachine>::new());
        let mut position = vec![None; plant.machines.len()];
        let wanted = |product: &Product| product.expected_demand(periods) + product.opening_inventory::<f64>().backlog;
        let wanted = Vec::from_iter(plant.products.iter().map(wanted));
        for ((index, product), scale) in plant.products.iter().enumerate().zip(units_and_prices(plant, &wanted)) {
            let item = item(product, routes.len()..routes.len() + product.routes.len(), wanted[index], scale);
            for route in &product.routes {
                let machine = *position[route.machine].get_or_insert_with(|| {
                    machines.push(ScaledMachine { index: route.machine, routes: Vec::new(), unit: 0.0 });
                    machines.len() - 1
                });
                let load = route.usage * item.unit;
                machines[machine].routes.push(routes.len());
                machines[machine].unit = machines[machine].unit.max(load);
                let cost = per(&plant.machines[route.machine].cost, item.price / route.usage);
                routes.push(ScaledRoute { item: index, machine, load, cost });
            }
            for &(route, t) in &product.closed_runs {
                routes[item.routes.start + route].cost[t] += PROHIBITIVE_COST * periods as f64;
            }
            items.push(item);
        }
        for route in &mut routes {
            route.load = without_noise(route.load / machines[route.machine].unit);
        }
        let capacity = Matrix::from_fn(machines.len(), periods, |m, t| {
            without_noise(plant.machines[machines[m].index].capacity[t] / machines[m].unit)
        });
        let money = items.iter().map(|item| item.unit * item.price).fold(0.0, f64::max);
        let network = plant.has_stages().then(|| Network::new(plant.clone()));
        let mut problem = Self { periods, items, routes, machines, capacity, money, network };
        for i in 0..problem.items.len() {
            let potential = problem.potential(&problem.items[i]);
            let item = &mut problem.items[i];
            (item.potential, item.weight) = (potential, without_noise(item.unit * item.price / money));
        }
        problem
    }

    fn potential(&self, item: &Item) -> f64 {
        // With stages, its own machines are not all that limits it or supplies it.
        let stock = if self.network.is_some() { f64::INFINITY } else { item.economics.opening_inventory().stock };
        let most = |t| item.routes.clone().map(|route| self.most(route, t)).sum::<f64>() + stock;
        (0..self.periods).map(|t| item.economics.margin[t] * item.forecast[t].min(most(t))).sum()
    }

    pub fn set_opening(&mut self, opening: &Opening) {
        for (item, position) in self.items.iter_mut().zip(&opening.positions) {
            item.economics.opening = position / item.unit;
        }
        self.network = self.network.take().map(|Network { mut plant, .. }| {
            opening.apply_to(&mut plant);
            Network::new(plant)
        });
    }

    /// Decisions that make up, as early as they can, for the opening positions' change to these.
    pub fn with_same_supply(&self, decisions: &Matrix, positions: &[f64]) -> Matrix {
        let mut changed = decisions.clone();
        for (item, position) in self.items.iter().zip(positions) {
            let mut missing = item.economics.opening - position / item.unit;
            for (t, r) in (0..self.periods).flat_map(|t| item.routes.clone().map(move |r| (t, r))) {
                let ScaledRoute { machine, load, .. } = self.routes[r];
                let room = || (self.capacity[(machine, t)] - self.load(machine, t, &changed)).max(0.0) / load;
                let is_in_use = changed[(r, t)] > 0.0 || item.routes.len() == 1;
                let change =
                    if missing > 0.0 && is_in_use { missing.min(room()) } else { missing.clamp(-changed[(r, t)], 0.0) };
                changed[(r, t)] += change;
                missing -= change;
            }
        }
        changed
    }

    pub fn decisions_of(&self, plan: &Plan) -> Matrix {
        let mut decisions = self.no_decisions();
        for (i, item) in self.items.iter().enumerate() {
            let mut put = |row: usize, quantities: &[f64]| {
                decisions.row_mut(row).iter_mut().zip(quantities).for_each(|(made, units)| *made = units / item.unit);
            };
            item.routes.clone().enumerate().for_each(|(route, r)| put(r, plan.quantities(i, route)));
            if self.network.is_some() {
                put(self.starts_of(i), &plan.production(i));
            }
        }
        decisions
    }

    /// The plan in the planner's units, for simulation only: rounding may put it a hair over capacity.
    pub fn exact_plan(&self, plant: &Plant, decisions: &Matrix) -> Plan {
        self.plan_by(plant, |i, row, t| decisions[(row, t)] * self.items[i].unit)
    }

    /// `quantity` is given an item, one of its rows of the decisions, and a period.
    pub(super) fn plan_by(&self, plant: &Plant, quantity: impl Fn(usize, usize, usize) -> f64) -> Plan {
        let mut plan = Plan::from_fn(plant, |i, route, t| quantity(i, self.items[i].routes.start + route, t));
        for i in (0..self.items.len()).filter(|_| self.network.is_some()) {
            (0..self.periods).for_each(|t| plan.set_start(i, t, quantity(i, self.starts_of(i), t)));
        }
        plan
    }

    /// The plan in the planner's units, without the digits and the runs that are only the solver's noise.
    pub fn plan(&self, plant: &Plant, decisions: &Matrix, engine: Engine) -> Plan {
        let mut plan = Plan::from_fn(plant, |i, route, t| {
            let (item, r) = (&self.items[i], self.items[i].routes.start + route);
            let size = self.most(r, t).min(if item.forecast[t] > 0.0 { item.forecast[t].min(1.0) } else { 1.0 });
            let made = decisions[(r, t)];
            if made > engine.dust() * size { round_to_digits(made * item.unit, engine.reliable_digits()) } else { 0.0 }
        });
        plan.fit_capacity(plant);
        plan
    }

    /// Scaled capacity prices as money per unit of capacity, for every machine of the plant.
    pub fn capacity_value(&self, plant: &Plant, prices: &Matrix) -> Vec<Vec<f64>> {
        let mut value = vec![vec![0.0; self.periods]; plant.machines.len()];
        for (m, machine) in self.machines.iter().enumerate() {
            let in_money = |price: &f64| round_to_digits(price * self.money / machine.unit, CAPACITY_VALUE_DIGITS);
            value[machine.index] = prices.row(m).iter().map(in_money).collect();
        }
        value
    }
}
