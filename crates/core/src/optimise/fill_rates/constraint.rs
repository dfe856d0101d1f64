//! One fill-rate constraint and its multiplier, in the augmented Lagrangian method.
//!
//! ```text
//! multiplier = base + penalty * (floor + base) * violation,   and not below 0
//! ```
//!
//! That is recomputed at every step. Each outer update then makes it the new base.

use crate::model::Plant;
use crate::optimise::problem::{ScaledProblem, ScaledRoute};
use crate::optimise::sample_average::SampleAverageProblem;
use std::ops::Range;

/// A constraint holds once its violation is within this. For a target of 95% that is 0.01 of a point.
pub(super) const ALLOWED_VIOLATION: f64 = 0.002;
/// Violations are shares of the shortage that a target allows, which for a target near 100% is taken as this.
const LEAST_ALLOWED_SHORTAGE: f64 = 0.005;
/// Service is all that counts once it earns this many times what its capacity could earn in any other use,
const OVERWHELMING: f64 = 1e3;
/// where that other use is taken as at most this many times the product's own.
const MOST_OUTBID: f64 = 1e9;
/// The response is in proportion to the multiplier, plus this so that it can leave zero.
const RESPONSE_FLOOR: f64 = 0.2;
/// Between updates a multiplier may grow by this factor at most,
const MOST_GROWTH: f64 = 4.0;
/// counted from this much above its base.
const GROWTH_FLOOR: f64 = 0.5;
/// The penalty doubles when an update leaves more than this share of the violation,
const SLOW_PROGRESS: f64 = 0.5;
/// up to this, past which steps would have to be very short.
const LARGEST_PENALTY: f64 = 256.0;

pub(super) struct FillRateConstraint {
    target: f64,
    pub items: Range<usize>,
    /// Expected demand over those items, in the planner's units.
    demand: f64,
    /// The units of the sample that must be served on time.
    pub wanted: f64,
    /// The money per unit that a multiplier of 1 stands for.
    price: f64,
    multiplier: f64,
    /// The multiplier at which this service is all that counts.
    pub largest_multiplier: f64,
    base: f64,
    penalty: f64,
    /// The shortfall, as a share of the shortage that the target allows.
    pub violation: f64,
    last_violation: f64,
}

impl FillRateConstraint {
    /// `None` if the items have no demand. `best_use` is, by machine, the most that a unit of capacity can earn.
    pub fn new(
        plant: &Plant,
        problem: &ScaledProblem,
        best_use: &[f64],
        items: Range<usize>,
        target: f64,
    ) -> Option<Self> {
        let item_demand = |i: usize| plant.products[i].expected_demand(plant.horizon());
        let demand: f64 = items.clone().map(item_demand).sum();
        let price = items.clone().map(|i| item_demand(i) * problem.items[i].price).sum::<f64>() / demand;
        let outbid = |route: &ScaledRoute| {
            let item = &problem.items[route.item];
            best_use[route.machine] * route.load / item.weight * item.price / price
        };
        let routes = items.clone().flat_map(|i| &problem.routes[problem.items[i].routes.clone()]);
        let largest_multiplier = OVERWHELMING * routes.map(outbid).fold(1.0, f64::max).min(MOST_OUTBID);
        (demand > 0.0).then_some(Self {
            target,
            items,
            demand,
            wanted: 0.0,
            price,
            multiplier: 0.0,
            largest_multiplier,
            base: 0.0,
            penalty: 1.0,
            violation: 0.0,
            last_violation: 0.0,
        })
    }

    /// The planner's money for each unit served on time.
    pub fn bonus(&self) -> f64 {
        self.multiplier * self.price
    }

    pub fn is_out_of_reach(&self) -> bool {
        self.base >= self.largest_multiplier && self.violation > ALLOWED_VIOLATION
    }

    /// Whether it holds with equality, holds without any bonus, or cannot be made to hold.
    pub fn is_settled(&self) -> bool {
        let is_slack = self.multiplier == 0.0 && self.violation < 0.0;
        self.violation.abs() <= ALLOWED_VIOLATION || is_slack || self.is_out_of_reach()
    }

    /// `on_time` has every item's units served on time. Returns whether the multiplier changed.
    pub fn respond(&mut self, saa: &SampleAverageProblem, on_time: &[f64]) -> bool {
        let sampled = |i: usize| saa.samples[i].mean.iter().sum::<f64>() * saa.problem.items[i].unit;
        let sampled: f64 = self.items.clone().map(sampled).sum();
        // The far tail that the sample lacks counts as unserved, but no plan can serve more than the sample has.
        self.wanted = (self.target * self.demand.max(sampled)).min(sampled);
        self.violation = self.violation_of(on_time);
        let response = self.penalty * (RESPONSE_FLOOR + self.base) * self.violation;
        let most = self.largest_multiplier.min(MOST_GROWTH * (GROWTH_FLOOR + self.base));
        let multiplier = (self.base + response).clamp(0.0, most);
        std::mem::replace(&mut self.multiplier, multiplier) != multiplier
    }

    pub fn violation_of(&self, on_time: &[f64]) -> f64 {
        let shortfall = self.wanted - on_time[self.items.clone()].iter().sum::<f64>();
        shortfall / self.demand / (1.0 - self.target).max(LEAST_ALLOWED_SHORTAGE)
    }

    pub fn update(&mut self) {
        let is_on_the_same_side = self.violation * self.last_violation > 0.0;
        let is_slow = is_on_the_same_side && self.violation.abs() > SLOW_PROGRESS * self.last_violation.abs();
        if is_slow && !self.is_settled() {
            self.penalty = (self.penalty * 2.0).min(LARGEST_PENALTY);
        }
        (self.base, self.last_violation) = (self.multiplier, self.violation);
    }
}
