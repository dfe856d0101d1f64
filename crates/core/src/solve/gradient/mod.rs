//! The engine for plants of any size: accelerated projected gradient on one sample, with a proven gap.

mod ascent;
mod certificate;
mod promises;
mod reach;

pub(super) use promises::Promises;

use super::Status;
use super::fitting::{Fitting, Goal, ITEM_ALLOWANCE};
use crate::kernel::Kernel;
use ascent::{Ascent, Stride};
use certificate::Evidence;

pub(crate) struct Gradient {
    goal: Goal,
    kernel: Kernel,
    ascent: Ascent,
    /// By item: the width over which the kernel rounds corners. It narrows when it is what keeps the gap open.
    smoothing: Vec<f64>,
    latest: Evidence,
    average: Evidence,
    steps_averaged: usize,
    promises: Option<Promises>,
    pub best: Vec<f64>,
    pub profit: f64,
    pub bound: f64,
    pub steps: usize,
    /// The step at which the distance to the goal last fell, and that distance.
    last_advance: (usize, f64),
    last_settlement: usize,
    /// The share of profit within which a plan held to targets is as good as the best.
    near_enough: f64,
}

const STEPS_PER_CHECK: usize = 8;
const FIRST_SMOOTHING: f64 = 0.15;
const PATIENCE: usize = 1000;
const NEAR_ENOUGH: f64 = 5e-4;

impl Gradient {
    pub fn new(fitting: &Fitting, start: Vec<f64>, goal: Goal, promises: Option<Promises>) -> Self {
        let problem = &fitting.problem;
        Self {
            goal,
            kernel: Kernel::default(),
            ascent: Ascent::new(problem, start.clone()),
            smoothing: vec![FIRST_SMOOTHING; problem.items.len()],
            latest: Evidence::empty(problem),
            average: Evidence::empty(problem),
            steps_averaged: 0,
            promises,
            best: start,
            profit: f64::NEG_INFINITY,
            bound: f64::INFINITY,
            steps: 0,
            last_advance: (0, f64::INFINITY),
            last_settlement: 0,
            near_enough: NEAR_ENOUGH,
        }
    }

    /// Begins again on a changed sample or stock, keeping what was learned about step sizes.
    pub fn restart(&mut self, start: Vec<f64>) {
        self.ascent.decisions.clone_from(&start);
        self.ascent.lookahead.clone_from(&start);
        self.ascent.run_length = 0;
        for (stride, smoothing) in self.ascent.strides.iter_mut().zip(&mut self.smoothing) {
            stride.forget();
            *smoothing = (*smoothing * 2.0).min(FIRST_SMOOTHING);
        }
        self.best = start;
        self.forget_objective();
        (self.steps, self.last_advance, self.last_settlement) = (0, (0, f64::INFINITY), 0);
    }

    fn forget_objective(&mut self) {
        (self.profit, self.bound, self.steps_averaged) = (f64::NEG_INFINITY, f64::INFINITY, 0);
    }

    pub fn prices(&self) -> &[f64] {
        &self.latest.prices
    }

    pub fn finish(&mut self, fitting: &mut Fitting) {
        while self.step(fitting).is_none() {}
    }

    /// A few gradient steps, then a look at the gap.
    pub fn step(&mut self, fitting: &mut Fitting) -> Option<Status> {
        for _ in 0..STEPS_PER_CHECK.min(self.goal.max_steps - self.steps) {
            self.ascend(fitting);
        }
        let distance = self.check(fitting);
        if distance < 0.99 * self.last_advance.1 {
            self.last_advance = (self.steps, distance);
        }
        let mut reached = (distance <= 1.0).then_some(Status::Converged);
        if reached.is_some() || self.steps >= self.last_settlement + 8 * STEPS_PER_CHECK {
            reached = self.settle_promises(fitting, reached.is_some());
        }
        let patience = if fitting.problem.is_concave() { PATIENCE } else { PATIENCE / 5 };
        let gave_up = (self.steps >= self.last_advance.0 + patience)
            .then_some(Status::Stalled)
            .or((self.steps >= self.goal.max_steps).then_some(Status::StepLimit));
        reached.or(gave_up.map(|status| match &self.promises {
            Some(promises) if promises.any_unreachable() => promises.verdict(fitting, &self.best, &self.latest.prices),
            _ => status,
        }))
    }

