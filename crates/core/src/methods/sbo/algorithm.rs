//! The algorithm of Albritton, Shapiro and Spearman: optimise a sample, and grow it until its profit is known well
//! enough.

use super::sample_size;
use super::variant::Variant;
use crate::math::{Matrix, Purpose};
use crate::methods::det::ForecastSolver;
use crate::model::{Engine, LogEntry, Method, Plan, Plant, Solution, Status, bound_without_rounding};
use crate::optimise::{Optimiser, SampleAverageProblem, capacity_prices, progress_toward};
use std::sync::Arc;

pub(crate) struct Sbo {
    pub(super) variant: Variant,
    /// With the variant's own model of demand.
    pub(super) plant: Arc<Plant>,
    pub saa: SampleAverageProblem,
    pub optimiser: Box<dyn Optimiser>,
    /// From 0: the paper's k.
    sample_number: usize,
    /// Taken on earlier samples, or by an earlier engine.
    earlier_steps: usize,
    log: Vec<LogEntry>,
    capacity_prices: Option<Matrix>,
    /// Where no demand is uncertain, DET's plan: it is exact, where the engines only come close. Or DET's
    /// plan as a fallback.
    exact: Option<Matrix>,
}

/// Looks on while SBO runs.
pub(crate) trait Watcher {
    /// Whether `run` should return after each step. It takes up where it left off when called again.
    const PAUSES: bool;

    /// `ended` says how work on the sample ended, if this step ended it.
    fn after_step(&mut self, _sbo: &Sbo, _ended: Option<Status>) {}

    fn after_restart(&mut self, _sbo: &Sbo) {}
}

impl Sbo {
    /// The paper's pseudo-code. Returns `None` for a pause.
    pub fn run<W: Watcher>(&mut self, watcher: &mut W) -> Option<Status> {
        // While we are still sampling (the paper's k):
        loop {
            // While this sample's plan can still be improved (the paper's r):
            let ended = loop {
                let ended = self.optimiser.step(&mut self.saa);
                self.log.push(self.log_entry());
                watcher.after_step(self, ended);
                match ended {
                    Some(ended) => break ended,
                    None if W::PAUSES => return None,
                    None => {}
                }
            };
            let precision = self.precision();
            if self.needs_another_engine(ended) {
                self.hand_over_to_cutting_planes();
            } else if let Some(paths) = self.larger_sample(ended, precision) {
                self.resample(paths);
            } else {
                return Some(self.conclude(ended, precision));
            }
            watcher.after_restart(self);
            if W::PAUSES {
                return None;
            }
        }
    }

    /// Draws the first sample, and starts the engine on it.
    pub fn new(variant: Variant, stated: Arc<Plant>, engine: Engine) -> Self {
        let plant = (variant.sampled_plant)(stated);
        let mut saa = SampleAverageProblem::new(&plant, Purpose::Fit(0), variant.first_paths(&plant));
        let is_deterministic = !variant.has_fill_rate_constraints && plant.demands().all(|demand| demand.sd() == 0.0);
        let exact =
            (is_deterministic && saa.problem.is_concave()).then(|| ForecastSolver::solve(&saa.problem).decisions);
        let optimiser = match variant.usable_engine(&plant, engine) {
            Engine::CuttingPlane => {
                let start = exact.clone().unwrap_or_else(|| ForecastSolver::solve(&saa.problem).decisions);
                variant.cutting_planes(&plant, &mut saa, start)
            }
            engine => {
                let stopping = variant.tolerances.stopping_rule(&plant, engine);
                variant.first_order_engine(&saa.problem, saa.problem.just_in_time(), stopping)
            }
        };
        let log = Vec::new();
        Self { variant, plant, saa, optimiser, sample_number: 0, earlier_steps: 0, log, capacity_prices: None, exact }
    }

    /// See [`sample_size::precision`].
    pub fn precision(&self) -> f64 {
        sample_size::precision(&self.saa, self.optimiser.incumbent().decisions)
    }

    fn needs_another_engine(&self, ended: Status) -> bool {
        matches!(ended, Status::Stalled | Status::StepLimit)
            && self.optimiser.engine() != Engine::CuttingPlane
            && self.variant.may_hand_over_to_cutting_planes(&self.plant)
    }

    fn hand_over_to_cutting_planes(&mut self) {
        let start = self.retire_incumbent();
        self.optimiser = self.variant.cutting_planes(&self.plant, &mut self.saa, start);
    }

