//! Between the planner's units and the solvers'. Each product's mean demand and largest rate become 1, as does each
//! machine's largest load, so a change of units gives the same plan.

use super::problem::{Item, Overtime, ScaledMachine, ScaledProblem, ScaledRoute};
use crate::feasibility::base_plan;
use crate::math::{Matrix, round_to_digits, without_noise};
use crate::model::{Component, Opening, Plan, Plant, Product};
use crate::simulate::Economics;

/// For each period, in multiples of a product's largest rate: more than a unit can earn or save.
const PROHIBITIVE_COST: f64 = 4.0;
/// No engine's prices are better than this.
const CAPACITY_VALUE_DIGITS: i32 = 4;

fn per(values: &[f64], unit: f64) -> Vec<f64> {
    values.iter().map(|value| without_noise(value / unit)).collect()
}

fn first_positive(candidates: impl IntoIterator<Item = f64>) -> f64 {
    candidates.into_iter().find(|value| *value > 0.0).unwrap_or(1.0)
}

/// Each product's unit and price. A component's are those of what its users take, and of what they earn by it.
fn units_and_prices(plant: &Plant, wanted: &[f64]) -> Vec<(f64, f64)> {
    let periods = plant.horizon() as f64;
    let mut scales = vec![(0.0, 0.0); wanted.len()];
    let mut units_taken = vec![0.0; wanted.len()];
    let mut money_earned = vec![0.0; wanted.len()];
    for i in plant.bottom_up().into_iter().rev() {
        let product @ Product { sourcing, .. } = &plant.products[i];
        let locked = sourcing.yield_share * sourcing.locked_in_all() / periods;
        let unit = first_positive([wanted[i] / periods + units_taken[i], locked, product.initial_stock]);
        let price = first_positive([product.largest_rate().max(money_earned[i] / unit)]);
        for component in &sourcing.components {
            units_taken[component.product] += component.quantity * unit / sourcing.yield_share;
            money_earned[component.product] += unit * price / sourcing.components.len() as f64;
        }
        scales[i] = (unit, price);
    }
    scales
}

/// What depends on the rest of the plant, or on its opening, is left empty.
fn item(product: &Product, first_route: usize, wanted: f64, (unit, price): (f64, f64)) -> Item {
    let periods = product.margin.len();
    let forecast: Vec<f64> = (0..periods).map(|t| product.forecast(t)).collect();
    let salvage = without_noise(product.end_value / price);
    let mut holding = per(&product.holding, price);
    holding[periods - 1] -= salvage;
    let economics = Economics {
        margin: per(&product.margin, price),
        holding,
        backorder: product.backorder.as_ref().filter(|_| wanted > 0.0).map(|cost| per(cost, price)),
        opening: 0.0,
        service_bonus: 0.0,
        backlog_probability: Vec::new(),
    };
    Item {
        economics,
        forecast: per(&forecast, unit),
        routes: first_route..first_route + product.routes.len().max(1),
        first_step: first_route..first_route + product.steps().next().map_or(1, |step| step.len()),
        lead_time: product.sourcing.lead_time,
        receipts: Vec::new(),
        fixed_starts: Vec::new(),
        users: Vec::new(),
        unit,
        start_unit: unit / product.sourcing.yield_share,
        price,
        weight: 0.0,
        potential: 0.0,
        is_concave: product.first_convex_period().is_none(),
        has_salvage: salvage > 0.0,
    }
}

/// By period. `route` is one of the product's own, or `None` for buying it.
fn route_cost(plant: &Plant, product: &Product, item: &Item, route: Option<usize>) -> Vec<f64> {
    let cost = |t: usize| {
        let stated = route.map(|r| product.routes[r]);
        let running = stated.map_or(0.0, |route| route.usage * plant.machines[route.machine].cost[t]);
        let unit_cost = if stated.is_none_or(|route| route.step == 0) { product.sourcing.unit_cost_in(t) } else { 0.0 };
        let is_open = route.is_none_or(|r| product.is_open(r, t));
        without_noise((running + unit_cost) / product.sourcing.yield_share / item.price)
            + if is_open { 0.0 } else { PROHIBITIVE_COST * plant.horizon() as f64 }
    };
    (0..plant.horizon()).map(cost).collect()
}

