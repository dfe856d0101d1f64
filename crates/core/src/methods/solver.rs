//! A method that its caller steps, so that progress and stopping need no callbacks.

use super::dispatch::planner;
use super::planner::Search;
use super::sbo::choose_engine;
use crate::model::{Engine, Method, Plant, Solution, Status, bound_without_rounding};
use std::sync::Arc;

/// One method at work on one plant.
///
/// [`Comparison`](crate::Comparison) does more: it splits the plant into independent groups, and scores the plans.
pub struct Solver {
    method: Method,
    search: Box<dyn Search>,
    ended: Option<Status>,
}

impl Solver {
    /// Draws any sample and finds a first feasible plan.
    pub fn new(plant: Arc<Plant>, method: Method) -> Self {
        let engine = choose_engine(&plant);
        Self::with_engine(plant, method, engine)
    }

    /// For a group of a larger plant, whose groups all use the same engine.
    pub(super) fn with_engine(plant: Arc<Plant>, method: Method, engine: Engine) -> Self {
        Self { method, search: planner(method).search(plant, engine), ended: None }
    }

    /// Does a short piece of work. Returns why the solver ended, once it has.
    pub fn step(&mut self) -> Option<Status> {
        if self.ended.is_none() {
            self.ended = self.search.step();
        }
        self.ended
    }

    /// The best plan so far, which is always feasible, with the log. Its status is `Stopped` until the solver ends.
    pub fn solution(&self) -> Solution {
        let solution = self.search.solution(self.method, self.ended.unwrap_or(Status::Stopped));
        let bound = solution.bound.map(|bound| bound_without_rounding(bound, solution.fitted_profit, solution.scale));
        Solution { bound, ..solution }
    }

    /// Steps to the end.
    pub fn finish(mut self) -> Solution {
        while self.step().is_none() {}
        self.solution()
    }

    pub(super) fn progress(&self) -> f64 {
        self.search.progress()
    }
}
