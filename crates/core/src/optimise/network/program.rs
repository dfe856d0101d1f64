//! The rows of a plant with stages, and the linear part of its profit.
//!
//! ```text
//! sold[t] + stock[t] - stock[t-1] + Σ users' quantity * start[t] - yield * start[t - lead] = receipts[t]
//! Σ made[t] over a step's machines = start[t]
//! load - overtime <= capacity
//! backlog[t] - backlog[t-1] + sold[t] = forecast[t]          (where customers wait; otherwise sold <= forecast)
//! ```
//!
//! For an item whose demand is sampled, `sold` is what its customers are offered. That has no profit here: the engine
//! supplies its gradient.

use crate::math::Matrix;
use crate::math::lp::{Constraint, LinearProgram, Row, Variable};
use crate::model::{Component, Plan, Plant, Unmet};
use crate::optimise::problem::{Network, ScaledProblem, StockTargets};

/// Added to the holding cost: among equally good plans, this prefers the one with least stock.
const TIE_BREAK: f64 = 1e-8;
/// Fitting the locks' needs to the latest plan takes a linear program, so it is done each time that the repairs have
/// grown by this factor.
const REBASING_GROWTH: f64 = 1.4;
const ANY: f64 = f64::INFINITY;

pub(crate) struct NetworkProgram {
    pub lp: LinearProgram,
    /// By row of the decisions, and period. A step with one machine has the variables of its starts.
    decisions: Vec<Vec<Variable>>,
    pub(super) items: Vec<ItemRows>,
    /// By machine: its rows by period, and the length that they were divided by.
    pub(super) capacities: Vec<(Vec<Constraint>, f64)>,
    /// What the locks need, fitted to a recent plan.
    base: Plan,
    repairs: usize,
    rebased_at: usize,
}

pub(super) fn network(problem: &ScaledProblem) -> &Network {
    problem.network.as_ref().expect("this program is chosen only for plants with stages")
}

pub(super) struct ItemRows {
    /// As in DET's program for one stage: its quantities are multiplied by this, and so are its prices.
    pub stretch: f64,
    pub users: Vec<Component>,
    /// By period; empty unless its demand is sampled.
    pub offered: Vec<Variable>,
    /// By period.
    pub balances: Vec<Constraint>,
}

impl NetworkProgram {
    /// With every item's demand as its forecast.
    pub fn for_forecast(problem: &ScaledProblem, targets: Option<&StockTargets>) -> Self {
        Self::new(problem, targets, |_| false)
    }

    pub(super) fn new(
        problem: &ScaledProblem,
        targets: Option<&StockTargets>,
        is_sampled: impl Fn(usize) -> bool,
    ) -> Self {
        let Network { plant, base } = network(problem);
        let rows = |(i, users): (usize, _)| ItemRows {
            stretch: problem.items[i].weight.sqrt(),
            users,
            offered: Vec::new(),
            balances: Vec::new(),
        };
        let mut program = Self {
            lp: LinearProgram::default(),
            decisions: vec![Vec::new(); problem.starts_of(problem.items.len())],
            items: plant.users().into_iter().enumerate().map(rows).collect(),
            capacities: Vec::new(),
            base: base.clone(),
            repairs: 0,
            rebased_at: 0,
        };
        (0..problem.items.len()).for_each(|i| program.add_starts(problem, plant, i));
        for i in 0..problem.items.len() {
            let sold = program.add_sales(problem, i, is_sampled(i));
            program.add_stock_balances(problem, plant, i, &sold, targets);
        }
        program.add_capacity(problem, plant);
        program
    }

    fn add_variable(&mut self, item: usize, profit: f64, most: f64) -> Variable {
        self.lp.add_variable(profit * self.items[item].stretch, 0.0..=most * self.items[item].stretch)
    }