fn items(plant: &Plant) -> Vec<Item> {
    let wanted =
        |product: &Product| product.expected_demand(plant.horizon()) + product.opening_inventory::<f64>().backlog;
    let wanted = Vec::from_iter(plant.products.iter().map(wanted));
    let mut items = Vec::<Item>::new();
    for ((product, wanted), scale) in plant.products.iter().zip(&wanted).zip(units_and_prices(plant, &wanted)) {
        items.push(item(product, items.last().map_or(0, |last| last.routes.end), *wanted, scale));
    }
    for (i, users) in plant.users().into_iter().enumerate() {
        let scaled = |user: Component| Component {
            quantity: user.quantity * items[user.product].start_unit / items[i].unit,
            ..user
        };
        items[i].users = users.into_iter().map(scaled).collect();
    }
    items
}

/// Loads are still in the planner's units, and machines have no overtime yet.
fn routes_and_machines(plant: &Plant, items: &[Item]) -> (Vec<ScaledRoute>, Vec<ScaledMachine>) {
    let mut routes = Vec::new();
    let mut machines = Vec::<ScaledMachine>::new();
    let mut position = vec![None; plant.machines.len()];
    for route in plant.products.iter().flat_map(|product| &product.routes) {
        position[route.machine].get_or_insert_with(|| {
            machines.push(ScaledMachine { index: route.machine, routes: Vec::new(), unit: 0.0, overtime: Vec::new() });
            machines.len() - 1
        });
    }
    for (i, (product, item)) in plant.products.iter().zip(items).enumerate() {
        for (r, route) in product.routes.iter().enumerate() {
            let machine = position[route.machine].expect("it has just been placed");
            let load = route.usage * item.start_unit;
            machines[machine].routes.push(routes.len());
            machines[machine].unit = machines[machine].unit.max(load);
            routes.push(ScaledRoute { item: i, machine, load, cost: route_cost(plant, product, item, Some(r)) });
        }
        if product.is_bought() {
            let cost = route_cost(plant, product, item, None);
            routes.push(ScaledRoute { item: i, machine: machines.len(), load: 0.0, cost });
        }
    }
    (routes, machines)
}

impl ScaledProblem {
    pub fn new(plant: &Plant) -> Self {
        let periods = plant.horizon();
        let items = items(plant);
        let money = items.iter().map(|item| item.unit * item.price).fold(0.0, f64::max);
        let (mut routes, mut machines) = routes_and_machines(plant, &items);
        for machine in &mut machines {
            let (stated, unit) = (&plant.machines[machine.index], machine.unit);
            machine.routes.iter().for_each(|&r| routes[r].load = without_noise(routes[r].load / unit));
            let overtime = per(&stated.overtime, unit).into_iter().zip(per(&stated.overtime_cost, money / unit));
            machine.overtime = overtime.map(|(most, cost)| Overtime { most, cost }).collect();
        }
        let capacity = Matrix::from_fn(machines.len() + 1, periods, |m, t| {
            machines
                .get(m)
                .map_or(1.0, |machine| without_noise(plant.machines[machine.index].capacity[t] / machine.unit))
        });
        let mut problem = Self {
            plant: plant.clone(),
            base: Plan::idle(plant),
            has_stages: plant.has_stages(),
            is_coupled: plant.is_coupled(),
            periods,
            items,
            routes,
            machines,
            capacity,
            money,
        };
        problem.take_what_is_given();
        for i in 0..problem.items.len() {
            let potential = problem.potential(&problem.items[i]);
            let item = &mut problem.items[i];
            (item.potential, item.weight) = (potential, without_noise(item.unit * item.price / money));
        }
        problem
    }

