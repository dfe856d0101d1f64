//! Solving DET's program: by simplex, or where that is slow or fails, by the primal-dual method.

use crate::feasibility::Repairer;
use crate::formulation::{Formulation, Relaxation, StockTargets, most_from_forecast};
use crate::math::Matrix;
use crate::math::lp::{PrimalDual, Simplex};
use crate::model::{Engine, Status};
use crate::optimise::{Item, ScaledProblem, progress_toward};

/// Simplex time grows with the square of the size; past this many product-periods the primal-dual method is quicker.
const MOST_FOR_SIMPLEX: usize = 700;
/// Keeps a product with a millionth of another's weight clear of microlp's tolerances.
const MAGNIFICATION: f64 = 1e3;
/// Far tighter than the gain that planning for uncertainty is judged by, so that the baseline stays fair.
const TOLERANCE: f64 = 1e-4;
/// Only so that a solve cannot go on for ever.
const MAX_ITERATIONS: usize = 100_000;

pub(crate) fn is_quick_for_simplex(product_periods: usize) -> bool {
    product_periods <= MOST_FOR_SIMPLEX
}

pub(crate) struct ForecastSolver {
    formulation: Formulation,
    repairer: Repairer,
    targets: Option<StockTargets>,
    primal_dual: Option<PrimalDual>,
    /// The best so far, and always feasible.
    pub decisions: Matrix,
    /// Theirs, with any reward for safety stock.
    pub objective: f64,
    pub bound: f64,
}

impl ForecastSolver {
    /// Solves the problem as it stands, without safety stock.
    pub fn solve(problem: &ScaledProblem) -> Self {
        Self::new(problem, None).finish(problem)
    }

    pub(super) fn new(problem: &ScaledProblem, targets: Option<StockTargets>) -> Self {
        let decisions = problem.just_in_time();
        Self {
            formulation: Formulation::for_forecast(&problem.plant, &problem.scales(), targets.as_ref()),
            repairer: problem.repairer(),
            primal_dual: None,
            objective: forecast_profit(problem, &decisions, targets.as_ref()),
            bound: f64::INFINITY,
            targets,
            decisions,
        }
    }

    pub(super) fn finish(mut self, problem: &ScaledProblem) -> Self {
        while self.step(problem).is_none() {}
        self
    }

    pub(super) fn step(&mut self, problem: &ScaledProblem) -> Option<Status> {
        let suits_simplex = self.primal_dual.is_none() && is_quick_for_simplex(problem.items.len() * problem.periods);
        if (suits_simplex && self.try_simplex(problem)) || self.run_primal_dual(problem) {
            return Some(if problem.is_concave() { Status::Converged } else { Status::NotConcave });
        }
        (self.steps() >= MAX_ITERATIONS).then_some(Status::StepLimit)
    }

    /// Returns whether it solved the program.
    fn try_simplex(&mut self, problem: &ScaledProblem) -> bool {
        let Some(simplex) = Simplex::solve(&self.formulation.lp, MAGNIFICATION) else { return false };
        let values = simplex.values();
        self.decisions = problem.feasible(&self.formulation.plan(&problem.plant, &values), &mut self.repairer);
        self.objective = forecast_profit(problem, &self.decisions, self.targets.as_ref());
        self.bound = self.formulation.lp.objective(&values) / problem.money;
        true
    }

