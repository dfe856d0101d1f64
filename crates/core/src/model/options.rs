//! How a plant is to be solved.

use serde::{Deserialize, Serialize};

/// How much safety stock to hold.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum SafetyRule {
    /// The chance that forecast plus safety stock covers one period's demand, taken as normal.
    ServiceLevel(f64),
    /// Periods of forecast demand.
    Cover(f64),
}

/// [`Settings`](crate::scenario::Settings) with the defaults that do not depend on size filled in.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Options {
    pub seed: u64,
    pub engine: EngineChoice,
    pub first_sample: usize,
    pub max_sample: usize,
    pub precision: f64,
    pub tolerance: Option<f64>,
    pub max_steps: Option<usize>,
    pub stop_rule: StopRule,
    /// Whether SBO ends with a polish. It does unless the user has said how its sample is to be drawn or solved.
    pub polishes: bool,
    /// Whether this is one of many solves, whose search for lots must be short.
    #[serde(default)]
    pub is_hurried: bool,
    pub dis_trust_region: bool,
    pub scoring_paths: Option<usize>,
    pub safety: Option<SafetyRule>,
}

/// Which engine solves SBO's samples.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum EngineChoice {
    /// By the size of the plant.
    #[default]
    Auto,
    /// The paper's cutting planes in a trust region, unless the plant is too large for them.
    CuttingPlane,
    /// Accelerated projected gradient ascent, for any size.
    Gradient,
}

/// When cutting planes are done with a sample.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum StopRule {
    /// The paired t-test finds no gain, and the gap to the bound is within tolerance.
    #[default]
    Gap,
    /// The t-test alone, as in the paper. It proves nothing about the gap.
    TTest,
}
