//! What a solver hands back.

use super::method::{Engine, Method, Status};
use super::options::SafetyRule;
use super::plan::Plan;
use serde::{Deserialize, Serialize};

/// A bound may lie this share of profit below it, for the rounding of the kernel's sums in f32.
const BOUND_ROUNDING: f64 = 1e-5;

/// A bound that only rounding has put below the profit is the profit. Any lower, it is wrong, and is left so that it
/// shows. `scale` is the money that gaps are a share of.
pub(crate) fn bound_without_rounding(bound: f64, profit: f64, scale: f64) -> f64 {
    if profit - bound <= BOUND_ROUNDING * scale { bound.max(profit) } else { bound }
}

/// One line of a solver's log. Profits are on the fitted sample, so they flatter the plan.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LogEntry {
    /// Which of the plant's independent groups of products, from 0.
    pub group: usize,
    /// Which sample, from 1.
    pub sample: usize,
    /// In that sample.
    pub paths: usize,
    /// On that sample.
    pub step: usize,
    /// Of the best plan so far.
    pub profit: f64,
    /// No plan earns more on this sample.
    pub bound: Option<f64>,
    /// Half the trust region's width, in mean period demands.
    #[serde(rename = "box")]
    pub box_radius: Option<f64>,
    /// Paired, for this step's plan against the best before it.
    pub t_statistic: Option<f64>,
}

/// A plan, and what its solver knows of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Solution {
    /// Whose plan it is.
    pub method: Method,
    /// Within capacity, unless it is the planner's own.
    pub plan: Plan,
    /// Why the solver ended.
    pub status: Status,
    /// `None` where nothing was solved.
    pub engine: Option<Engine>,
    /// What the method's own model expects of the plan. It is not a forecast of profit: score the plan for that.
    pub fitted_profit: f64,
    /// No plan does better in the method's own model.
    pub bound: Option<f64>,
    /// With lots: what the plan pays for set-ups, holding, waiting and overtime, beyond what any plan must, in the method's own model.
    #[serde(default)]
    pub decided_costs: Option<f64>,
    /// The largest sample fitted to; 0 for linear programs.
    pub paths: usize,
    /// The engine's iterations, over all samples and groups.
    pub steps: usize,
    /// For SBO: those of them that were taken on the exact expectation, after the sample was solved.
    #[serde(default)]
    pub polish_steps: usize,
    /// For SBO: the expected profit from one more unit of capacity, by machine and period.
    pub capacity_value: Option<Vec<Vec<f64>>>,
    /// For safety stock: the rule that was given, or found best.
    pub safety_rule: Option<SafetyRule>,
    /// For methods that sample: their progress, step by step.
    pub log: Vec<LogEntry>,
    /// Time spent sampling and optimising, summed over workers.
    pub seconds: f64,
    /// The money that gaps are a share of.
    pub(crate) scale: f64,
}

impl Solution {
    pub(crate) fn unsolved(method: Method, plan: Plan, status: Status) -> Self {
        Self {
            method,
            plan,
            status,
            engine: None,
            fitted_profit: 0.0,
            bound: None,
            decided_costs: None,
            paths: 0,
            steps: 0,
            polish_steps: 0,
            capacity_value: None,
            safety_rule: None,
            log: Vec::new(),
            seconds: 0.0,
            scale: 0.0,
        }
    }

    /// The proven gap as a share of profit (of a tenth of the margin at stake, where profit is smaller than that).
    pub fn gap(&self) -> Option<f64> {
        self.gap_in_money().map(|gap| self.share_of_profit(gap))
    }

    /// With lots: the proven gap as a share of the [costs that the plan decides](Self::decided_costs).
    pub fn gap_in_costs(&self) -> Option<f64> {
        Some(self.gap_in_money()? / self.decided_costs?.max(f64::MIN_POSITIVE))
    }

    /// A bound that the plan beats proves nothing.
    fn gap_in_money(&self) -> Option<f64> {
        self.bound.map(|bound| bound - self.fitted_profit).filter(|gap| *gap >= 0.0)
    }

    /// An amount of money on the same scale as [`gap`](Self::gap).
    pub fn share_of_profit(&self, money: f64) -> f64 {
        money / self.scale.max(f64::MIN_POSITIVE)
    }

    /// Joins the solutions of a plant's groups. A group with none yet keeps its part of `unsolved`.
    pub(crate) fn join(
        unsolved: Plan,
        method: Method,
        parts: impl Iterator<Item = (Vec<usize>, Option<Solution>)>,
    ) -> Self {
        let mut whole = Self { bound: Some(0.0), ..Self::unsolved(method, unsolved, Status::Converged) };
        for (group, (products, part)) in parts.enumerate() {
            let Some(part) = part else {
                (whole.status, whole.bound) = (Status::Stopped, None);
                continue;
            };
            whole.plan.put(&products, part.plan);
            whole.status = whole.status.graver(part.status);
            whole.engine = whole.engine.max(part.engine);
            whole.fitted_profit += part.fitted_profit;
            whole.bound = whole.bound.zip(part.bound).map(|(sum, bound)| sum + bound);
            whole.decided_costs =
                whole.decided_costs.into_iter().chain(part.decided_costs).reduce(|sum, own| sum + own);
            whole.paths = whole.paths.max(part.paths);
            whole.steps += part.steps;
            whole.polish_steps += part.polish_steps;
            whole.safety_rule = part.safety_rule;
            whole.seconds += part.seconds;
            whole.scale += part.scale;
            whole.log.extend(part.log.into_iter().map(|entry| LogEntry { group, ..entry }));
            match (&mut whole.capacity_value, part.capacity_value) {
                (Some(sum), Some(value)) => {
                    for (sum, value) in sum.iter_mut().flatten().zip(value.iter().flatten()) {
                        *sum += value;
                    }
                }
                (sum, value) => *sum = sum.take().or(value),
            }
        }
        if whole.status == Status::Stopped {
            whole.capacity_value = None;
        }
        whole
    }
}
