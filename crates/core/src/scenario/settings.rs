//! The solver settings that a scenario may state.

use crate::model::{EngineChoice, StopRule};
use serde::{Deserialize, Serialize};

/// Solver settings. `None` takes the default that the field documents.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default, expecting = "a settings object")]
#[non_exhaustive]
pub struct Settings {
    /// Fixes every random draw. Default 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    /// Default `auto`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub engine: Option<EngineChoice>,
    /// Paths in the first fitted sample, rounded up to a power of two: 16 to 65,536.
    /// Default 1,024 up to 200 product-periods, 512 above.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub first_sample: Option<u32>,
    /// The fitted sample grows no further than this: 16 to 65,536. Default 16,384.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_sample: Option<u32>,
    /// The paper's alpha: the sample grows until the 95% half-width is this share of profit.
    /// 0.0001 to 1. Default 0.03.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub precision: Option<f64>,
    /// The proven gap that ends work on a sample, as a share of profit: 0.000001 to 0.5.
    /// The default depends on the method and the size, and is never above 0.0015.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tolerance: Option<f64>,
    /// Steps on one sample: 1 to 1,000,000. Default 100 to 500 for cutting planes, 10,000 for the gradient engine.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_steps: Option<u32>,
    /// Default `gap`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stop_rule: Option<StopRule>,
    /// Whether cutting planes keep the trust region for DIS SBO. Default true, which is faster; the paper drops it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dis_trust_region: Option<bool>,
    /// Paths that plans are scored on: 100 to 10,000,000, rounded up to be even. Default 2,048 to 65,536, by size.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scoring_paths: Option<u32>,
    /// Safety stock for this chance of covering one period's demand: 0.5 to 0.9999. Default: tuned.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub safety_service_level: Option<f64>,
    /// Safety stock as periods of forecast demand instead: 0 to 156.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub safety_cover: Option<f64>,
}

impl Settings {
    pub(super) fn is_default(&self) -> bool {
        *self == Self::default()
    }
}
