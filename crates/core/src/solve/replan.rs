//! Solving one plant again and again from different opening stocks, as a rolling horizon does.

use super::det::Search;
use super::fitting::{Fitting, Goal};
use super::gradient::{Gradient, Promises};
use super::problem::Problem;
use super::{Engine, Method, safety, sbo};
use crate::math::Purpose;
use crate::model::Plan;
use crate::model::{Plant, SafetyRule};

pub(crate) struct Replanner<'a> {
    plant: &'a Plant,
    work: Work,
}

enum Work {
    Linear(Problem, Option<SafetyRule>),
    /// Always the gradient engine: it shares one sample between solves and starts where the last plan left off.
    Sampled(Fitting, Box<Gradient>),
    Fixed,
}

/// Errors from the sample average out over runs, since each batch draws its own.
const PATHS: usize = 128;

impl<'a> Replanner<'a> {
    /// `round` picks the sample; `safety` is the rule that the first plan was tuned to.
    pub fn new(plant: &'a Plant, method: Method, safety: Option<SafetyRule>, round: usize) -> Self {
        let sampled = |plant: &Plant| {
            let fitting = Fitting::new(plant, Problem::new(plant), Purpose::Fit(round), PATHS);
            let tolerance = plant.options.tolerance.unwrap_or(if method == Method::Dis { 1e-3 } else { 5e-4 });
            let goal = Goal { tolerance, max_steps: sbo::goal(plant, method, Engine::Gradient).max_steps.min(2000) };
            let promises = (method == Method::Target).then(|| Promises::new(plant, &fitting.problem));
            let engine = Gradient::new(&fitting, fitting.problem.just_in_time(), goal, promises);
            Work::Sampled(fitting, Box::new(engine))
        };
        let work = match method {
            Method::Det | Method::Safety => Work::Linear(Problem::new(plant), safety),
            Method::Sbo | Method::Target => sampled(plant),
            Method::Dis => sampled(&plant.with_three_points()),
            Method::Own => Work::Fixed,
        };
        Self { plant, work }
    }

    /// `stocks` has an entry for each product; `earlier` is the last plan, from this period on.
    pub fn replan(&mut self, stocks: &[f64], earlier: Plan) -> Plan {
        let restock =
            |problem: &mut Problem| stocks.iter().enumerate().for_each(|(item, stock)| problem.set_stock(item, *stock));
        match &mut self.work {
            Work::Linear(problem, rule) => {
                restock(problem);
                let targets = rule.map(|rule| safety::targets(self.plant, problem, rule));
                problem.exact_plan(self.plant, &Search::new(problem, targets).finish(problem).decisions)
            }
            Work::Sampled(fitting, engine) => {
                restock(&mut fitting.problem);
                engine.restart(fitting.problem.decisions_of(&earlier));
                engine.finish(fitting);
                fitting.problem.exact_plan(self.plant, &engine.best)
            }
            Work::Fixed => earlier,
        }
    }
}
