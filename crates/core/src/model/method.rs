//! The names of the methods, of their engines, and of the ways that they can end.

use super::plant::Plant;
use serde::{Deserialize, Serialize};

/// A way to plan.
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
    /// The three that the paper compares.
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

    /// Its name for people.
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

/// Why a solver ended. Where parts of a plant ended differently, the gravest is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// The gap is proven within tolerance, and the sample was large enough.
    Converged,
    /// An own plan: nothing was solved.
    Given,
    /// The gap is proven, but the sample could not grow enough.
    SampleLimit,
    /// The t-test alone ended it, as asked. That proves nothing.
    TTest,
    /// No further gain was found, but none can be ruled out.
    NotConcave,
    /// Capacity cannot meet a fill-rate target. The plan is the closest found.
    TargetUnreachable,
    /// No plan was found that meets a fill-rate target, but none is ruled out.
    TargetMissed,
    /// It ran out of steps before the gap was proven.
    StepLimit,
    /// It stopped improving before the gap was proven.
    Stalled,
    /// It has not ended, or was stopped by the user.
    Stopped,
    /// The search for lots ran its course, and its bound is too far off to prove its plan the best.
    Unproven,
}

impl Status {
    /// Whether the solver did all that it could, and so met any fill-rate targets on its own sample.
    #[doc(hidden)]
    pub fn is_solved(self) -> bool {
        matches!(
            self,
            Self::Converged | Self::Given | Self::SampleLimit | Self::TTest | Self::NotConcave | Self::Unproven
        )
    }

    /// They are listed in order of gravity, but for `Unproven`, which is only graver than `Converged`.
    pub(crate) fn graver(self, other: Self) -> Self {
        std::cmp::max_by_key(self, other, |own| (if *own == Self::Unproven { Self::Given } else { *own }, *own))
    }

    /// A word or two for a table.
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
            Self::Unproven => "best found",
        }
    }

    /// What it means, as part of a sentence.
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
            Self::Unproven => "the best plan that the search found, which is not proven to be the best there is",
        }
    }

    /// What it means for the plan and what to try, in a sentence or two. `None` if there is nothing to do.
    pub fn advice(self) -> Option<&'static str> {
        Some(match self {
            Self::Converged | Self::Given => return None,
            Self::SampleLimit => {
                "The plan can be made and its profit is fairly measured, but it may be tuned to chance. Raise the \
                 largest sample (max_sample), or check for a spread that is far too wide."
            }
            Self::TTest => {
                "The plan can be made, but may be some way from the best. The stop rule \"gap\" proves how far."
            }
            Self::NotConcave => {
                "The plan can be made and its profit is fairly measured. Try other seeds, and keep the best plan."
            }
            Self::TargetUnreachable => "Add capacity or opening stock, or lower the target.",
            Self::TargetMissed => {
                "The target is at the very edge of what capacity allows. Lower it a little, or add capacity."
            }
            Self::StepLimit => {
                "The plan can be made and its profit is fairly measured, but a better one may exist. Raise the step \
                 limit (max_steps)."
            }
            Self::Stalled => {
                "The plan can be made, and is within the gap that is stated for it. If that is small enough, use it; a \
                 looser tolerance ends sooner, and on a small plant cutting planes get closer."
            }
            Self::Stopped => {
                "The plan can be made, but may earn much less than it could. Solve again, and let it finish."
            }
            Self::Unproven => "Another seed, or more steps (max_steps), may find a slightly better one.",
        })
    }
}

/// The algorithm that found a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Engine {
    /// For linear programs.
    Simplex,
    /// For linear programs too large for simplex, and for samples of plants with stages.
    PrimalDual,
    /// The paper's cutting planes in a trust region.
    CuttingPlane,
    /// Accelerated projected gradient ascent.
    Gradient,
    /// The search over runs and their sizes, for plants with lots.
    Annealing,
}

impl Engine {
    /// The significant digits of its quantities that are more than noise.
    pub(crate) fn reliable_digits(self) -> i32 {
        if self == Self::Simplex { 9 } else { 6 }
    }

    /// A run below this share of the period's demand, or of its machine, is only what it has left behind, or a
    /// remainder that nobody would make.
    pub(crate) fn dust(self) -> f64 {
        match self {
            Self::Simplex | Self::CuttingPlane | Self::Annealing => 1e-4,
            Self::PrimalDual | Self::Gradient => 2e-3,
        }
    }

    /// Its name for people.
    pub fn label(self) -> &'static str {
        match self {
            Self::Simplex => "simplex",
            Self::PrimalDual => "primal-dual",
            Self::CuttingPlane => "cutting planes",
            Self::Gradient => "gradient",
            Self::Annealing => "annealing",
        }
    }
}
