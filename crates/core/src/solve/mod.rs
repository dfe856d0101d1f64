//! Solvers, stepped by the caller so that progress and stopping need no callbacks.

mod cutting_plane;
mod det;
mod fitting;
mod gradient;
mod problem;
mod replan;
mod safety;
mod sbo;

pub use crate::model::{Engine, LogEntry, Method, Solution, Status};
pub(crate) use det::{is_quick_for_simplex, perfect_information};
pub(crate) use fitting::Fitting;
pub(crate) use problem::Problem;
pub(crate) use replan::Replanner;
pub(crate) use sbo::{Optimiser, Sbo, cutting_planes_can_solve, optimality_gap};

use crate::model::Plan;
use crate::model::Plant;
use std::sync::Arc;

/// One method at work on one plant.
///
/// [`Comparison`](crate::Comparison) does more: it splits the plant into independent groups, and scores the plans.
pub struct Solver {
    method: Method,
    work: Box<dyn Work>,
    ended: Option<Status>,
}

/// What each method provides.
trait Work {
    fn step(&mut self) -> Option<Status>;
    fn solution(&self, method: Method, status: Status) -> Solution;
    /// A rough share of the work that is done.
    fn progress(&self) -> f64;
}

impl Solver {
    pub fn new(plant: Arc<Plant>, method: Method) -> Self {
        let engine = sbo::choose_engine(&plant);
        Self::with_engine(plant, method, engine)
    }

    /// For a group of a larger plant, whose groups all use the same engine.
    pub(crate) fn with_engine(plant: Arc<Plant>, method: Method, engine: Engine) -> Self {
        let work: Box<dyn Work> = match method {
            Method::Det => Box::new(det::Det::new(plant, None)),
            Method::Sbo | Method::Dis | Method::Target => Box::new(Sbo::new(plant, method, engine)),
            Method::Safety => Box::new(safety::Safety::new(plant)),
            Method::Own => Box::new(Plan::own(&plant)),
        };
        Self { method, work, ended: None }
    }

    pub(crate) fn engine_for(plant: &Plant) -> Engine {
        sbo::choose_engine(plant)
    }

    /// Does a short piece of work. Returns why the solver ended, once it has.
    pub fn step(&mut self) -> Option<Status> {
        if self.ended.is_none() {
            self.ended = self.work.step();
        }
        self.ended
    }

    /// The best plan so far, which is always feasible, with the log. Its status is `Stopped` until the solver ends.
    pub fn solution(&self) -> Solution {
        self.work.solution(self.method, self.ended.unwrap_or(Status::Stopped))
    }

    pub fn finish(mut self) -> Solution {
        while self.step().is_none() {}
        self.solution()
    }

    pub(crate) fn progress(&self) -> f64 {
        self.work.progress()
    }
}

impl Work for Plan {
    fn step(&mut self) -> Option<Status> {
        Some(Status::Given)
    }

    fn solution(&self, method: Method, status: Status) -> Solution {
        Solution::unsolved(method, self.clone(), status)
    }

    fn progress(&self) -> f64 {
        1.0
    }
}

/// Gaps shrink about geometrically, so their logarithm tracks the time left.
fn progress_toward(gap: f64, tolerance: f64) -> f64 {
    let share = libm::log(gap.clamp(tolerance, 1.0)) / libm::log(tolerance);
    share * share * share
}
