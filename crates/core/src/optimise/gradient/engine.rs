//! A few steps of ascent on the smoothed profit, then a look at the true profit and its bound.

use super::ascent::Ascent;
use super::dual_bound::DualEstimate;
use super::smoothing::{Bias, Smoothing};
use crate::math::Matrix;
use crate::model::{Engine, Status};
use crate::optimise::optimiser::{Incumbent, Optimiser};
use crate::optimise::problem::ScaledProblem;
use crate::optimise::sample_average::SampleAverageProblem;
use crate::optimise::stopping::{ITEM_TOLERANCE_FACTOR, StallWatch, StoppingRule, worst_but_for_stragglers};
use crate::simulate::Kernel;

/// A check costs about as much as a step, so it is made only this often.
pub(in crate::optimise) const STEPS_PER_CHECK: usize = 8;
/// The engine gives up after this many steps without a smaller gap,
pub(in crate::optimise) const PATIENCE: usize = 1000;
/// or this many where profit is not concave, and the gap may never close.
const NONCONCAVE_PATIENCE: usize = 200;
/// The k-th dual estimate joins the average with a share of `this / (k + this - 1)`, which favours recent ones.
const RECENCY: usize = 10;
/// The error that the kernel's f32 sums can leave in an item's gap, for each period.
const F32_NOISE: f64 = 1e-6;

pub(crate) struct ProjectedGradient {
    stopping: StoppingRule,
    kernel: Kernel,
    ascent: Ascent,
    smoothing: Smoothing,
    latest: DualEstimate,
    average: DualEstimate,
    steps_averaged: usize,
    best: Matrix,
    objective: f64,
    bound: f64,
    steps: usize,
    stall: StallWatch,
}

/// One item at a check, in its own units.
struct ItemCheck {
    profit: f64,
    gap: f64,
    /// What its gap is measured against.
    scale: f64,
}

impl Optimiser for ProjectedGradient {
    fn engine(&self) -> Engine {
        Engine::Gradient
    }

    fn step(&mut self, saa: &mut SampleAverageProblem) -> Option<Status> {
        for _ in 0..self.steps_before_check() {
            self.ascend(saa);
        }
        if self.check_gap(saa) { Some(Status::Converged) } else { self.reason_to_give_up(&saa.problem) }
    }

    fn incumbent(&self) -> Incumbent<'_> {
        Incumbent { decisions: &self.best, objective: self.objective, bound: self.bound, steps: self.steps }
    }

    fn restart(&mut self, _: &mut SampleAverageProblem, start: Matrix) {
        self.ascent.restart(&start);
        self.smoothing.widen();
        self.forget_objective();
        (self.best, self.steps, self.stall) = (start, 0, StallWatch::starting_at(0));
    }

    fn prices(&self) -> Option<&Matrix> {
        Some(self.latest_prices())
    }
}

impl ProjectedGradient {
    pub fn new(problem: &ScaledProblem, start: Matrix, stopping: StoppingRule) -> Self {
        Self {
            stopping,
            kernel: Kernel::default(),
            ascent: Ascent::new(problem, start.clone()),
            smoothing: Smoothing::default(),
            latest: DualEstimate::empty(problem),
            average: DualEstimate::empty(problem),
            steps_averaged: 0,
            best: start,
            objective: f64::NEG_INFINITY,
            bound: f64::INFINITY,
            steps: 0,
            stall: StallWatch::starting_at(0),
        }
    }

    pub fn steps_before_check(&self) -> usize {
        STEPS_PER_CHECK.min(self.stopping.max_steps - self.steps)
    }

    pub fn ascend(&mut self, saa: &SampleAverageProblem) {
        self.steps += 1;
        let recentres = self.smoothing.begin_step(saa);
        self.steps_averaged += 1;
        let problem = &saa.problem;
        let production = problem.production(&self.ascent.lookahead);
        for (i, (item, cut)) in problem.items.iter().zip(&mut self.latest.cuts).enumerate() {
            let (rounding, step_size) = (&mut self.smoothing.roundings[i], &mut self.ascent.step_sizes[i]);
            self.kernel.rounded_tangent(&saa.samples[i], &item.economics, production.row(i), rounding, cut);
            step_size.observe(production.row(i), &cut.slope);
            if recentres && rounding.has_centres() {
                step_size.forget_gradient();
            }
        }
        self.ascent.advance(problem, &self.latest.cuts);
        self.latest.prices.copy_from(&self.ascent.prices);
        self.average.blend_in(&self.latest, RECENCY as f64 / (self.steps_averaged + RECENCY - 1) as f64);
    }

