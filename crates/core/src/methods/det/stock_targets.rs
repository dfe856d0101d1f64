//! Safety stock as soft targets in DET's program.

use crate::formulation::StockTargets;
use crate::math::{Matrix, normal_quantile};
use crate::model::{Product, SafetyRule, Unmet};
use crate::optimise::ScaledProblem;

/// The reward for holding a unit through the whole horizon, and the refund for making one that is never sold, each stay
/// under half of its margin. Together they are then never worth turning a customer away.
const REWARD_SHARE_OF_MARGIN: f64 = 0.5;
const REFUND_SHARE_OF_MARGIN: f64 = 0.49;

/// In the planner's units and money. Their reward pays for the holding, and a little more.
pub(super) fn stock_targets(problem: &ScaledProblem, rule: SafetyRule) -> StockTargets {
    let (items, periods) = (problem.items.len(), problem.periods);
    StockTargets {
        level: Matrix::from_fn(items, periods, |i, t| level(&problem.plant.products[i], t, rule)),
        reward: Matrix::from_fn(items, periods, |i, t| reward(problem, i, t) * problem.items[i].price),
    }
}

fn level(product: &Product, t: usize, rule: SafetyRule) -> f64 {
    match rule {
        SafetyRule::ServiceLevel(chance) => normal_quantile(chance).max(0.0) * product.demand(t).sd(),
        SafetyRule::Cover(cover) => {
            let covered = |ahead: usize| (cover - ahead as f64).min(1.0) * product.demand(t + 1 + ahead).mean();
            (0..cover.ceil() as usize).map(covered).sum()
        }
    }
}

fn reward(problem: &ScaledProblem, index: usize, t: usize) -> f64 {
    let item = &problem.items[index];
    let economics = &item.economics;
    // In a coupled plant, one route is not all that it costs, so the refund is the largest allowed.
    let routes = item.routes.clone().filter(|_| !problem.is_coupled);
    let cheapest =
        routes.map(|r| problem.routes[r].cost[t.saturating_sub(item.lead_time)]).fold(f64::INFINITY, f64::min);
    let is_last = t + 1 == problem.periods;
    let refund = if is_last { cheapest.min(REFUND_SHARE_OF_MARGIN * economics.margin[t]) } else { 0.0 };
    let nudge = REWARD_SHARE_OF_MARGIN * economics.margin[t] / problem.periods as f64;
    let nudge = match economics.unmet() {
        Unmet::Lost => nudge,
        Unmet::Backordered => nudge.min(REWARD_SHARE_OF_MARGIN * economics.waiting_cost(t)),
    };
    (economics.surplus_cost(t) + refund).max(0.0) + nudge
}
