//! Lots, as whole variables.
//!
//! ```text
//! least lot * runs <= start <= most * runs,   start = multiple * count,   runs is 0 or 1, and count is whole
//! a machine that is set up loses that time, and one that is not makes none
//! arrival[t] <= demand[t..=k] * runs + stock[k]        (Barany, Van Roy and Wolsey's cuts)
//! ```

use super::rows::Formulation;
use crate::math::lp::{Row, Variable};
use crate::model::{Plan, Plant, Product, Unmet};

/// A count that can be higher than this is left to vary freely, and rounded afterwards.
const LARGEST_COUNT: f64 = 1e4;
/// Cuts that reach further than this many periods add more to each pivot than they save.
const PERIODS_WITH_CUTS: usize = 3;

/// The whole variables of a formulation.
#[derive(Default)]
pub(crate) struct Runs {
    /// Each with its value in a plan to start from.
    pub whole: Vec<(Variable, f64)>,
    /// By product and period: whether any is started, where that matters.
    is_started: Vec<Vec<Option<Variable>>>,
    /// Each with its product, its period, and the machine that it is set up on.
    setups: Vec<(Variable, usize, usize, usize)>,
}

/// By product and period: a start that some best plan does not exceed, if its customers take no more than `wanted` in
/// all. `surplus_may_pay` says whether any more could be worth having, and `limit` what a period could start at the most.
pub(crate) fn most_started_in_lots(
    plant: &Plant,
    wanted: impl Fn(usize) -> f64,
    surplus_may_pay: impl Fn(&Product) -> bool,
    limit: impl Fn(usize, usize) -> f64,
) -> Vec<Vec<f64>> {
    let mut most = vec![Vec::new(); plant.products.len()];
    let mut taken = vec![0.0; most.len()];
    for i in plant.bottom_up().into_iter().rev() {
        let product @ Product { sourcing, lots, .. } = &plant.products[i];
        let useful = if surplus_may_pay(product) {
            f64::INFINITY
        } else {
            lots.round_up((wanted(i) + taken[i]) / sourcing.yield_share)
        };
        let in_period = |t: usize| sourcing.lock_in(t).unwrap_or_else(|| limit(i, t).min(useful));
        most[i] = (0..plant.horizon()).map(in_period).collect();
        for component in &sourcing.components {
            taken[component.product] += component.quantity * most[i].iter().sum::<f64>();
        }
    }
    most
}

impl Formulation {
    /// Without their costs. `most` is finite, and by product and period.
    pub fn add_lots(&mut self, plant: &Plant, most: &[Vec<f64>], start: &Plan) -> Runs {
        let mut runs = Runs::default();
        for (i, product) in plant.products.iter().enumerate() {
            let planned = start.production(i);
            let mut is_started = Vec::new();
            for (t, &most) in most[i].iter().enumerate() {
                is_started.push(self.add_lot_rules(&mut runs, product, (i, t), most, planned[t]));
                if let Some(is_started) = is_started[t] {
                    self.add_setups(&mut runs, product, (i, t), most, is_started, |m| start.runs_on(plant, i, m, t));
                }
            }
            runs.is_started.push(is_started);
        }
        runs
    }

    fn add_whole(&mut self, runs: &mut Runs, most: f64, start: f64) -> Variable {
        let variable = self.lp.add_whole_variable(0.0, most);
        runs.whole.push((variable, start));
        variable
    }

    /// Returns the variable for whether any is started.
    fn add_lot_rules(
        &mut self,
        runs: &mut Runs,
        product @ Product { lots, .. }: &Product,
        (i, t): (usize, usize),
        most: f64,
        planned: f64,
    ) -> Option<Variable> {
        let start = Vec::from_iter(self.products[i].start(t, 1.0));
        let start_and = |variable, coefficient| start.iter().copied().chain([(variable, coefficient)]);
        if product.fixed_start(t).is_none() {
            start.iter().for_each(|(part, _)| self.lp.set_bounds(*part, 0.0..=most));
            if lots.multiple > 0.0 && most / lots.multiple <= LARGEST_COUNT {
                let count = self.add_whole(runs, (most / lots.multiple).ceil(), (planned / lots.multiple).round());
                self.lp.add_row(Row::equal(start_and(count, -lots.multiple), 0.0));
            }
        }
        if !lots.has_runs_to_choose() || most == 0.0 {
            return None;
        }
        let is_started = self.add_whole(runs, 1.0, f64::from(planned > 0.0));
        self.lp.add_row(Row::at_most(start_and(is_started, -most), 0.0));
        let at_least = start_and(is_started, -lots.least_lot()).map(|(variable, coefficient)| (variable, -coefficient));
        self.lp.add_row(Row::at_most(at_least, 0.0));
        Some(is_started)
    }

    fn add_setups(
        &mut self,
        runs: &mut Runs,
        product: &Product,
        (i, t): (usize, usize),
        most: f64,
        is_started: Variable,
        is_planned_on: impl Fn(usize) -> bool,
    ) {
        for &(machine, time) in &product.lots.setup_time {
            let mut is_set_up = is_started;
            if product.unavoidable_setups().all(|(other, _)| other != machine) {
                is_set_up = self.add_whole(runs, 1.0, f64::from(is_planned_on(machine)));
                let routes = product.routes.iter().zip(&self.products[i].made);
                for (_, made) in routes.filter(|(route, _)| route.machine == machine) {
                    self.lp.add_row(Row::at_most([(made[t], 1.0), (is_set_up, -most)], 0.0));
                }
            }
            self.capacity(machine, t).into_iter().for_each(|row| self.lp.add_term(row, is_set_up, time));
            runs.setups.push((is_set_up, i, t, machine));
        }
    }

    /// Their own costs, and those of the machines' time.
    pub fn charge_for_setups(&mut self, plant: &Plant, runs: &Runs) {
        for (product, is_started) in plant.products.iter().zip(&runs.is_started) {
            for (t, is_started) in is_started.iter().enumerate().filter_map(|(t, variable)| Some((t, (*variable)?))) {
                self.lp.add_profit(is_started, -product.lots.setup_cost_in(t));
            }
        }
        for &(is_set_up, i, t, machine) in &runs.setups {
            let time = plant.products[i].lots.setup_time_on(machine);
            self.lp.add_profit(is_set_up, -time * plant.machines[machine].cost[t]);
        }
    }

    /// For the forecast form. What a run brings is sold by any later period, or is still in stock then. Without these
    /// a sliver of a set-up would pay for a period's demand.
    pub fn add_lot_cuts(&mut self, plant: &Plant, runs: &Runs) {
        for ((product, rows), is_started) in plant.products.iter().zip(&self.products).zip(&runs.is_started) {
            if rows.has_users || product.unmet() == Unmet::Backordered {
                continue;
            }
            for (start, is_started) in is_started.iter().enumerate().filter_map(|(t, variable)| Some((t, (*variable)?)))
            {
                let mut demand = 0.0;
                for t in (start + product.sourcing.lead_time..plant.horizon()).take(PERIODS_WITH_CUTS) {
                    demand += product.forecast(t);
                    let kept = rows.safety_stock.get(t).into_iter().chain([&rows.stock[t]]).map(|stock| (*stock, -1.0));
                    let arrival = rows.start(start, product.sourcing.yield_share);
                    self.lp.add_row(Row::at_most(arrival.chain([(is_started, -demand)]).chain(kept), 0.0));
                }
            }
        }
    }
}
