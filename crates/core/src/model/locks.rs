//! What locked quantities need of the rest of the plant, by a small linear program over just that.

use super::plan::Plan;
use super::plant::Plant;
use super::sourcing::Sourcing;
use crate::math::lp::{LinearProgram, Row, Simplex, Variable};
use crate::math::round_to_digits;

/// Quantities are shares of all that the locks need of a product. A lock is met if it is within this share of itself,
const ROUNDING: f64 = 1e-9;
/// and a quantity below this is 0.
const DUST: f64 = 1e-13;
const MAGNIFICATION: f64 = 1e3;
/// Against a cost of 1 for each share started beyond the guide.
const COST_OF_GIVING_WAY: f64 = 1e4;
/// A component is called short only where no more capacity would bring it.
const COMPONENT_OVER_CAPACITY: f64 = 1e3;
/// Keeps the costs within what simplex can tell apart.
const HEAVIEST_LACK: f64 = 1e3;
/// Among equal plans this prefers the smallest.
const TIE_BREAK: f64 = 1e-3;
/// No more than 1 of anything is ever needed, and much more would upset the scaling.
const PLENTY: f64 = 2.0;
/// Of the amount that a message gives as missing.
const SHOWN_DIGITS: i32 = 4;

/// A lock that no plan can meet together with the others.
pub(crate) struct UnmetLock {
    pub product: usize,
    pub period: usize,
    pub lack: Lack,
    /// When that is short, and by how much.
    pub short_in: usize,
    pub missing: f64,
}

#[derive(Clone, Copy)]
pub(crate) enum Lack {
    Machine(usize),
    Component(usize),
}

/// What gives way if the locks cannot all be met.
#[derive(Clone, Copy, PartialEq)]
enum Elastic {
    Locks,
    Limits,
}

struct LockProgram<'a> {
    plant: &'a Plant,
    elastic: Elastic,
    lp: LinearProgram,
    /// By product: what is started to meet all locks, which is its unit here. Those with none are left out.
    needed: Vec<f64>,
    /// By product and period, up to the last lock.
    starts: Vec<Vec<Variable>>,
    /// By product, route and period.
    made: Vec<Vec<Vec<Variable>>>,
    /// Each with its period and its unit.
    lacks: Vec<(Lack, usize, Variable, f64)>,
}

impl Plant {
    /// Whether any quantity above 0 is locked.
    pub(crate) fn has_locked_starts(&self) -> bool {
        self.products.iter().flat_map(|product| product.sourcing.locked.iter().flatten()).any(|units| *units > 0.0)
    }

    /// The set-up time that locked starts surely take, by machine and period.
    fn setups_of_locks(&self) -> Vec<Vec<f64>> {
        let mut setups = vec![vec![0.0; self.horizon()]; self.machines.len()];
        for product in &self.products {
            for (t, _) in product.sourcing.locked.iter().enumerate().filter(|(_, lock)| **lock > Some(0.0)) {
                product.unavoidable_setups().for_each(|(machine, time)| setups[machine][t] += time);
            }
        }
        setups
    }

    /// A small feasible plan that meets the locks as far as any can, and lies within `guide` as far as it can.
    pub(crate) fn base_plan(&self, guide: Option<&Plan>) -> Plan {
        let solved = LockProgram::solve(self, Elastic::Locks, guide);
        solved.map_or_else(|| Plan::idle(self), |(program, values)| program.plan(&values))
    }

    /// The product and period of each lock that a plan breaks.
    pub(crate) fn broken_locks(&self, plan: &Plan) -> Vec<(usize, usize)> {
        let mut broken = Vec::new();
        for (i, product) in self.products.iter().enumerate().filter(|(_, own)| !own.sourcing.locked.is_empty()) {
            let differs =
                |(lock, start): (&Option<f64>, f64)| lock.is_some_and(|lock| (lock - start).abs() > ROUNDING * lock);
            let periods = product.sourcing.locked.iter().zip(plan.production(i)).map(differs).enumerate();
            broken.extend(periods.filter(|(_, differs)| *differs).map(|(t, _)| (i, t)));
        }
        broken
    }

