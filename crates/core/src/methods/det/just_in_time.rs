//! The plan that needs no linear program: the forecast, made in the period in which it is wanted.

use crate::math::Matrix;
use crate::optimise::ScaledProblem;

/// What is left unmade after a subtraction, in mean period demands, may be this much of rounding.
const NOTHING_LEFT: f64 = 1e-12;

/// No plan is better, if it fits, machines cost nothing to run, and nothing is gained by holding stock.
/// `None` otherwise, and also if it fits only in a way that filling the machines in order does not find.
pub(super) fn best_without_solving(problem: &ScaledProblem) -> Option<Matrix> {
    let is_free = problem.routes.iter().flat_map(|route| &route.cost).all(|cost| *cost == 0.0);
    if problem.has_stages
        || !is_free
        || problem.items.iter().any(|item| item.has_salvage || !item.is_concave || item.potential == 0.0)
    {
        return None;
    }
    let (mut decisions, mut spare) = (problem.no_decisions(), problem.capacity.clone());
    let mut least_choice_first = Vec::from_iter(&problem.items);
    least_choice_first.sort_by_key(|item| item.routes.len());
    for item in least_choice_first {
        let mut inventory = item.economics.opening_inventory();
        for (t, &forecast) in item.forecast.iter().enumerate() {
            let mut needed = (forecast - inventory.position()).max(0.0);
            inventory = inventory.meet(needed, forecast, item.economics.unmet()).closing;
            for r in item.routes.clone() {
                let (load, spare) = (problem.routes[r].load, &mut spare[(problem.routes[r].machine, t)]);
                decisions[(r, t)] = needed.min(spare.max(0.0) / load);
                *spare -= decisions[(r, t)] * load;
                needed -= decisions[(r, t)];
            }
            if needed > NOTHING_LEFT {
                return None;
            }
        }
    }
    Some(decisions)
}