    /// One round. Returns whether the gap is now within tolerance.
    fn run_primal_dual(&mut self, problem: &ScaledProblem) -> bool {
        let Self { formulation, targets, .. } = self;
        let plant = &problem.plant;
        let search = self.primal_dual.get_or_insert_with(|| {
            let values = formulation.values_of(plant, &problem.exact_plan(&self.decisions));
            PrimalDual::starting_at(&formulation.lp, values, formulation.prices_at_cost(plant))
        });
        search.run_round();
        let most_sold = |i: usize| {
            let safety_stock = targets.as_ref().map_or(0.0, |targets| targets.level.row(i).iter().sum());
            problem.items[i].forecast.iter().sum::<f64>() * problem.items[i].unit + safety_stock
        };
        let most_from_sales = |i: usize, prices: &[f64]| most_from_forecast(plant, i, targets.as_ref(), prices);
        let bound = Relaxation::new(plant, formulation, search).bound(most_sold, most_from_sales);
        self.bound = self.bound.min(bound / problem.money);
        let decisions = problem.feasible(&formulation.balanced_plan(plant, search.values()), &mut self.repairer);
        let latest = forecast_profit(problem, &decisions, self.targets.as_ref());
        if latest > self.objective {
            (self.objective, self.decisions) = (latest, decisions);
        }
        let is_near = |a: f64, b: f64, profit: f64| (a - b).abs() <= TOLERANCE * problem.scale(profit);
        // A program that may hold sales back has an optimum that no simulated plan reaches.
        let may_hold_back = !problem.is_concave() || self.targets.is_some();
        if may_hold_back {
            is_near(self.objective, latest, latest)
                && is_near(self.bound, self.formulation.lp.objective(search.values()) / problem.money, self.objective)
        } else {
            is_near(self.bound, self.objective, self.objective)
        }
    }

    pub(super) fn engine(&self) -> Engine {
        if self.primal_dual.is_some() { Engine::PrimalDual } else { Engine::Simplex }
    }

    pub(super) fn steps(&self) -> usize {
        self.primal_dual.as_ref().map_or(1, PrimalDual::iterations)
    }

    pub(super) fn progress(&self, problem: &ScaledProblem) -> f64 {
        progress_toward((self.bound - self.objective) / problem.scale(self.objective), TOLERANCE)
    }

    /// Without any reward for safety stock.
    pub(super) fn profit(&self, problem: &ScaledProblem) -> f64 {
        forecast_profit(problem, &self.decisions, None)
    }

    /// `None` where the program's bound is not one on profit.
    pub(super) fn profit_bound(&self, problem: &ScaledProblem) -> Option<f64> {
        let is_proven = problem.is_concave() && self.bound.is_finite() && self.targets.is_none();
        is_proven.then_some(self.bound)
    }
}

/// The program's objective for a plan, by running it against the forecast.
fn forecast_profit(problem: &ScaledProblem, decisions: &Matrix, targets: Option<&StockTargets>) -> f64 {
    let production = problem.production(decisions);
    problem.objective(decisions, |i| {
        let Item { economics, forecast, unit, price, .. } = &problem.items[i];
        let mut profit = 0.0;
        for (t, flows) in
            economics.opening_inventory().run_path(production.row(i), forecast, economics.unmet()).enumerate()
        {
            profit += economics.rates(t).profit(&flows, economics.unmet());
            if let Some(StockTargets { level, reward }) = targets {
                profit += reward[(i, t)] / price * flows.closing.stock.min(level[(i, t)] / unit);
            }
        }
        profit
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Generator;
    use crate::scenario::Scenario;
    use rand::{RngExt, SeedableRng};
    use serde_json::json;

    #[test]
    fn the_programs_rows_are_the_stock_balance() {
        for seed in 0..30 {
            let mut random = Generator::seed_from_u64(seed);
            let mut series = |high: f64| -> Vec<f64> { (0..6).map(|_| random.random_range(0.0..high)).collect() };
            let waits = seed % 2 == 1;
            let product = json!({
                "name": "P", "usage": {"M": 1}, "margin": 5, "holding_cost": series(1.0), "end_value": series(4.0)[0] - 2.0,
                "backorder_cost": waits.then(|| series(1.0)), "initial_stock": series(9.0)[0] - if waits { 6.0 } else { 0.0 },
                "demand": {"kind": "poisson", "mean": series(10.0)},
            });
            let machine = json!({"name": "M", "capacity": series(10.0), "cost": series(3.0)});
            let scenario = json!({"periods": 6, "machines": [machine], "products": [product]});
            let problem =
                ScaledProblem::new(&serde_json::from_value::<Scenario>(scenario).unwrap().validate().unwrap());
            let solved = ForecastSolver::solve(&problem);
            assert!(
                solved.engine() == Engine::Simplex && (solved.bound - solved.objective).abs() < 1e-6,
                "seed {seed}"
            );
        }
    }
}
