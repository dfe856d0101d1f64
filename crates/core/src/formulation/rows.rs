//! The rows that every plan keeps, and what its starts and stock cost.
//!
//! ```text
//! Σ users' quantity * start[t] + what the form takes out - yield * start[t - lead] = receipts[t]     (balance)
//! Σ made[t] over a step's machines = start[t]
//! load - overtime <= capacity
//! ```
//!
//! A start is no variable of its own, but the sum over the step that has fewest machines. So a product with one step
//! has no row for it.

use crate::math::lp::{Constraint, LinearProgram, Row, Scale, Variable};
use crate::model::{Plant, Product};
use std::ops::RangeInclusive;

pub(super) const ANY: RangeInclusive<f64> = 0.0..=f64::INFINITY;
/// Added to the holding cost, as a share of a unit's worth: among equally good plans, this prefers least stock.
const TIE_BREAK: f64 = 1e-8;

#[derive(Clone)]
pub(crate) struct Formulation {
    pub lp: LinearProgram,
    pub(super) products: Vec<ProductRows>,
    /// By machine; `None` if no product uses it.
    pub(super) machines: Vec<Option<MachineRows>>,
}

/// Its lists are by period, and empty where its form has no such thing.
#[derive(Clone)]
pub(super) struct ProductRows {
    /// Of its units in stock.
    pub scale: Scale,
    pub has_users: bool,
    /// By route. Steps with one machine share their variables.
    pub made: Vec<Vec<Variable>>,
    /// They add up to its start.
    pub parts_of_start: Vec<Vec<Variable>>,
    pub balances: Vec<Constraint>,
    pub stock: Vec<Variable>,
    pub safety_stock: Vec<Variable>,
    pub sold: Vec<Variable>,
    pub backlog: Vec<Variable>,
    /// All that its customers have been offered so far.
    pub supply: Vec<Variable>,
}

/// Its lists are by period.
#[derive(Clone)]
pub(super) struct MachineRows {
    pub scale: Scale,
    pub capacities: Vec<Constraint>,
    pub overtime: Vec<Variable>,
}

impl ProductRows {
    /// Its start in a period, times a coefficient.
    pub fn start(&self, t: usize, coefficient: f64) -> impl Iterator<Item = (Variable, f64)> {
        self.parts_of_start.iter().map(move |part| (part[t], coefficient))
    }
}

impl Formulation {
    /// Without profits, locks, or anything that takes stock out but the starts. `scales` are by product.
    pub fn new(plant: &Plant, scales: &[Scale]) -> Self {
        let mut formulation = Self { lp: LinearProgram::default(), products: Vec::new(), machines: Vec::new() };
        for (product, scale) in plant.products.iter().zip(scales) {
            formulation.add_product(product, *scale, plant.horizon());
        }
        formulation.add_components(plant);
        formulation.add_machines(plant);
        formulation
    }

    /// With its locks, and the costs of its starts.
    pub fn with_costs(plant: &Plant, scales: &[Scale]) -> Self {
        let mut formulation = Self::new(plant, scales);
        formulation.fix_starts(plant);
        formulation.charge_for_starts(plant);
        formulation
    }

    fn add_product(&mut self, product: &Product, scale: Scale, periods: usize) {
        let pipeline = product.sourcing.pipeline();
        let start_scale = scale.times(1.0 / pipeline.yield_share);
        let mut series = || Vec::from_iter((0..periods).map(|_| self.lp.add_variable(start_scale, 0.0, ANY)));
        let fewest_machines = product.steps().min_by_key(|step| step.len()).unwrap_or(0..1);
        let parts_of_start = Vec::from_iter(fewest_machines.clone().map(|_| series()));
        let is_start = |step: &std::ops::Range<usize>| step.len() == 1 || *step == fewest_machines;
        let of_step = |step| if is_start(&step) { parts_of_start.clone() } else { step.map(|_| series()).collect() };
        let mut rows = ProductRows {
            scale,
            has_users: false,
            made: product.steps().flat_map(of_step).collect(),
            parts_of_start,
            balances: Vec::new(),
            stock: Vec::new(),
            safety_stock: Vec::new(),
            sold: Vec::new(),
            backlog: Vec::new(),
            supply: Vec::new(),
        };
        for t in 0..periods {
            for step in product.steps().filter(|step| !is_start(step)) {
                self.lp.add_row(Row::equal(step.map(|r| (rows.made[r][t], 1.0)).chain(rows.start(t, -1.0)), 0.0));
            }
            let arrival = pipeline.start_for(t).into_iter().flat_map(|start| rows.start(start, -pipeline.yield_share));
            let balance = self.lp.add_row(Row::equal(arrival, product.given_in(t)).worth(scale.worth));
            rows.balances.push(balance);
        }
        for &(route, t) in &product.closed_runs {
            self.lp.set_bounds(rows.made[route][t], 0.0..=0.0);
        }
        self.products.push(rows);
    }

