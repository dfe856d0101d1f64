//! What planners usually do: plan to the forecast, plus safety stock.

use super::det::{Det, SoftTargets};
use super::fitting::Fitting;
use super::problem::Problem;
use super::{Method, Solution, Status, Work};
use crate::math::Purpose;
use crate::math::{normal_cdf, normal_quantile, round_to_digits};
use crate::model::{Plant, SafetyRule};
use std::sync::Arc;

pub(super) fn targets(plant: &Plant, problem: &Problem, rule: SafetyRule) -> SoftTargets {
    let periods = problem.periods;
    let (mut level, mut reward) = (Vec::new(), Vec::new());
    for (product, item) in plant.products.iter().zip(&problem.items) {
        let target = |t: usize| match rule {
            SafetyRule::ServiceLevel(chance) => normal_quantile(chance).max(0.0) * product.demand(t).sd(),
            SafetyRule::Cover(cover) => {
                let ahead =
                    |k: usize| (cover - k as f64).min(1.0) * product.demand((t + 1 + k).min(periods - 1)).mean();
                (0..cover.ceil() as usize).map(ahead).sum()
            }
        };
        level.push((0..periods).map(|t| target(t) / item.unit).collect());
        // Holding up to the target is free and a little rewarded: too little, even summed over
        // the horizon, to be worth turning a customer away.
        let terms = &item.terms;
        let worth = |t: usize| {
            let nudge = terms.margin[t] / (2 * periods) as f64;
            // What is left at the end is never sold, so making it is refunded too, within the same limit.
            let cheapest = item.routes.clone().map(|r| problem.routes[r].cost[t]).fold(f64::INFINITY, f64::min);
            let refund = if t + 1 == periods { cheapest.min(0.49 * terms.margin[t]) } else { 0.0 };
            (terms.surplus_cost(t) + refund).max(0.0)
                + if terms.backorder.is_some() { nudge.min(terms.waiting_cost(t) / 2.0) } else { nudge }
        };
        reward.push((0..periods).map(worth).collect());
    }
    SoftTargets { level, reward }
}

/// Safety factors, in standard deviations, to try first. The best is then refined by halving the spacing.
const FIRST_FACTORS: [f64; 5] = [0.0, 0.8, 1.6, 2.4, 3.2];
const REFINEMENTS: usize = 3;
const TRIALS: usize = FIRST_FACTORS.len() + 2 * REFINEMENTS;

pub(super) struct Safety {
    plant: Arc<Plant>,
    /// A sample of its own, so that tuning does not see the demand that the plan is scored on.
    tuning: Option<Fitting>,
    trial: Det,
    factor: f64,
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

fn rule_for(factor: f64) -> SafetyRule {
    SafetyRule::ServiceLevel(round_to_digits(normal_cdf(factor), 4))
}

impl Safety {
    pub fn new(plant: Arc<Plant>) -> Self {
        let paths = (1 << 22) / plant.cells().next_power_of_two();
        let tuning = (plant.options.safety.is_none())
            .then(|| Fitting::new(&plant, Problem::new(&plant), Purpose::Tune, paths.clamp(128, 4096)));
        let trial = Det::new(plant.clone(), Some(plant.options.safety.unwrap_or(rule_for(FIRST_FACTORS[0]))));
        let queue = FIRST_FACTORS[1..].to_vec();
        Self { plant, tuning, trial, factor: FIRST_FACTORS[0], queue, spacing: FIRST_FACTORS[1], tried: 0, best: None }
    }

    fn trial_solution(&self, status: Status) -> Solution {
        let safety_rule = Some(self.plant.options.safety.unwrap_or(rule_for(self.factor)));
        Solution { safety_rule, ..self.trial.solution(Method::Safety, status) }
    }
}

impl Work for Safety {
    fn step(&mut self) -> Option<Status> {
        let status = self.trial.step()?;
        let Some(tuning) = &self.tuning else { return Some(status) };
        let solution = self.trial_solution(status);
        let profit = tuning.profit(&tuning.problem.decisions_of(&solution.plan));
        self.best.take_if(|best| profit > best.profit);
        let best = self.best.get_or_insert(Tried { factor: self.factor, profit, solution });
        self.tried += 1;
        if self.tried == TRIALS {
            return Some(best.solution.status);
        }
        if self.queue.is_empty() {
            self.spacing /= 2.0;
            self.queue = vec![(best.factor - self.spacing).abs(), (best.factor + self.spacing).min(3.7)];
        }
        self.factor = self.queue.remove(0);
        self.trial = Det::new(self.plant.clone(), Some(rule_for(self.factor)));
        None
    }

    fn solution(&self, _: Method, status: Status) -> Solution {
        self.best
            .as_ref()
            .map_or_else(|| self.trial_solution(status), |best| Solution { status, ..best.solution.clone() })
    }

    fn progress(&self) -> f64 {
        (self.tried as f64 + self.trial.progress()) / if self.tuning.is_some() { TRIALS as f64 } else { 1.0 }
    }
}
