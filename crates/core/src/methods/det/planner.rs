//! DET as a method.

use super::just_in_time::best_without_solving;
use super::solver::ForecastSolver;
use super::stock_targets::stock_targets;
use crate::math::Purpose;
use crate::methods::lots::{LotReplanner, LotSearch, View};
use crate::methods::planner::{Planner, Replanner, Replanning, Search};
use crate::model::{Engine, Method, Opening, Plan, Plant, SafetyRule, Solution, Status};
use crate::optimise::{DemandModel, ScaledProblem};
use std::sync::Arc;

pub(in crate::methods) struct Det;

impl Planner for Det {
    fn search(&self, plant: Arc<Plant>, _: Engine) -> Box<dyn Search> {
        ToForecast(None).search(plant)
    }

    fn replanner(&self, plant: Arc<Plant>, _: Replanning) -> Box<dyn Replanner> {
        ToForecast(None).replanner(plant)
    }
}

/// Planning to the forecast, plus any safety stock.
pub(in crate::methods) struct ToForecast(pub Option<SafetyRule>);

impl ToForecast {
    pub fn search(self, plant: Arc<Plant>) -> Box<dyn Search> {
        if plant.has_lots() { Box::new(LotSearch::new(self, plant)) } else { self.continuous_search(plant) }
    }

    pub fn replanner(self, plant: Arc<Plant>) -> Box<dyn Replanner> {
        match plant.has_lots() {
            true => Box::new(LotReplanner { demand_model: self.demand_model(&plant, Purpose::Fit(0), 0), plant }),
            false => Box::new(ForecastPlanning::new(&plant, self.0)),
        }
    }
}

impl View for ToForecast {
    fn continuous_search(&self, plant: Arc<Plant>) -> Box<dyn Search> {
        Box::new(ForecastPlanning::new(&plant, self.0))
    }

    fn demand_model(&self, plant: &Arc<Plant>, _: Purpose, _: usize) -> DemandModel {
        DemandModel::forecast(self.0.map(|rule| stock_targets(&ScaledProblem::new(&plant.without_lots()), rule)))
    }
}

/// The linear program, for a plant without lots.
struct ForecastPlanning {
    problem: ScaledProblem,
    safety_rule: Option<SafetyRule>,
    solver: ForecastSolver,
}

impl ForecastPlanning {
    fn new(plant: &Plant, safety_rule: Option<SafetyRule>) -> Self {
        let problem = ScaledProblem::new(plant);
        Self { solver: solver(&problem, safety_rule), problem, safety_rule }
    }

    fn plan(&self) -> Plan {
        self.problem.tidy_plan(&self.solver.decisions, self.solver.engine())
    }
}

fn solver(problem: &ScaledProblem, safety_rule: Option<SafetyRule>) -> ForecastSolver {
    ForecastSolver::new(problem, safety_rule.map(|rule| stock_targets(problem, rule)))
}

impl Search for ForecastPlanning {
    fn step(&mut self) -> Option<Status> {
        self.solver.step(&self.problem)
    }

    fn solution(&self, method: Method, status: Status) -> Solution {
        let Self { problem, solver, .. } = self;
        Solution {
            engine: Some(solver.engine()),
            fitted_profit: solver.profit(problem) * problem.money,
            bound: solver.profit_bound(problem).map(|bound| bound * problem.money),
            steps: solver.steps(),
            safety_rule: self.safety_rule,
            scale: problem.scale(solver.objective) * problem.money,
            ..Solution::unsolved(method, self.plan(), status)
        }
    }

    fn progress(&self) -> f64 {
        self.solver.progress(&self.problem)
    }
}

impl Replanner for ForecastPlanning {
    fn replan(&mut self, opening: &Opening, _: Plan) -> Plan {
        self.problem.set_opening(opening);
        if let Some(best) = self.safety_rule.is_none().then(|| best_without_solving(&self.problem)).flatten() {
            return self.problem.exact_plan(&best);
        }
        self.solver = solver(&self.problem, self.safety_rule).finish(&self.problem);
        self.problem.exact_plan(&self.solver.decisions)
    }
}