    fn add_components(&mut self, plant: &Plant) {
        for (user, product) in plant.products.iter().enumerate() {
            for component in &product.sourcing.components {
                self.products[component.product].has_users = true;
                for (t, balance) in self.products[component.product].balances.iter().enumerate() {
                    let taken = self.products[user].start(t, component.quantity);
                    taken.for_each(|(part, quantity)| self.lp.add_term(*balance, part, quantity));
                }
            }
        }
    }

    fn add_machines(&mut self, plant: &Plant) {
        let mut routes_on = vec![Vec::new(); plant.machines.len()];
        for (product, rows) in plant.products.iter().zip(&self.products) {
            for (route, made) in product.routes.iter().zip(&rows.made) {
                let load = rows.scale.times(route.usage / product.sourcing.yield_share);
                routes_on[route.machine].push((made, route.usage, load));
            }
        }
        for (machine, routes) in plant.machines.iter().zip(routes_on) {
            let size = routes.iter().map(|(.., load)| load.size).sum::<f64>();
            let scale = Scale { size, worth: routes.iter().map(|(.., load)| load.money()).sum::<f64>() / size };
            let rows = (!routes.is_empty()).then(|| {
                let overtime = machine.overtime.iter().map(|most| self.lp.add_variable(scale, 0.0, 0.0..=*most));
                let overtime = Vec::from_iter(overtime);
                let capacity = |(t, capacity): (usize, &f64)| {
                    let loads = routes.iter().map(|(made, usage, _)| (made[t], *usage));
                    self.lp.add_row(Row::at_most(loads.chain(overtime.get(t).map(|more| (*more, -1.0))), *capacity))
                };
                MachineRows { scale, capacities: machine.capacity.iter().enumerate().map(capacity).collect(), overtime }
            });
            self.machines.push(rows);
        }
    }

    /// See [`Product::fixed_start`].
    pub fn fix_starts(&mut self, plant: &Plant) {
        for (product, rows) in plant.products.iter().zip(&self.products) {
            for (t, start) in (0..plant.horizon()).filter_map(|t| Some((t, product.fixed_start(t)?))) {
                if rows.parts_of_start.len() == 1 || start == 0.0 {
                    rows.parts_of_start.iter().for_each(|part| self.lp.set_bounds(part[t], start..=start));
                } else {
                    self.lp.add_row(Row::equal(rows.start(t, 1.0), start));
                }
            }
        }
    }

    fn charge_for_starts(&mut self, plant: &Plant) {
        for (product, rows) in plant.products.iter().zip(&self.products) {
            for t in 0..plant.horizon() {
                rows.start(t, -product.sourcing.unit_cost_in(t))
                    .for_each(|(part, cost)| self.lp.add_profit(part, cost));
                for (route, made) in product.routes.iter().zip(&rows.made) {
                    self.lp.add_profit(made[t], -route.usage * plant.machines[route.machine].cost[t]);
                }
            }
        }
        for (machine, rows) in plant.machines.iter().zip(&self.machines) {
            let overtime = rows.iter().flat_map(|rows| &rows.overtime).zip(&machine.overtime_cost);
            overtime.for_each(|(overtime, cost)| self.lp.add_profit(*overtime, -cost));
        }
    }

    /// Something that a product carries from each period to the next: `sign` is 1 for stock, and -1 for a debt of it.
    /// `level` gives each period's profit and bounds.
    pub(super) fn add_level(
        &mut self,
        product: usize,
        sign: f64,
        level: impl Fn(usize) -> (f64, RangeInclusive<f64>),
    ) -> Vec<Variable> {
        let ProductRows { scale, balances, .. } = &self.products[product];
        let add = |(t, balance): (usize, &Constraint)| {
            let (profit, bounds) = level(t);
            let variable = self.lp.add_variable(*scale, profit, bounds);
            self.lp.add_term(*balance, variable, sign);
            balances.get(t + 1).into_iter().for_each(|next| self.lp.add_term(*next, variable, -sign));
            variable
        };
        balances.iter().enumerate().map(add).collect()
    }

    /// At a cost for each period.
    pub(super) fn add_stock(&mut self, product: usize, holding: impl Fn(usize) -> f64) {
        let tie_break = self.tie_break(product);
        self.products[product].stock = self.add_level(product, 1.0, |t| (-holding(t) - tie_break, ANY));
    }

    pub(super) fn tie_break(&self, product: usize) -> f64 {
        TIE_BREAK * self.products[product].scale.worth
    }

    /// `None` if no product uses the machine.
    pub fn capacity(&self, machine: usize, t: usize) -> Option<Constraint> {
        self.machines[machine].as_ref().map(|rows| rows.capacities[t])
    }

    pub fn balance(&self, product: usize, t: usize) -> Constraint {
        self.products[product].balances[t]
    }
}