    /// A larger sample does nothing for an engine that could not solve this one.
    fn larger_sample(&self, ended: Status, precision: f64) -> Option<usize> {
        // Without concavity, a plan that no small change improves is as far as solving goes.
        let is_solved = matches!(ended, Status::Converged | Status::TTest | Status::NotConcave);
        sample_size::grown(&self.plant, self.saa.paths(), precision).filter(|_| is_solved)
    }

    fn resample(&mut self, paths: usize) {
        let start = self.retire_incumbent();
        self.sample_number += 1;
        self.saa.resample(&self.plant, Purpose::Fit(self.sample_number), paths);
        self.optimiser.restart(&mut self.saa, start);
    }

    /// Counts the engine's steps so far, and gives its plan to start again from.
    fn retire_incumbent(&mut self) -> Matrix {
        let incumbent = self.optimiser.incumbent();
        self.earlier_steps += incumbent.steps;
        incumbent.decisions.clone()
    }

    fn conclude(&mut self, ended: Status, precision: f64) -> Status {
        if ended != Status::Converged && self.saa.problem.is_coupled && self.optimiser.maximises_profit() {
            self.fall_back_on_det();
        }
        if self.variant.prices_capacity {
            let is_smooth = self.plant.demands().all(|demand| demand.is_continuous() || demand.mean() == 0.0);
            self.capacity_prices = Some(capacity_prices(&mut self.saa, &*self.optimiser, is_smooth));
        }
        match ended {
            Status::Converged | Status::Stalled if !self.saa.problem.is_concave() => Status::NotConcave,
            Status::Converged if precision > self.plant.options.precision => Status::SampleLimit,
            ended => ended,
        }
    }

    /// In a coupled plant no other engine can take over from one that has not converged, but DET's plan may be better than its.
    fn fall_back_on_det(&mut self) {
        let det = self.exact.take().unwrap_or_else(|| ForecastSolver::solve(&self.saa.problem).decisions);
        self.exact = (self.saa.profit(&det) > self.optimiser.incumbent().objective).then_some(det);
    }

    pub fn log_entry(&self) -> LogEntry {
        let (incumbent, trial) = (self.optimiser.incumbent(), self.optimiser.trial());
        LogEntry {
            group: 0,
            sample: self.sample_number + 1,
            paths: self.saa.paths(),
            step: incumbent.steps,
            profit: incumbent.objective * self.saa.problem.money,
            bound: self.profit_bound(),
            box_radius: trial.and_then(|trial| trial.radius),
            t_statistic: trial.and_then(|trial| trial.t_statistic),
        }
    }

    fn profit_bound(&self) -> Option<f64> {
        let (incumbent, problem) = (self.optimiser.incumbent(), &self.saa.problem);
        let is_proven = incumbent.bound.is_finite() && problem.is_concave() && self.optimiser.maximises_profit();
        let bound = bound_without_rounding(incumbent.bound, incumbent.objective, problem.scale(incumbent.objective));
        is_proven.then_some(bound * problem.money)
    }

    /// The best plan for the sample, and the engine that found it.
    pub(super) fn decisions(&self) -> (&Matrix, Engine) {
        match &self.exact {
            Some(exact) => (exact, Engine::Simplex),
            None => (self.optimiser.incumbent().decisions, self.optimiser.engine()),
        }
    }

    /// What is known of the sample, around a `plan` that was made from its best.
    pub(super) fn solution(&self, method: Method, plan: Plan, status: Status) -> Solution {
        let (incumbent, problem) = (self.optimiser.incumbent(), &self.saa.problem);
        let knows_profit = incumbent.steps > 0 && self.optimiser.maximises_profit() && self.exact.is_none();
        let profit = if knows_profit { incumbent.objective } else { self.saa.profit(self.decisions().0) };
        Solution {
            engine: Some(self.optimiser.engine()),
            fitted_profit: profit * problem.money,
            bound: self.profit_bound(),
            paths: self.saa.paths(),
            steps: self.earlier_steps + incumbent.steps,
            capacity_value: self.capacity_prices.as_ref().map(|prices| problem.capacity_value(prices)),
            log: self.log.clone(),
            scale: problem.scale(profit) * problem.money,
            ..Solution::unsolved(method, plan, status)
        }
    }

    pub(super) fn progress(&self) -> f64 {
        let incumbent = self.optimiser.incumbent();
        if incumbent.steps == 0 {
            return 0.0;
        }
        let gap = (incumbent.bound - incumbent.objective) / self.saa.problem.scale(incumbent.objective);
        progress_toward(gap, self.variant.tolerances.stopping_rule(&self.plant, self.optimiser.engine()).tolerance)
    }
}