    /// Updates the best plan and the bound. Returns whether the plant's gap and each item's are within tolerance.
    pub fn check_gap(&mut self, saa: &SampleAverageProblem) -> bool {
        let (problem, decisions, tolerance) = (&saa.problem, &self.ascent.decisions, self.stopping.tolerance);
        let production = problem.production(decisions);
        let profits: Vec<f64> = (0..problem.items.len()).map(|i| saa.simulate(i, production.row(i)).profit).collect();
        let objective = problem.objective(decisions, |i| profits[i]);
        let [latest, average] = [&self.latest, &self.average].map(|dual| dual.bound(saa, decisions, &profits));
        self.bound = self.bound.min(latest.bound).min(average.bound);

        // Each gap as a multiple of what it is allowed to be.
        let (mut checks, mut item_gaps) = (Vec::with_capacity(profits.len()), Vec::with_capacity(profits.len()));
        for (i, (item, &profit)) in problem.items.iter().zip(&profits).enumerate() {
            let (gap, scale) = (latest.item_gaps[i].min(average.item_gaps[i]), item.scale(profit));
            let noise = F32_NOISE * problem.periods as f64 * (1.0 + item.economics.service_bonus);
            item_gaps.push((gap / (ITEM_TOLERANCE_FACTOR * (tolerance * scale) + noise)).max(0.0));
            checks.push(ItemCheck { profit, gap, scale });
        }
        let plant_gap = (self.bound - objective) / (tolerance * problem.scale(objective));
        let worst_gap = plant_gap.max(worst_but_for_stragglers(&mut item_gaps));
        let is_closed = worst_gap <= 1.0;
        // A plan that suits every item is preferred to one that earns a hair more in all.
        if objective > self.objective || (is_closed && problem.is_concave()) {
            self.objective = objective;
            self.best.copy_from(decisions);
        }
        self.stall.observe(self.steps, worst_gap);
        self.narrow_corners(saa, &production, &checks, problem.scale(objective));
        is_closed
    }

    fn narrow_corners(&mut self, saa: &SampleAverageProblem, production: &Matrix, checks: &[ItemCheck], scale: f64) {
        // Items' profits can be large and cancel, so their allowances are shrunk to sum to the plant's.
        let item_scales: f64 = saa.problem.items.iter().zip(checks).map(|(item, own)| item.weight * own.scale).sum();
        let shrink = (scale / item_scales).min(1.0);
        for (i, own) in checks.iter().enumerate() {
            let step_size = &mut self.ascent.step_sizes[i];
            let bias = Bias {
                size: self.latest.cuts[i].at(production.row(i)) - own.profit,
                gap: own.gap,
                allowance: shrink * (self.stopping.tolerance * own.scale),
                distance: step_size.distance_to(production.row(i)),
            };
            if self.smoothing.narrow(i, &saa.samples[i], &bias) {
                step_size.forget_gradient();
            }
        }
    }

    pub fn reason_to_give_up(&self, problem: &ScaledProblem) -> Option<Status> {
        let patience = if problem.is_concave() { PATIENCE } else { NONCONCAVE_PATIENCE };
        if self.steps_without_progress() >= patience {
            Some(Status::Stalled)
        } else {
            (self.steps >= self.stopping.max_steps).then_some(Status::StepLimit)
        }
    }

    pub fn steps_without_progress(&self) -> usize {
        self.stall.steps_without_progress(self.steps)
    }

    pub fn latest_prices(&self) -> &Matrix {
        &self.latest.prices
    }

    /// The latest plan, which need not be the best.
    pub fn decisions(&self) -> &Matrix {
        &self.ascent.decisions
    }

    /// Where the next gradient will be taken.
    pub fn lookahead(&self) -> &Matrix {
        &self.ascent.lookahead
    }

    /// A new objective outdates earlier cuts, bounds and plans.
    pub fn forget_objective(&mut self) {
        (self.objective, self.bound, self.steps_averaged) = (f64::NEG_INFINITY, f64::INFINITY, 0);
    }

    /// For when the objective has changed by so much that earlier gradients say nothing about its curvature.
    pub fn forget_gradients(&mut self) {
        self.ascent.forget_gradients();
    }

    pub fn renew_patience(&mut self) {
        self.stall = StallWatch::starting_at(self.steps);
    }

    pub fn tighten_tolerance(&mut self, factor: f64) {
        self.stopping.tolerance /= factor;
    }
}
