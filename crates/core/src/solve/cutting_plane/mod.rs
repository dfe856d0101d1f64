//! The paper's engine: cutting planes in a trust region, on one sample.

mod model;

use super::Status;
use super::fitting::{Fitting, Goal, ITEM_ALLOWANCE};
use crate::kernel::{Cut, Kernel};
use crate::math::{Moments, Z95};
use crate::scenario::StopRule;
use model::Model;

pub(crate) struct CuttingPlane {
    model: Model,
    kernel: Kernel,
    goal: Goal,
    stop_rule: StopRule,
    pub best: Point,
    /// The latest plan tried, whether or not it was better.
    pub trial: Point,
    pub bound: f64,
    /// `None` without a trust region.
    pub radius: Option<f64>,
    pub t_statistic: Option<f64>,
    pub steps: usize,
    /// Where the cuts promise most, anywhere.
    summit: Option<Vec<f64>>,
    /// Whether the bound came from elsewhere, so that the cuts need not prove it.
    has_outside_bound: bool,
    /// The best plan before each step, where steps are followed up.
    earlier: Vec<Vec<f64>>,
    fruitless_steps: usize,
}

#[derive(Clone, Default)]
pub(crate) struct Point {
    pub decisions: Vec<f64>,
    pub profit: f64,
    pub tangents: Vec<Cut>,
    path_profits: Vec<f64>,
}

/// In mean period demands.
const FIRST_RADIUS: f64 = 0.25;
const SMALLEST_RADIUS: f64 = 0.03;

impl CuttingPlane {
    pub fn new(
        fitting: &Fitting,
        start: Vec<f64>,
        goal: Goal,
        stop_rule: StopRule,
        trust_region: bool,
        outside_bound: Option<f64>,
    ) -> Self {
        let mut engine = Self {
            model: Model::new(fitting),
            kernel: Kernel::default(),
            goal,
            stop_rule,
            best: Point::default(),
            trial: Point::default(),
            bound: outside_bound.unwrap_or(f64::INFINITY),
            has_outside_bound: outside_bound.is_some(),
            radius: trust_region.then_some(FIRST_RADIUS),
            t_statistic: None,
            steps: 0,
            summit: None,
            earlier: Vec::new(),
            fruitless_steps: 0,
        };
        engine.try_plan(fitting, start);
        engine.best = engine.trial.clone();
        engine.update_bound(fitting);
        engine
    }

    pub fn step(&mut self, fitting: &Fitting) -> Option<Status> {
        self.steps += 1;
        let Some(candidate) = self.candidate(fitting) else { return Some(Status::Stalled) };
        let predicted = self.promised(fitting, &candidate) - self.best.profit;
        let learned = self.try_plan(fitting, candidate);
        let gain = self.trial.profit - self.best.profit;
        let t = paired_t(&self.trial.path_profits, &self.best.path_profits);
        self.t_statistic = Some(t);
        self.radius = self.radius.map(|radius| resized(radius, gain, predicted));
        let before = self.best.decisions.clone();
        self.keep_if_better();
        if self.has_outside_bound {
            self.search_along(fitting, before);
        }
        self.fruitless_steps = if learned || gain > 0.0 { 0 } else { self.fruitless_steps + 1 };
        self.update_bound(fitting);

        let gap_is_small = self.bound - self.best.profit <= self.allowed_gap(fitting);
        if gap_is_small
            && (t < Z95 || self.has_outside_bound)
            && (self.suits_small_items(fitting) || self.fruitless_steps > 0)
        {
            Some(Status::Converged)
        } else if self.stop_rule == StopRule::TTest && t.abs() < Z95 {
            Some(Status::TTest)
        } else if self.fruitless_steps > 3 {
            Some(Status::Stalled)
        } else {
            (self.steps >= self.goal.max_steps).then_some(Status::StepLimit)
        }
    }

    fn keep_if_better(&mut self) {
        if self.trial.profit > self.best.profit {
            self.best = self.trial.clone();
        }
    }