    pub(crate) fn first_unmet_lock(&self) -> Option<UnmetLock> {
        let broken = self.has_locked_starts().then(|| self.broken_locks(&self.base_plan(None)))?;
        let (product, period) = broken.into_iter().min_by_key(|(_, period)| *period)?;
        let below = self.explode((0..self.products.len()).map(|i| f64::from(i == product)).collect());
        let is_needed = |lack: Lack| match lack {
            Lack::Component(i) => below[i] > 0.0 && i != product,
            Lack::Machine(m) => (self.products.iter().zip(&below))
                .any(|(own, below)| *below > 0.0 && own.routes.iter().any(|route| route.machine == m)),
        };
        let (program, values) = LockProgram::solve(self, Elastic::Limits, None)?;
        let lacks = program.lacks.iter().filter(|(_, _, slack, _)| slack.value_in(&values) > 0.0);
        let &(lack, short_in, slack, unit) =
            lacks.min_by_key(|(lack, t, ..)| (!is_needed(*lack), t.abs_diff(period)))?;
        let missing = round_to_digits(slack.value_in(&values) * unit, SHOWN_DIGITS);
        Some(UnmetLock { product, period, lack, short_in, missing })
    }
}

impl<'a> LockProgram<'a> {
    /// `None` if nothing is locked.
    fn solve(plant: &'a Plant, elastic: Elastic, guide: Option<&Plan>) -> Option<(Self, Vec<f64>)> {
        let sourcings = || plant.products.iter().map(|product| &product.sourcing);
        let is_start = |lock: &Option<f64>| lock.is_some_and(|units| units > 0.0);
        let periods = 1 + sourcings().filter_map(|own| own.locked.iter().rposition(is_start)).max()?;
        let locked = sourcings().map(|own| own.yield_share * own.locked.iter().flatten().sum::<f64>());
        let (lp, needed) = (LinearProgram::default(), plant.explode(locked.collect()));
        let mut program = Self { plant, elastic, lp, needed, starts: Vec::new(), made: Vec::new(), lacks: Vec::new() };
        for i in 0..plant.products.len() {
            program.add_starts(i, if program.needed[i] > 0.0 { periods } else { 0 }, guide);
        }
        program.add_stock_balances();
        program.add_capacity(periods);
        let values = Simplex::solve(&program.lp, MAGNIFICATION)?.values();
        Some((program, values.into_iter().map(|value| if value > DUST { value } else { 0.0 }).collect()))
    }

    /// A quantity that costs something beyond `guided`.
    fn add_quantity(&mut self, guided: Option<f64>) -> Variable {
        let cost = if self.elastic == Elastic::Locks { TIE_BREAK } else { 0.0 };
        let quantity = self.lp.add_variable(-cost, 0.0..=f64::INFINITY);
        if let Some(guided) = guided {
            let beyond = self.lp.add_variable(-1.0, 0.0..=f64::INFINITY);
            self.lp.add_row(Row::at_most([(quantity, 1.0), (beyond, -1.0)], guided.min(PLENTY)));
        }
        quantity
    }

    fn add_starts(&mut self, i: usize, periods: usize, guide: Option<&Plan>) {
        let (product, unit, guided) = (&self.plant.products[i], self.needed[i], guide.map(|plan| plan.production(i)));
        let start = |t: usize| match product.sourcing.lock_in(t).map(|lock| lock / unit) {
            Some(lock) if self.elastic == Elastic::Locks => {
                // Later locks give way first, so that one which could be met is not blamed for them.
                self.lp.add_variable(COST_OF_GIVING_WAY * (1.0 - TIE_BREAK * t as f64), 0.0..=lock)
            }
            Some(lock) => self.lp.add_variable(0.0, lock..=lock),
            None => self.add_quantity(guided.as_ref().map(|starts| starts[t] / unit)),
        };
        let (starts, mut made) = (Vec::from_iter((0..periods).map(start)), Vec::new());
        for step in product.steps() {
            if step.len() == 1 {
                made.push(starts.clone());
                continue;
            }
            for r in step.clone() {
                made.push(
                    (0..periods).map(|t| self.add_quantity(guide.map(|own| own.quantities(i, r)[t] / unit))).collect(),
                );
            }
            for (t, start) in starts.iter().enumerate() {
                self.lp.add_row(Row::equal(step.clone().map(|r| (made[r][t], 1.0)).chain([(*start, -1.0)]), 0.0));
            }
        }
        self.starts.push(starts);
        self.made.push(made);
    }

