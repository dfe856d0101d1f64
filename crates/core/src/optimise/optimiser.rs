//! What every engine for the sample average problem provides.

use super::sample_average::SampleAverageProblem;
use crate::math::Matrix;
use crate::model::{Engine, Status};
use crate::simulate::Cut;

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

    /// The latest plan tried, if the engine works by trials.
    fn trial(&self) -> Option<Trial<'_>> {
        None
    }

    fn finish(&mut self, saa: &mut SampleAverageProblem) {
        while self.step(saa).is_none() {}
    }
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
