//! What planners usually do: plan to the forecast, plus safety stock. Unless a rule is given, the best one is found.

use super::det::ToForecast;
use super::monitor::Monitor;
use super::planner::{Planner, Replanner, Replanning, Search};
use crate::math::{Purpose, normal_cdf, round_to_digits};
use crate::model::{Engine, Method, Plant, SafetyRule, Solution, Status};
use crate::optimise::DemandModel;
use std::sync::Arc;

/// Safety factors, in standard deviations, to try first. The best is then refined by halving the spacing.
const FIRST_FACTORS: [f64; 5] = [0.0, 0.8, 1.6, 2.4, 3.2];
/// To a spacing of 0.1, within which profit hardly changes.
const REFINEMENTS: usize = 3;
const TRIALS: usize = FIRST_FACTORS.len() + 2 * REFINEMENTS;
/// A service level of 99.99%, the highest that a scenario may state.
const LARGEST_FACTOR: f64 = 3.7;
/// The tuning sample has about this many values, since many products average out by themselves,
const TUNING_VALUES: usize = 1 << 22;
/// within these numbers of paths.
const TUNING_PATHS: (usize, usize) = (128, 4096);

pub(super) struct SafetyStock;

impl Planner for SafetyStock {
    /// One safety factor serves the whole plant.
    fn couples_all_products(&self, _: &Plant) -> bool {
        true
    }

    fn search(&self, plant: Arc<Plant>, _: Engine) -> Box<dyn Search> {
        match plant.options.safety {
            Some(rule) => ToForecast(Some(rule)).search(plant),
            None => Box::new(Tuning::new(plant.clone(), profit_if_held(plant))),
        }
    }

    fn replanner(&self, plant: Arc<Plant>, replanning: Replanning) -> Box<dyn Replanner> {
        ToForecast(replanning.safety_rule).replanner(plant)
    }
}

/// What a safety factor is chosen for, given its plan.
type Objective = Box<dyn Fn(&Solution) -> f64>;

/// On a sample of its own, so that tuning does not see the demand that the plan is scored on.
fn profit_if_held(plant: Arc<Plant>) -> Objective {
    let paths = (TUNING_VALUES / plant.cells().next_power_of_two()).clamp(TUNING_PATHS.0, TUNING_PATHS.1);
    let sample = DemandModel::sampled(&plant, Purpose::Tune, paths, false);
    Box::new(move |solution| sample.profit(&plant, &solution.plan))
}

/// The plan of the safety factor that does best by another objective.
pub(crate) fn tune_safety_stock(plant: Arc<Plant>, objective: Objective, monitor: &mut dyn Monitor) -> Solution {
    let mut tuning = Tuning::new(plant, objective);
    loop {
        monitor.report(tuning.progress(), &|| None);
        if let Some(status) = tuning.step() {
            return tuning.solution(Method::Safety, status);
        }
    }
}

/// A grid search for the safety factor.
struct Tuning {
    plant: Arc<Plant>,
    /// With lots, the trials get a short search, and then the best factor gets a full one.
    for_trials: Arc<Plant>,
    trials: usize,
    objective: Objective,
    factor: f64,
    trial: Box<dyn Search>,
    queue: Vec<f64>,
    spacing: f64,
    tried: usize,
    best: Option<Tried>,
}

struct Tried {
    factor: f64,
    profit: f64,
    solution: Solution,
}

/// The level is rounded to what a planner could type in again.
fn plan_with_factor(plant: &Arc<Plant>, factor: f64) -> Box<dyn Search> {
    ToForecast(Some(SafetyRule::ServiceLevel(round_to_digits(normal_cdf(factor), 4)))).search(plant.clone())
}

impl Tuning {
    fn new(plant: Arc<Plant>, objective: Objective) -> Self {
        let needs_full_search = plant.has_lots() && !plant.options.is_hurried;
        let for_trials = if needs_full_search { Arc::new(plant.hurried()) } else { plant.clone() };
        Self {
            objective,
            factor: FIRST_FACTORS[0],
            trial: plan_with_factor(&for_trials, FIRST_FACTORS[0]),
            trials: TRIALS + usize::from(needs_full_search),
            for_trials,
            queue: FIRST_FACTORS[1..].to_vec(),
            spacing: FIRST_FACTORS[1] - FIRST_FACTORS[0],
            tried: 0,
            best: None,
            plant,
        }
    }
}

impl Search for Tuning {
    fn step(&mut self) -> Option<Status> {
        let status = self.trial.step()?;
        let solution = self.trial.solution(Method::Safety, status);
        let profit = (self.objective)(&solution);
        self.best.take_if(|best| profit > best.profit);
        let best = self.best.get_or_insert(Tried { factor: self.factor, profit, solution });
        self.tried += 1;
        if self.tried == self.trials {
            return Some(best.solution.status);
        } else if self.tried == TRIALS {
            (self.factor, self.trial) = (best.factor, plan_with_factor(&self.plant, best.factor));
            return None;
        }
        if self.queue.is_empty() {
            self.spacing /= 2.0;
            self.queue = vec![(best.factor - self.spacing).abs(), (best.factor + self.spacing).min(LARGEST_FACTOR)];
        }
        self.factor = self.queue.remove(0);
        self.trial = plan_with_factor(&self.for_trials, self.factor);
        None
    }

    fn solution(&self, method: Method, status: Status) -> Solution {
        match &self.best {
            Some(Tried { solution, .. }) => Solution { status, ..solution.clone() },
            None => self.trial.solution(method, status),
        }
    }

    fn progress(&self) -> f64 {
        (self.tried as f64 + self.trial.progress()) / self.trials as f64
    }
}