    fn add_lack(&mut self, lack: Lack, t: usize, unit: f64, cost: f64) -> Option<(Variable, f64)> {
        let slack = (self.elastic == Elastic::Limits).then(|| self.lp.add_variable(-cost, 0.0..=f64::INFINITY))?;
        self.lacks.push((lack, t, slack, unit));
        Some((slack, -1.0))
    }

    fn add_stock_balances(&mut self) {
        let (mut all_users, mut weights) = (self.plant.users(), vec![0.0; self.needed.len()]);
        for i in self.plant.bottom_up() {
            // A lack costs more than those of all its components, so that the deepest cause is the one named.
            let Sourcing { components, yield_share, .. } = &self.plant.products[i].sourcing;
            weights[i] =
                1.0 + components.iter().map(|own| weights[own.product]).sum::<f64>().min(HEAVIEST_LACK) / yield_share;
            let users = &mut all_users[i];
            users.retain(|user| self.needed[user.product] > 0.0);
            let (product, unit, mut carried) = (&self.plant.products[i], self.needed[i], None);
            for t in (0..self.starts[i].len()).filter(|_| !users.is_empty()) {
                let taken = users
                    .iter()
                    .map(|own| (self.starts[own.product][t], own.quantity * self.needed[own.product] / unit));
                let (mut terms, stock) = (Vec::from_iter(taken), self.lp.add_variable(0.0, 0.0..=f64::INFINITY));
                let start = t.checked_sub(product.sourcing.lead_time).map(|start| self.starts[i][start]);
                terms.extend(start.map(|start| (start, -product.sourcing.yield_share)));
                terms.extend(carried.replace(stock).map(|before| (before, -1.0)));
                // A later lack costs a little less, so that it is named for the period in which it is felt.
                let cost = COMPONENT_OVER_CAPACITY * weights[i] * (1.0 - TIE_BREAK * t as f64);
                terms.extend(self.add_lack(Lack::Component(i), t, unit, cost).into_iter().chain([(stock, 1.0)]));
                let given = product.sourcing.receipts_in(t) + if t == 0 { product.initial_stock.max(0.0) } else { 0.0 };
                self.lp.add_row(Row::equal(terms, (given / unit).min(PLENTY)));
            }
        }
    }

    fn add_capacity(&mut self, periods: usize) {
        let (mut loads, setups) = (vec![Vec::new(); self.plant.machines.len()], self.plant.setups_of_locks());
        for (i, product) in self.plant.products.iter().enumerate().filter(|(i, _)| self.needed[*i] > 0.0) {
            for (r, route) in product.routes.iter().enumerate() {
                loads[route.machine].push((i, r, route.usage * self.needed[i]));
            }
        }
        for (m, loads) in loads.iter().enumerate().filter(|(_, loads)| !loads.is_empty()) {
            let unit: f64 = loads.iter().map(|(.., load)| load).sum();
            for t in 0..periods {
                let mut terms = Vec::from_iter(loads.iter().map(|&(i, r, load)| (self.made[i][r][t], load / unit)));
                terms.extend(self.add_lack(Lack::Machine(m), t, unit, 1.0));
                // Locks can give way to no less than nothing.
                let least = if self.elastic == Elastic::Locks { 0.0 } else { f64::NEG_INFINITY };
                let room = (self.plant.machines[m].limit(t) - setups[m][t]) / unit;
                self.lp.add_row(Row::at_most(terms, room.clamp(least, PLENTY)).merged());
            }
        }
    }

    fn plan(&self, values: &[f64]) -> Plan {
        let mut plan = Plan::idle(self.plant);
        for (i, product) in self.plant.products.iter().enumerate() {
            for (t, start) in self.starts[i].iter().enumerate() {
                let found = start.value_in(values) * self.needed[i];
                let is_met = |lock: &f64| (lock - found).abs() <= ROUNDING * lock;
                let started = product.sourcing.lock_in(t).filter(is_met).unwrap_or(found);
                plan.set_start(i, t, started);
                for step in product.steps() {
                    let total: f64 = step.clone().map(|r| self.made[i][r][t].value_in(values)).sum();
                    for r in step.filter(|_| total > 0.0) {
                        plan.set_quantity(i, r, t, self.made[i][r][t].value_in(values) / total * started);
                    }
                }
            }
        }
        plan
    }
}
