//! What every engine for the sample average problem provides.

use super::problem::ScaledProblem;
use super::sample_average::SampleAverageProblem;
use super::stopping::SearchState;
use crate::math::Matrix;
use crate::model::{Engine, Status};
use crate::simulate::Cut;

/// Where profit is not concave the gap may never close, so an engine gives up this many times sooner.
const NONCONCAVE_IMPATIENCE: usize = 5;

/// An engine at work on one sample. Its caller steps it, so that progress and stopping need no callbacks.
pub(crate) trait Optimiser {
    fn engine(&self) -> Engine;

    /// Does a short piece of work. Returns how work on this sample ended, once it has.
    fn step(&mut self, saa: &mut SampleAverageProblem) -> Option<Status>;

    fn incumbent(&self) -> Incumbent<'_>;

    /// Begins again from `start`, after the sample or the opening stock has changed.
    fn restart(&mut self, saa: &mut SampleAverageProblem, start: Matrix);

    /// False if the incumbent's objective and bound have other terms in them, and so are not money.
    fn maximises_profit(&self) -> bool {
        true
    }

    /// The duals of the capacity rows, if the engine has any.
    fn prices(&self) -> Option<&Matrix> {
        None
    }

    /// An ascent for the polish, if the engine knows more than its plan tells. It keeps each item's `production` in so many
    /// first periods.
    fn ascent_for_polish(
        &self,
        _problem: &ScaledProblem,
        _production: &Matrix,
        _held_periods: &[usize],
    ) -> Option<Box<dyn Climb>> {
        None
    }

    /// The latest plan tried, if the engine works by trials.
    fn trial(&self) -> Option<Trial<'_>> {
        None
    }

    fn finish(&mut self, saa: &mut SampleAverageProblem) {
        while self.step(saa).is_none() {}
    }
}

/// An engine that takes many small steps between looks at its gap, and so can follow an objective that moves.
pub(crate) trait FirstOrder: Optimiser {
    const STEPS_PER_CHECK: usize;
    /// It gives up after this many steps without a smaller gap.
    const PATIENCE: usize;

    fn search(&mut self) -> &mut SearchState;

    /// By item and period: where the next gradient will be taken.
    fn production_ahead(&self, problem: &ScaledProblem) -> Matrix;

    fn ascend(&mut self, saa: &SampleAverageProblem);

    /// Updates the best plan and the bound. Returns whether the gap is within tolerance.
    fn check_gap(&mut self, saa: &SampleAverageProblem) -> bool;

    /// The latest plan, which need not be the best.
    fn decisions(&self) -> &Matrix;

    /// A new objective outdates earlier cuts, bounds and plans.
    fn forget_objective(&mut self);

    /// For when the objective has changed by so much that earlier gradients say nothing about its curvature.
    fn forget_gradients(&mut self);

    fn steps_before_check(&mut self) -> usize {
        Self::STEPS_PER_CHECK.min(self.search().steps_left())
    }

    fn reason_to_give_up(&mut self, problem: &ScaledProblem) -> Option<Status> {
        let patience = if problem.is_concave() { Self::PATIENCE } else { Self::PATIENCE / NONCONCAVE_IMPATIENCE };
        if self.search().steps_without_progress() >= patience {
            Some(Status::Stalled)
        } else {
            (self.search().steps_left() == 0).then_some(Status::StepLimit)
        }
    }

    /// What [`Optimiser::step`] does if the objective stays as it is.
    fn ascend_and_check(&mut self, saa: &SampleAverageProblem) -> Option<Status> {
        for _ in 0..self.steps_before_check() {
            self.ascend(saa);
        }
        if self.check_gap(saa) { Some(Status::Converged) } else { self.reason_to_give_up(&saa.problem) }
    }
}

/// Steps up a profit that is known only by its tangents, whether they come from a sample or from the expectation itself.
pub(crate) trait Climb {
    /// By item and period: where the next tangents are to be taken.
    fn production_ahead(&self, problem: &ScaledProblem) -> Matrix;

    /// Takes one step, given each item's tangent at that production.
    fn advance(&mut self, problem: &ScaledProblem, production: &Matrix, tangents: &[Cut]);

    /// Where it has got to, with every rule kept.
    fn feasible_decisions(&mut self, problem: &ScaledProblem) -> Matrix;
}

/// The best plan so far, which is always feasible.
#[derive(Clone, Copy)]
pub(crate) struct Incumbent<'a> {
    pub decisions: &'a Matrix,
    pub objective: f64,
    /// No plan does better on this sample, if the problem is concave.
    pub bound: f64,
    /// Taken on this sample.
    pub steps: usize,
}

/// A plan that was simulated, whether or not it turned out better than the incumbent.
#[derive(Clone, Copy)]
pub(crate) struct Trial<'a> {
    pub decisions: &'a Matrix,
    pub objective: f64,
    /// By item.
    pub tangents: &'a [Cut],
    /// Paired, against the incumbent before it.
    pub t_statistic: Option<f64>,
    /// Of the trust region for the next trial, if there is one.
    pub radius: Option<f64>,
}
