//! A method's plan for a whole plant, made one independent group of products at a time.

use super::dispatch::planner;
use super::monitor::{Monitor, Portion};
use super::sbo::choose_engine;
use super::solver::Solver;
use crate::feasibility::base_plan;
use crate::model::{Engine, Method, Plan, Plant, Solution};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A method, and the plant as it believes it to be.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Contender {
    pub method: Method,
    pub plant: Arc<Plant>,
}

impl Contender {
    pub fn each(plant: &Arc<Plant>, methods: &[Method]) -> Vec<Self> {
        methods.iter().map(|method| Self { method: *method, plant: plant.clone() }).collect()
    }

    /// Sets of products that the method can plan separately.
    pub fn groups(&self) -> Vec<Vec<usize>> {
        if planner(self.method).couples_all_products(&self.plant) {
            vec![(0..self.plant.products.len()).collect()]
        } else {
            self.plant.groups()
        }
    }

    /// One for each of its [`groups`](Self::groups).
    pub fn group_solves(&self) -> Vec<GroupSolve> {
        let (groups, engine) = (self.groups(), choose_engine(&self.plant));
        let is_whole = groups.len() == 1;
        let solve = |products: Vec<usize>| {
            let plant = if is_whole { self.plant.clone() } else { Arc::new(self.plant.part(products)) };
            GroupSolve { plant, method: self.method, engine }
        };
        groups.into_iter().map(solve).collect()
    }

    /// `solutions` has an entry for each group; `None` for one that has not begun, which makes only what its locks need.
    pub fn join(&self, solutions: Vec<Option<Solution>>) -> Solution {
        let is_complete = solutions.iter().all(Option::is_some);
        let unsolved = if is_complete { Plan::idle(&self.plant) } else { base_plan(&self.plant, None) };
        Solution::join(unsolved, self.method, self.groups().into_iter().zip(solutions))
    }

    /// Solves the groups one after another.
    pub fn solve(&self, monitor: &mut dyn Monitor) -> Solution {
        let solutions = Portion::new(monitor, 0.0..1.0).each(&self.group_solves(), GroupSolve::run);
        self.join(solutions.into_iter().map(Some).collect())
    }
}

/// One group's share of a plan.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct GroupSolve {
    plant: Arc<Plant>,
    method: Method,
    engine: Engine,
}

impl GroupSolve {
    pub fn run(&self, monitor: &mut dyn Monitor) -> Solution {
        let started = monitor.now();
        let timed = |solver: &Solver, now: f64| Solution { seconds: now - started, ..solver.solution() };
        let mut solver = Solver::with_engine(self.plant.clone(), self.method, self.engine);
        loop {
            let now = monitor.now();
            monitor.report(solver.progress(), &|| Some(timed(&solver, now)));
            if solver.step().is_some() {
                return timed(&solver, monitor.now());
            }
        }
    }
}