    /// Returns a status once the gap is closed and every fill-rate target is met, or cannot be.
    fn settle_promises(&mut self, fitting: &mut Fitting, is_gap_closed: bool) -> Option<Status> {
        let Some(promises) = &mut self.promises else { return is_gap_closed.then_some(Status::Converged) };
        self.last_settlement = self.steps;
        let (are_settled, has_moved) = (promises.settle(), promises.linearise(fitting, &self.ascent.decisions));
        if are_settled && !has_moved {
            // With large bonuses, or sharp corners, each product's own gap is slow to close and says little.
            let is_near_best = self.bound - self.profit <= self.near_enough * fitting.problem.scale(self.profit);
            let is_overdue = promises.any_unreachable() || self.steps >= self.last_advance.0 + PATIENCE / 2;
            if !(is_gap_closed || (is_near_best && is_overdue)) {
                return None;
            }
            let verdict = promises.verdict(fitting, &self.best, &self.latest.prices);
            if verdict != Status::TargetMissed || self.near_enough < NEAR_ENOUGH {
                return Some(verdict);
            }
            // A target at the very edge of what is possible needs a closer look, to meet it or to rule it out.
            promises.insist();
            self.near_enough /= 50.0;
            self.goal.tolerance /= 50.0;
        }
        if has_moved {
            self.ascent.strides.iter_mut().for_each(Stride::forget);
            self.forget_objective();
        }
        self.last_advance = (self.steps, f64::INFINITY);
        None
    }

    fn ascend(&mut self, fitting: &mut Fitting) {
        self.steps += 1;
        // A new bonus is a new objective, which outdates earlier cuts, bounds and plans.
        if self.promises.as_mut().is_some_and(|promises| promises.reprice(fitting, &self.ascent.lookahead)) {
            self.forget_objective();
        }
        self.steps_averaged += 1;
        let problem = &fitting.problem;
        let mut production = vec![0.0; problem.periods];
        for (i, (item, cut)) in problem.items.iter().zip(&mut self.latest.cuts).enumerate() {
            problem.production(i, &self.ascent.lookahead, &mut production);
            self.kernel.tangent(&fitting.samples[i], &item.terms, &production, self.smoothing[i], cut);
            self.ascent.strides[i].observe(&production, &cut.slope);
        }
        self.ascent.advance(problem, &self.latest.cuts);
        self.latest.prices.clone_from(&self.ascent.prices);
        self.average.blend_in(&self.latest, 10.0 / (self.steps_averaged + 9) as f64);
    }

    /// Updates the best plan and the bound. Returns the gap as a multiple of what the goal allows.
    fn check(&mut self, fitting: &Fitting) -> f64 {
        let (problem, decisions) = (&fitting.problem, &self.ascent.decisions);
        let items = || problem.items.iter().enumerate();
        let profits: Vec<f64> = items().map(|(i, _)| fitting.outcome(i, decisions).profit).collect();
        let profit: f64 =
            items().map(|(i, item)| item.weight * (profits[i] - problem.machine_cost(i, decisions))).sum();

        let proofs = [&self.latest, &self.average].map(|evidence| evidence.certify(fitting, decisions, &profits));
        self.bound = self.bound.min(proofs[0].bound).min(proofs[1].bound);

        let allowed: Vec<f64> = items().map(|(i, item)| self.goal.tolerance * item.scale(profits[i])).collect();
        let item_gap = |i: usize| proofs[0].item_gaps[i].min(proofs[1].item_gaps[i]);
        let f32_noise = |i: usize| 1e-6 * problem.periods as f64 * (1.0 + problem.items[i].terms.bonus);
        let worst_item =
            items().map(|(i, _)| item_gap(i) / (ITEM_ALLOWANCE * allowed[i] + f32_noise(i))).fold(0.0, f64::max);
        let distance = worst_item.max((self.bound - profit) / (self.goal.tolerance * problem.scale(profit)));
        if profit > self.profit || (distance <= 1.0 && problem.is_concave()) {
            self.profit = profit;
            self.best.clone_from(decisions);
        }

        // Items' profits can be large and cancel, so their allowances are shrunk to sum to the plant's.
        let shrink = (problem.scale(profit)
            / items().map(|(i, item)| item.weight * item.scale(profits[i])).sum::<f64>())
        .min(1.0);
        let mut production = vec![0.0; problem.periods];
        for i in 0..problem.items.len() {
            problem.production(i, decisions, &mut production);
            let rounding = self.latest.cuts[i].at(&production) - profits[i];
            // While the plan still moves, the cut lies above it for that reason too.
            let is_at_rest = self.ascent.strides[i].distance_to(&production)
                < self.smoothing[i] * fitting.samples[i].typical.iter().fold(1.0, |most: f64, own| most.max(*own));
            if rounding > 0.5 * shrink * allowed[i]
                && rounding > 0.2 * item_gap(i)
                && is_at_rest
                && self.smoothing[i] > 1e-5
            {
                self.smoothing[i] *= 0.6;
                self.ascent.strides[i].forget();
            }
        }
        distance
    }
}