    /// On large plants a program costs as much as a hundred simulations, so each step is followed up: halfway
    /// back, since some products always overshoot, then onward in the direction of the last few steps.
    fn search_along(&mut self, fitting: &Fitting, before: Vec<f64>) {
        let beyond = |from: &[f64], to: &[f64], share: f64| {
            let mut decisions: Vec<f64> = from.iter().zip(to).map(|(from, to)| from + share * (to - from)).collect();
            fitting.problem.make_feasible(&mut decisions);
            decisions
        };
        let mut plans = vec![beyond(&before, &self.trial.decisions, 0.5), beyond(&before, &self.trial.decisions, 0.25)];
        self.earlier.push(before);
        for earlier in (0..self.earlier.len()).rev().take(4) {
            plans.extend([1.25, 1.5, 2.0].map(|share| beyond(&self.earlier[earlier], &self.best.decisions, share)));
            let best = plans.drain(..).map(|plan| (fitting.profit(&plan), plan)).max_by(|a, b| a.0.total_cmp(&b.0));
            if let Some((profit, plan)) = best.filter(|(profit, _)| *profit > self.best.profit) {
                (self.best.profit, self.best.decisions) = (profit, plan);
            }
        }
        self.try_plan(fitting, self.best.decisions.clone());
        self.best = self.trial.clone();
    }

    fn allowed_gap(&self, fitting: &Fitting) -> f64 {
        self.goal.tolerance * fitting.problem.scale(self.best.profit)
    }

    /// The best plan in the box. Once the box promises little, only cuts far away can lower the bound.
    fn candidate(&mut self, fitting: &Fitting) -> Option<Vec<f64>> {
        let nearby =
            self.radius.and_then(|radius| self.model.maximise_near(&fitting.problem, &self.best.decisions, radius));
        let is_worth_trying = |near: &Vec<f64>| {
            self.has_outside_bound || self.promised(fitting, near) - self.best.profit > 0.1 * self.allowed_gap(fitting)
        };
        nearby.filter(is_worth_trying).or_else(|| self.summit.clone()).or_else(|| self.model.maximise(&fitting.problem))
    }

    /// What the cuts say that these decisions earn at most.
    fn promised(&self, fitting: &Fitting, decisions: &[f64]) -> f64 {
        let problem = &fitting.problem;
        let mut production = vec![0.0; problem.periods];
        let item_promise = |i: usize| {
            problem.production(i, decisions, &mut production);
            problem.items[i].weight * (self.model.at(i, &production) - problem.machine_cost(i, decisions))
        };
        (0..problem.items.len()).map(item_promise).sum()
    }

    /// Simulates a plan and adds its cuts. Returns whether any was new.
    fn try_plan(&mut self, fitting: &Fitting, decisions: Vec<f64>) -> bool {
        let problem = &fitting.problem;
        let mut production = vec![0.0; problem.periods];
        let (mut learned, mut profit) = (false, 0.0);
        let mut tangents = vec![Cut::flat(problem.periods); problem.items.len()];
        for (i, (item, cut)) in problem.items.iter().zip(&mut tangents).enumerate() {
            problem.production(i, &decisions, &mut production);
            self.kernel.tangent(&fitting.samples[i], &item.terms, &production, 0.0, cut);
            profit += item.weight * (cut.at(&production) - problem.machine_cost(i, &decisions));
            learned |= self.model.add(problem, i, cut, &production);
        }
        self.trial = Point { path_profits: fitting.path_profits(&decisions), decisions, profit, tangents };
        learned
    }

    fn update_bound(&mut self, fitting: &Fitting) {
        if self.has_outside_bound {
            return self.model.prune(&fitting.problem, &self.best.decisions);
        }
        self.summit = self.model.maximise(&fitting.problem);
        if let Some(summit) = &self.summit {
            self.bound = self.bound.min(self.promised(fitting, summit));
        }
    }

    /// A product too small to matter to the plant's gap must still be near its own best.
    fn suits_small_items(&self, fitting: &Fitting) -> bool {
        let (problem, Some(summit)) = (&fitting.problem, &self.summit) else { return true };
        let mut production = vec![0.0; problem.periods];
        problem.items.iter().enumerate().filter(|(_, item)| item.weight < 0.01).all(|(i, item)| {
            problem.production(i, summit, &mut production);
            let profit = fitting.outcome(i, &self.best.decisions).profit;
            self.model.at(i, &production) - profit <= ITEM_ALLOWANCE * self.goal.tolerance * item.scale(profit)
        })
    }
}

/// The paper's rule, on the ratio of actual to predicted gain for the whole plant.
fn resized(radius: f64, gain: f64, predicted: f64) -> f64 {
    if gain < 0.25 * predicted {
        (radius / 4.0).max(SMALLEST_RADIUS)
    } else if gain > 0.75 * predicted {
        radius * 2.0
    } else {
        radius
    }
}

/// The paper's (3.13) pools two samples; these are the same paths, so the differences are tested.
fn paired_t(new: &[f64], old: &[f64]) -> f64 {
    let differences = Moments::of(new.iter().zip(old).map(|(new, old)| new - old));
    (differences.mean / differences.standard_error().max(1e-9)).clamp(-1e3, 1e3)
}
