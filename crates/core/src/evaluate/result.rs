//! One method's plan, with its score.

use super::scoring::Score;
use crate::math::Estimate;
use crate::model::{Plant, Solution};
use serde::{Deserialize, Serialize};

/// A fill rate misses its target only by more than this many half-widths, since one of many products is often outside
/// its own interval by chance,
const HALF_WIDTHS_ALLOWED: f64 = 2.0;
/// and this share of the shortage that the target allows.
const SHARE_OF_SHORTAGE_ALLOWED: f64 = 0.01;
/// A target of 100% allows no shortage but the solver's own error.
const SOLVER_ERROR: f64 = 2e-5;

/// One method's part of a [`Report`](crate::Report).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MethodResult {
    /// The plan, and how its solver ended.
    pub solution: Solution,
    /// What the plan earns on demand that it was not fitted to.
    pub score: Score,
    /// For SBO: how much more the truly best plan would earn. The estimate errs on the high side.
    pub optimality_gap: Option<Estimate>,
}

impl MethodResult {
    /// Whether no fill-rate target of the plant is clearly missed on fresh demand.
    pub fn keeps_promises(&self, plant: &Plant) -> bool {
        let mut products = plant.products.iter().zip(&self.score.products);
        meets(plant.fill_rate_target, self.score.fill_rate)
            && products.all(|(product, own)| meets(product.fill_rate_target, own.fill_rate))
    }
}

fn meets(target: Option<f64>, fill_rate: Estimate) -> bool {
    let Some(target) = target else { return true };
    let allowance = if target < 1.0 {
        HALF_WIDTHS_ALLOWED * fill_rate.half_width + SHARE_OF_SHORTAGE_ALLOWED * (1.0 - target)
    } else {
        SOLVER_ERROR
    };
    fill_rate.mean + allowance >= target
}