    /// Reads the plant's opening stock, receipts and locks.
    fn take_what_is_given(&mut self) {
        if self.plant.has_locked_starts() {
            self.base = base_plan(&self.plant, None);
            for (i, t) in self.plant.broken_locks(&self.base) {
                self.plant.products[i].sourcing.locked[t] = Some(self.base.production(i)[t]);
            }
        }
        for (item, product) in self.items.iter_mut().zip(&self.plant.products) {
            item.economics.opening = without_noise(product.initial_stock / item.unit);
            item.receipts = per(&product.sourcing.receipts, item.unit);
            let fixed = (0..self.periods).map(|t| product.fixed_start(t).map(|start| start / item.start_unit));
            item.fixed_starts = if fixed.clone().any(|start| start.is_some()) { fixed.collect() } else { Vec::new() };
            self.has_stages |= !item.receipts.is_empty();
        }
    }

    fn potential(&self, item: &Item) -> f64 {
        let given = item.economics.opening_inventory().stock + item.receipts.iter().sum::<f64>();
        let most = |t| item.first_step.clone().map(|route| self.most(route, t)).sum::<f64>() + given;
        (0..self.periods).map(|t| item.economics.margin[t] * item.forecast[t].min(most(t))).sum()
    }

    pub fn set_opening(&mut self, opening: &Opening) {
        opening.apply_to(&mut self.plant);
        self.take_what_is_given();
    }

    /// By machine and period, in the problem's units.
    pub(super) fn set_capacity(&mut self, capacity: Matrix) {
        for (m, machine) in self.machines.iter().enumerate() {
            self.plant.machines[machine.index].capacity =
                capacity.row(m).iter().map(|room| room * machine.unit).collect();
        }
        self.capacity = capacity;
    }

    /// Decisions that make up, as early as they can, for the opening positions' change to these. Not for stages.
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
        for (i, (item, product)) in self.items.iter().zip(&self.plant.products).enumerate() {
            let mut put = |row: usize, quantities: &[f64]| {
                decisions
                    .row_mut(row)
                    .iter_mut()
                    .zip(quantities)
                    .for_each(|(made, units)| *made = units / item.start_unit);
            };
            if product.is_bought() {
                put(item.routes.start, &plan.production(i));
            } else {
                item.routes.clone().enumerate().for_each(|(route, r)| put(r, plan.quantities(i, route)));
            }
        }
        decisions
    }

    /// The plan in the planner's units, for simulation only: rounding may put it a hair over capacity.
    pub fn exact_plan(&self, decisions: &Matrix) -> Plan {
        self.plan_by(|r, t| decisions[(r, t)] * self.items[self.routes[r].item].start_unit)
    }

    /// `quantity` is given a route and a period.
    pub(super) fn plan_by(&self, mut quantity: impl FnMut(usize, usize) -> f64) -> Plan {
        let mut plan = Plan::from_fn(&self.plant, |i, route, t| quantity(self.items[i].routes.start + route, t));
        for (i, item) in self.items.iter().enumerate().filter(|(i, _)| !self.plant.products[*i].has_one_step()) {
            (0..self.periods).for_each(|t| plan.set_start(i, t, item.first_step.clone().map(|r| quantity(r, t)).sum()));
        }
        plan
    }

    /// Scaled capacity prices as money per unit of capacity, for every machine of the plant.
    pub fn capacity_value(&self, prices: &Matrix) -> Vec<Vec<f64>> {
        let mut value = vec![vec![0.0; self.periods]; self.plant.machines.len()];
        for (m, machine) in self.machines.iter().enumerate() {
            let in_money = |price: &f64| round_to_digits(price * self.money / machine.unit, CAPACITY_VALUE_DIGITS);
            value[machine.index] = prices.row(m).iter().map(in_money).collect();
        }
        value
    }
}
