//! DET: the best plan if demand were exactly the forecast.

mod primal_dual;
mod program;
mod simplex;

pub(super) use program::SoftTargets;

use super::problem::Problem;
use super::{Engine, Method, Solution, Status, Work, progress_toward};
use crate::model::Plant;
use primal_dual::PrimalDual;
use program::Program;
use std::sync::Arc;

/// Simplex time grows with the square of the size; past this the primal-dual method is quicker.
pub(crate) fn is_quick_for_simplex(product_periods: usize) -> bool {
    product_periods <= 700
}

/// Far tighter than the gain that planning for uncertainty is judged by, so that the baseline stays fair.
const TOLERANCE: f64 = 1e-4;
const MAX_ITERATIONS: usize = 100_000;

/// The linear program being solved, by simplex or else by the primal-dual method.
pub(super) struct Search {
    program: Program,
    targets: Option<SoftTargets>,
    first_order: Option<PrimalDual>,
    pub decisions: Vec<f64>,
    value: f64,
    bound: f64,
}

impl Search {
    pub fn new(problem: &Problem, targets: Option<SoftTargets>) -> Self {
        let (program, decisions) = (Program::new(problem, targets.as_ref()), problem.just_in_time());
        let value = forecast_profit(problem, &decisions, targets.as_ref());
        Self { program, targets, first_order: None, decisions, value, bound: f64::INFINITY }
    }

    pub fn finish(mut self, problem: &Problem) -> Self {
        while self.step(problem).is_none() {}
        self
    }

    fn step(&mut self, problem: &Problem) -> Option<Status> {
        let solved = if problem.is_concave() { Status::Converged } else { Status::NotConcave };
        if self.first_order.is_none()
            && is_quick_for_simplex(problem.items.len() * problem.periods)
            && let Some(values) = simplex::solve(&self.program)
        {
            self.decisions = self.program.decisions(problem, &values);
            self.value = forecast_profit(problem, &self.decisions, self.targets.as_ref());
            self.bound = self.program.objective(&values).max(self.value);
            return Some(solved);
        }
        let search = self.first_order.get_or_insert_with(|| PrimalDual::new(&self.program));
        search.run_round(&self.program);
        self.bound = self.bound.min(self.program.bound(&search.settled.prices));
        let mut decisions = self.program.decisions(problem, &search.settled.values);
        if self.targets.is_none() {
            trim_surplus(problem, &mut decisions);
        }
        let value = forecast_profit(problem, &decisions, self.targets.as_ref());
        if value > self.value {
            (self.value, self.decisions) = (value, decisions);
        }
        // A program that may hold sales back has an optimum that no simulated plan reaches.
        let holds_back = !problem.is_concave() || self.targets.is_some();
        let reached = if holds_back { self.program.objective(&search.settled.values) } else { self.value };
        let settled = !holds_back || (self.value - value).abs() <= TOLERANCE * problem.scale(value);
        if settled && (self.bound - reached).abs() <= TOLERANCE * problem.scale(self.value) {
            return Some(solved);
        }
        (search.iterations >= MAX_ITERATIONS).then_some(Status::StepLimit)
    }
}

/// The program's objective for a plan, by running it against the forecast.
fn forecast_profit(problem: &Problem, decisions: &[f64], targets: Option<&SoftTargets>) -> f64 {
    let mut production = vec![0.0; problem.periods];
    let item_profit = |i: usize| {
        let item = &problem.items[i];
        let terms = &item.terms;
        problem.production(i, decisions, &mut production);
        let mut profit = terms.order_book(&item.forecast) - problem.machine_cost(i, decisions);
        let mut position = terms.stock;
        for t in 0..problem.periods {
            position += production[t] - item.forecast[t];
            let (stock, short) = (position.max(0.0), (-position).max(0.0));
            profit += targets.map_or(0.0, |targets| targets.reward[i][t] * stock.min(targets.level[i][t]));
            profit -= terms.surplus_cost(t) * stock;
            if terms.backorder.is_some() {
                profit -= terms.waiting_cost(t) * short;
            } else {
                profit -= terms.margin[t] * short;
                position = stock;
            }
        }
        item.weight * profit
    };
    (0..problem.items.len()).map(item_profit).sum()
}

/// Takes out what the forecast would leave unsold. Where stock is free to hold, an unfinished solve keeps some.
fn trim_surplus(problem: &Problem, decisions: &mut [f64]) {
    let mut production = vec![0.0; problem.periods];
    for (i, item) in problem.items.iter().enumerate().filter(|(_, item)| item.terms.end_value <= 0.0) {
        problem.production(i, decisions, &mut production);
        let (mut to_come, mut position) = (item.forecast.iter().sum::<f64>(), item.terms.stock);
        for t in 0..problem.periods {
            let useful = (to_come - position).clamp(0.0, production[t]);
            if useful < production[t] {
                item.routes.clone().for_each(|route| decisions[route * problem.periods + t] *= useful / production[t]);
            }
            position += useful - item.forecast[t];
            if item.terms.backorder.is_none() {
                position = position.max(0.0);
            }
            to_come -= item.forecast[t];
        }
    }
}

/// The most that any plan could earn if the plant's forecast were known to be its demand.
pub(crate) fn perfect_information(plant: &Plant) -> f64 {
    let problem = Problem::new(plant);
    Search::new(&problem, None).finish(&problem).bound * problem.money
}

pub(super) struct Det {
    plant: Arc<Plant>,
    problem: Problem,
    search: Search,
}

impl Det {
    pub fn new(plant: Arc<Plant>, safety: Option<crate::SafetyRule>) -> Self {
        let problem = Problem::new(&plant);
        let targets = safety.map(|rule| super::safety::targets(&plant, &problem, rule));
        Self { search: Search::new(&problem, targets), plant, problem }
    }
}

impl Work for Det {
    fn step(&mut self) -> Option<Status> {
        self.search.step(&self.problem)
    }

    fn solution(&self, method: Method, status: Status) -> Solution {
        let (problem, search) = (&self.problem, &self.search);
        let plan = problem.plan(&self.plant, &search.decisions, if search.first_order.is_some() { 6 } else { 9 });
        let is_proven = problem.is_concave() && search.bound.is_finite() && search.targets.is_none();
        Solution {
            engine: Some(if search.first_order.is_some() { Engine::PrimalDual } else { Engine::Simplex }),
            fitted_profit: forecast_profit(problem, &search.decisions, None) * problem.money,
            bound: is_proven.then(|| search.bound.max(search.value) * problem.money),
            steps: search.first_order.as_ref().map_or(1, |search| search.iterations),
            scale: problem.scale(search.value) * problem.money,
            ..Solution::unsolved(method, plan, status)
        }
    }

    fn progress(&self) -> f64 {
        progress_toward((self.search.bound - self.search.value) / self.problem.scale(self.search.value), TOLERANCE)
    }
}
