//! A few steps of ascent on the smoothed profit, then a look at the true profit and its bound.

use super::ascent::Ascent;
use super::dual_bound::{DualEstimate, PricedItem};
use super::smoothing::{Bias, Smoothing};
use crate::math::Matrix;
use crate::model::{Engine, Status};
use crate::optimise::optimiser::{Climb, FirstOrder, Incumbent, Optimiser};
use crate::optimise::problem::ScaledProblem;
use crate::optimise::sample_average::SampleAverageProblem;
use crate::optimise::stopping::{ITEM_TOLERANCE_FACTOR, SearchState, StoppingRule, worst_but_for_stragglers};
use crate::simulate::{Cut, Kernel};

/// The k-th dual estimate joins the average with a share of `this / (k + this - 1)`, which favours recent ones.
const RECENCY: usize = 10;
/// The error that the kernel's f32 sums can leave in an item's gap, for each period.
const F32_NOISE: f64 = 1e-6;

pub(crate) struct ProjectedGradient {
    search: SearchState,
    kernel: Kernel,
    ascent: Ascent,
    smoothing: Smoothing,
    latest: DualEstimate,
    average: DualEstimate,
    steps_averaged: usize,
    /// What the bound needs of each item, for as long as the objective stays the same.
    priced_items: Vec<(PricedItem, Cut)>,
    best: Matrix,
    objective: f64,
    bound: f64,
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
        self.ascend_and_check(saa)
    }

    fn incumbent(&self) -> Incumbent<'_> {
        Incumbent { decisions: &self.best, objective: self.objective, bound: self.bound, steps: self.search.steps }
    }

    fn restart(&mut self, _: &mut SampleAverageProblem, start: Matrix) {
        self.ascent.restart(&start);
        self.smoothing.widen();
        self.forget_objective();
        (self.best, self.search) = (start, SearchState::new(self.search.stopping));
    }

    fn prices(&self) -> Option<&Matrix> {
        Some(self.latest_prices())
    }
}

impl ProjectedGradient {
    pub fn new(problem: &ScaledProblem, start: Matrix, stopping: StoppingRule) -> Self {
        Self {
            search: SearchState::new(stopping),
            kernel: Kernel::default(),
            ascent: Ascent::new(problem, start.clone()),
            smoothing: Smoothing::default(),
            latest: DualEstimate::empty(problem),
            average: DualEstimate::empty(problem),
            steps_averaged: 0,
            priced_items: Vec::new(),
            best: start,
            objective: f64::NEG_INFINITY,
            bound: f64::INFINITY,
        }
    }

    pub fn latest_prices(&self) -> &Matrix {
        &self.latest.prices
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
                allowance: shrink * (self.search.stopping.tolerance * own.scale),
                distance: step_size.distance_to(production.row(i)),
            };
            if self.smoothing.narrow(i, &saa.samples[i], &bias) {
                step_size.forget_gradient();
            }
        }
    }
}

impl FirstOrder for ProjectedGradient {
    /// A check costs about as much as a step.
    const STEPS_PER_CHECK: usize = 8;
    const PATIENCE: usize = 1000;

    fn search(&mut self) -> &mut SearchState {
        &mut self.search
    }

    fn production_ahead(&self, problem: &ScaledProblem) -> Matrix {
        self.ascent.production_ahead(problem)
    }

    fn ascend(&mut self, saa: &SampleAverageProblem) {
        self.search.steps += 1;
        let recentres = self.smoothing.begin_step(saa);
        self.steps_averaged += 1;
        let problem = &saa.problem;
        let production = self.production_ahead(problem);
        for (i, (item, cut)) in problem.items.iter().zip(&mut self.latest.cuts).enumerate() {
            self.kernel.rounded_tangent(
                &saa.samples[i],
                &item.economics,
                production.row(i),
                &mut self.smoothing.roundings[i],
                cut,
            );
        }
        self.ascent.advance(problem, &production, &self.latest.cuts);
        for (step_size, rounding) in self.ascent.step_sizes.iter_mut().zip(&self.smoothing.roundings) {
            if recentres && rounding.has_centres() {
                step_size.forget_gradient();
            }
        }
        self.latest.prices.copy_from(&self.ascent.projection.prices);
        self.average.blend_in(&self.latest, RECENCY as f64 / (self.steps_averaged + RECENCY - 1) as f64);
    }

    /// Each item's own gap must be within tolerance too.
    fn check_gap(&mut self, saa: &SampleAverageProblem) -> bool {
        let problem = &saa.problem;
        let decisions = &self.ascent.feasible_decisions(problem);
        let tolerance = self.search.stopping.tolerance;
        let production = problem.production(decisions);
        let profits: Vec<f64> = (0..problem.items.len()).map(|i| saa.simulate(i, production.row(i)).profit).collect();
        let objective = problem.objective(decisions, |i| profits[i]);
        if self.priced_items.is_empty() {
            self.priced_items.extend((0..profits.len()).map(|i| (PricedItem::new(saa, i), saa.never_short(i))));
        }
        let [latest, average] =
            [&self.latest, &self.average].map(|dual| dual.bound(problem, &mut self.priced_items, decisions, &profits));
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
        self.search.observe(worst_gap);
        self.narrow_corners(saa, &production, &checks, problem.scale(objective));
        is_closed
    }

    fn decisions(&self) -> &Matrix {
        &self.ascent.decisions
    }

    fn forget_objective(&mut self) {
        (self.objective, self.bound, self.steps_averaged) = (f64::NEG_INFINITY, f64::INFINITY, 0);
        self.priced_items.clear();
    }

    fn forget_gradients(&mut self) {
        self.ascent.forget_gradients();
    }
}
