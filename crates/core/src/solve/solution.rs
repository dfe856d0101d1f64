//! What a solver hands back.

use crate::plan::Plan;
use crate::plant::{Plant, SafetyRule};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// The linear program on mean demand.
    Det,
    /// Simulation-based optimisation on the stated distributions.
    Sbo,
    /// SBO on three points for each product and period.
    Dis,
    /// DET with soft safety-stock targets.
    Safety,
    /// SBO, held to the scenario's fill-rate targets.
    Target,
    /// The planner's own plan, as given.
    Own,
}

impl Method {
    pub const PAPER: [Method; 3] = [Self::Det, Self::Sbo, Self::Dis];

    /// The paper's three, and those that the scenario itself asks for.
    pub fn defaults_for(plant: &Plant) -> Vec<Method> {
        let asked = [plant.has_fill_rate_target().then_some(Self::Target), plant.has_own_plan().then_some(Self::Own)];
        Self::PAPER.into_iter().chain(asked.into_iter().flatten()).collect()
    }

    /// Its name in files and on the command line.
    pub fn id(self) -> &'static str {
        match self {
            Self::Det => "det",
            Self::Sbo => "sbo",
            Self::Dis => "dis",
            Self::Safety => "safety",
            Self::Target => "target",
            Self::Own => "own",
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Det => "Plan to forecast (DET)",
            Self::Sbo => "Plan for uncertainty (SBO)",
            Self::Dis => "Three-point plan (DIS SBO)",
            Self::Safety => "Forecast plus safety stock",
            Self::Target => "Plan to the fill-rate target",
            Self::Own => "Your own plan",
        }
    }
}

/// Why a solver ended. Where parts of a plant ended differently, the one listed last is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    Converged,
    Given,
    SampleLimit,
    TTest,
    NotConcave,
    TargetUnreachable,
    TargetMissed,
    StepLimit,
    Stalled,
    Stopped,
}

impl Status {
    pub fn label(self) -> &'static str {
        match self {
            Self::Converged => "converged",
            Self::Given => "given",
            Self::SampleLimit => "sample limit",
            Self::TTest => "t-test",
            Self::NotConcave => "not concave",
            Self::TargetUnreachable => "target unreachable",
            Self::TargetMissed => "target missed",
            Self::StepLimit => "step limit",
            Self::Stalled => "stalled",
            Self::Stopped => "stopped",
        }
    }

    pub fn explanation(self) -> &'static str {
        match self {
            Self::Converged => "converged: the gap to the best possible plan is proven small",
            Self::Given => "taken as given",
            Self::SampleLimit => "best for its sample, but the sample reached its limit before the precision asked for",
            Self::TTest => "the t-test found no further gain, which does not prove that there is none",
            Self::NotConcave => "feasible, but the problem is not concave here, so a better plan may exist",
            Self::TargetUnreachable => "capacity cannot meet the fill-rate target; this is the closest plan found",
            Self::TargetMissed => {
                "found no plan that meets the fill-rate target, but could not prove that there is none"
            }
            Self::StepLimit => "reached the step limit before the gap was proven small",
            Self::Stalled => "stopped improving before the gap was proven small",
            Self::Stopped => "stopped early, with the best plan so far",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Engine {
    Simplex,
    PrimalDual,
    CuttingPlane,
    Gradient,
}

impl Engine {
    pub fn label(self) -> &'static str {
        match self {
            Self::Simplex => "simplex",
            Self::PrimalDual => "primal-dual",
            Self::CuttingPlane => "cutting planes",
            Self::Gradient => "gradient",
        }
    }
}

/// One line of a solver's log. Profits are on the fitted sample, so they flatter the plan.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LogEntry {
    /// Which of the plant's independent groups of products, from 0.
    pub group: usize,
    /// From 1.
    pub sample: usize,
    pub paths: usize,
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

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Solution {
    pub method: Method,
    pub plan: Plan,
    pub status: Status,
    /// `None` where nothing was solved.
    pub engine: Option<Engine>,
    /// What the method's own model expects of the plan. It is not a forecast of profit: score the plan for that.
    pub fitted_profit: f64,
    /// No plan does better in the method's own model.
    pub bound: Option<f64>,
    /// The largest sample fitted to; 0 for linear programs.
    pub paths: usize,
    pub steps: usize,
    /// For SBO: the expected profit from one more unit of capacity, by machine and period.
    pub capacity_value: Option<Vec<Vec<f64>>>,
    pub safety_rule: Option<SafetyRule>,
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
            paths: 0,
            steps: 0,
            capacity_value: None,
            safety_rule: None,
            log: Vec::new(),
            seconds: 0.0,
            scale: 0.0,
        }
    }

    /// The proven gap as a share of profit (of a tenth of the margin at stake, where profit is smaller than that).
    pub fn gap(&self) -> Option<f64> {
        self.bound.map(|bound| self.share_of_profit((bound - self.fitted_profit).max(0.0)))
    }

    pub fn share_of_profit(&self, money: f64) -> f64 {
        money / self.scale.max(f64::MIN_POSITIVE)
    }

    /// Joins the solutions of a plant's groups. A group with none yet makes nothing.
    pub(crate) fn join(plant: &Plant, method: Method, parts: Vec<(&[usize], Option<Solution>)>) -> Self {
        let mut whole = Self { bound: Some(0.0), ..Self::unsolved(method, Plan::idle(plant), Status::Converged) };
        for (group, (products, part)) in parts.into_iter().enumerate() {
            let Some(part) = part else {
                (whole.status, whole.bound) = (Status::Stopped, None);
                continue;
            };
            products.iter().zip(part.plan.products).for_each(|(index, made)| whole.plan.products[*index] = made);
            whole.status = whole.status.max(part.status);
            whole.engine = whole.engine.max(part.engine);
            whole.fitted_profit += part.fitted_profit;
            whole.bound = whole.bound.zip(part.bound).map(|(sum, bound)| sum + bound);
            whole.paths = whole.paths.max(part.paths);
            whole.steps += part.steps;
            whole.safety_rule = part.safety_rule;
            whole.seconds += part.seconds;
            whole.scale += part.scale;
            whole.log.extend(part.log.into_iter().map(|entry| LogEntry { group, ..entry }));
            match (&mut whole.capacity_value, part.capacity_value) {
                (Some(sum), Some(value)) => {
                    sum.iter_mut().flatten().zip(value.iter().flatten()).for_each(|(sum, value)| *sum += value)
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