    fn add_starts(&mut self, problem: &ScaledProblem, plant: &Plant, i: usize) {
        let (item, product, stretch) = (&problem.items[i], &plant.products[i], self.items[i].stretch);
        let steps = product.steps().map(|step| item.routes.start + step.start..item.routes.start + step.end);
        let (single, shared): (Vec<_>, Vec<_>) = steps.partition(|step| step.len() == 1);
        for t in 0..problem.periods {
            let machine_cost: f64 = single.iter().map(|step| problem.routes[step.start].cost[t]).sum();
            let profit = -(product.sourcing.unit_cost_in(t) / item.price + machine_cost) * stretch;
            let bounds = match fixed_start(problem, plant, i, t) {
                Some(start) => start * stretch..=start * stretch,
                None => 0.0..=ANY,
            };
            let start = self.lp.add_variable(profit, bounds);
            self.decisions[problem.starts_of(i)].push(start);
            single.iter().for_each(|step| self.decisions[step.start].push(start));
            for step in &shared {
                for r in step.clone() {
                    let made = self.add_variable(i, -problem.routes[r].cost[t], ANY);
                    self.decisions[r].push(made);
                }
                self.lp
                    .add_row(Row::equal(step.clone().map(|r| (self.decisions[r][t], -1.0)).chain([(start, 1.0)]), 0.0));
            }
        }
    }

    /// By period.
    fn add_sales(&mut self, problem: &ScaledProblem, i: usize, is_sampled: bool) -> Vec<Option<Variable>> {
        let (economics, forecast, periods) =
            (&problem.items[i].economics, &problem.items[i].forecast, 0..problem.periods);
        if is_sampled {
            self.items[i].offered = periods.map(|_| self.add_variable(i, 0.0, ANY)).collect();
            return self.items[i].offered.iter().copied().map(Some).collect();
        }
        if economics.unmet() == Unmet::Lost {
            return periods
                .map(|t| (forecast[t] > 0.0).then(|| self.add_variable(i, economics.margin[t], forecast[t])))
                .collect();
        }
        let mut carried = None;
        let sales = |t: usize| {
            let sold = self.add_variable(i, economics.margin[t], ANY);
            let backlog = self.add_variable(i, -economics.rates(t).backorder, ANY);
            let before = carried.replace(backlog).map(|before| (before, -1.0));
            let ordered = forecast[t] + if t == 0 { economics.opening_inventory().backlog } else { 0.0 };
            self.lp.add_row(Row::equal(
                [(sold, 1.0), (backlog, 1.0)].into_iter().chain(before),
                ordered * self.items[i].stretch,
            ));
            Some(sold)
        };
        periods.map(sales).collect()
    }

    fn add_stock_balances(
        &mut self,
        problem: &ScaledProblem,
        plant: &Plant,
        i: usize,
        sold: &[Option<Variable>],
        targets: Option<&StockTargets>,
    ) {
        let (item, sourcing) = (&problem.items[i], &plant.products[i].sourcing);
        let mut carried: Vec<Variable> = Vec::new();
        for (t, sold) in sold.iter().enumerate() {
            let mut terms = Vec::from_iter(carried.drain(..).map(|before| (before, -1.0)));
            let start = t.checked_sub(sourcing.lead_time).map(|start| self.decisions[problem.starts_of(i)][start]);
            terms.extend(start.map(|start| (start, -sourcing.yield_share)));
            for user in &self.items[i].users {
                let size = |item: usize| problem.items[item].unit / self.items[item].stretch;
                terms.push((
                    self.decisions[problem.starts_of(user.product)][t],
                    user.quantity * size(user.product) / size(i),
                ));
            }
            let holding = item.economics.holding[t] + TIE_BREAK;
            if self.items[i].keeps_stock() {
                carried.push(self.add_variable(i, -holding, ANY));
            }
            if let Some(StockTargets { level, reward }) = targets.filter(|targets| targets.level[(i, t)] > 0.0) {
                carried.push(self.add_variable(i, reward[(i, t)] - holding, level[(i, t)]));
            }
            terms.extend(carried.iter().chain(sold).map(|variable| (*variable, 1.0)));
            let balance = self.lp.add_row(Row::equal(terms, given(problem, plant, i, t) * self.items[i].stretch));
            self.items[i].balances.push(balance);
        }
    }

