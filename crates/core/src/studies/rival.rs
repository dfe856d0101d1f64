//! The honest rival of a plan that is revised every period: the forecast plus safety stock, revised as often.

use super::outcome::Outcome;
use super::rolling::RollingHorizon;
use crate::math::Estimate;
use crate::methods::{Contender, Monitor, tune_safety_stock};
use crate::model::{Method, Plant, SafetyRule, Solution};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Each safety factor is tried on at most this many runs. Profit is flat near the best factor, and many products
/// average out by themselves, so few will do,
const MOST_TUNING_RUNS: usize = 64;
/// but never fewer than these, since bad luck in tuning would flatter the plan.
const FEWEST_TUNING_RUNS: usize = 8;

/// What a plan would bring if it were made again in every period, from the stock that is really there.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Replanned {
    /// Over the whole horizon: the plan's method first, and then safety stock once that is known.
    pub outcome: Outcome,
    /// Expected at the end of a period, by product and period; negative where orders wait.
    pub stock: Vec<Vec<Estimate>>,
    /// What the rival holds.
    pub safety_rule: Option<SafetyRule>,
    /// Whether that was found best, and not given by the scenario.
    pub is_rival_tuned: bool,
}

/// Finds the rival's first plan. A plan that is held needs more safety stock than one that is revised, so the factor is
/// tuned under re-planning, on demand of its own.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct RivalTuning {
    pub plant: Arc<Plant>,
    /// No batch that is scored has this number.
    pub batch_number: usize,
}

impl RivalTuning {
    pub fn contender(&self) -> Contender {
        Contender { method: Method::Safety, plant: self.plant.clone() }
    }

    pub fn run(&self, monitor: &mut dyn Monitor) -> Solution {
        let (contender, number) = (self.contender(), self.batch_number);
        if self.plant.options.safety.is_some() {
            return contender.solve(monitor);
        }
        let horizon = RollingHorizon::new(self.plant.clone(), self.plant.horizon(), 1, MOST_TUNING_RUNS)
            .with_runs_at_least(FEWEST_TUNING_RUNS);
        let profit = move |first: &Solution| horizon.profit_in_batch(&contender, first, number);
        tune_safety_stock(self.plant.clone(), Box::new(profit), monitor)
    }
}
