//! Among equally good ways to share production out to machines, one with few runs, and few changes of machine.
//!
//! A *run* is a product on a machine in a period. No step here changes a product's total, or adds to the cost.

mod cycles;
mod exchanges;
mod period;

use super::problem::ScaledProblem;
use crate::math::Matrix;
use period::PeriodAssignment;

pub(crate) fn with_few_runs(problem: &ScaledProblem, decisions: &Matrix) -> Matrix {
    let (mut tidy, mut is_usual) = (decisions.clone(), vec![false; problem.routes.len()]);
    for t in 0..problem.periods {
        let mut period = PeriodAssignment::new(problem, decisions, t, &is_usual);
        cycles::cancel_all(&mut period);
        exchanges::improve(&mut period);
        exchanges::fill_main_machines(&mut period);
        let made = period.made;
        for item in problem.items.iter().filter(|item| item.routes.clone().any(|r| made[r] > 0.0)) {
            for r in item.routes.clone() {
                (tidy[(r, t)], is_usual[r]) = (made[r], made[r] > 0.0);
            }
        }
    }
    tidy
}