    /// Each row is scaled to length 1.
    fn add_capacity(&mut self, problem: &ScaledProblem, plant: &Plant) {
        let load = |r: usize| problem.routes[r].load / self.items[problem.routes[r].item].stretch;
        for (m, machine) in problem.machines.iter().enumerate() {
            let length = machine.routes.iter().map(|&r| load(r) * load(r)).sum::<f64>().sqrt();
            let row = |t: usize| {
                let mut terms =
                    Vec::from_iter(machine.routes.iter().map(|&r| (self.decisions[r][t], load(r) / length)));
                let (most, cost) = overtime(problem, plant, m, t);
                terms.extend((most > 0.0).then(|| (self.lp.add_variable(-cost * length, 0.0..=most / length), -1.0)));
                self.lp.add_row(Row::at_most(terms, problem.capacity[(m, t)] / length).merged())
            };
            let rows = (0..problem.periods).map(row).collect();
            self.capacities.push((rows, length));
        }
    }

    /// Feasible ones, from values of the program's variables that need only be nearly so.
    pub fn decisions(&mut self, problem: &ScaledProblem, values: &[f64]) -> Matrix {
        let plant = &network(problem).plant;
        let rough = problem.plan_by(plant, |i, row, t| {
            self.decisions[row][t].value_in(values).max(0.0) / self.items[i].stretch * problem.items[i].unit
        });
        self.repairs += 1;
        if plant.has_locked_starts() && self.repairs as f64 >= REBASING_GROWTH * self.rebased_at as f64 {
            (self.base, self.rebased_at) = (plant.base_plan(Some(&rough)), self.repairs);
        }
        problem.decisions_of(&rough.repaired(plant, &self.base))
    }
}

impl ItemRows {
    /// A sampled item's other stock is with its customers, and in the kernel.
    pub fn keeps_stock(&self) -> bool {
        self.offered.is_empty() || !self.users.is_empty()
    }
}

/// In the item's units: a lock, or 0 for a start that would neither arrive nor use anything up.
pub(super) fn fixed_start(problem: &ScaledProblem, plant: &Plant, item: usize, t: usize) -> Option<f64> {
    let sourcing = &plant.products[item].sourcing;
    let is_pointless = t + sourcing.lead_time >= problem.periods && sourcing.components.is_empty();
    sourcing.lock_in(t).map(|lock| lock / problem.items[item].unit).or(is_pointless.then_some(0.0))
}

/// In the item's units: receipts, and opening stock.
pub(super) fn given(problem: &ScaledProblem, plant: &Plant, item: usize, t: usize) -> f64 {
    let opening = if t == 0 { problem.items[item].economics.opening_inventory().stock } else { 0.0 };
    opening + plant.products[item].sourcing.receipts_in(t) / problem.items[item].unit
}

/// In the problem's units: how much there is, and what a unit of it costs.
pub(super) fn overtime(problem: &ScaledProblem, plant: &Plant, machine: usize, t: usize) -> (f64, f64) {
    let (unit, stated) = (problem.machines[machine].unit, &plant.machines[problem.machines[machine].index]);
    stated.overtime.get(t).map_or((0.0, 0.0), |most| (most / unit, stated.overtime_cost[t] * unit / problem.money))
}

pub(super) fn capacity_prices(program: &NetworkProgram, periods: usize, price: impl Fn(Constraint) -> f64) -> Matrix {
    Matrix::from_fn(program.capacities.len(), periods, |m, t| {
        price(program.capacities[m].0[t]) / program.capacities[m].1
    })
}
