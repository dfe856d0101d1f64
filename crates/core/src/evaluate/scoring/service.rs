//! The fill rate, a ratio of two means, with its interval by the delta method.

use crate::math::{Estimate, Z95};
use serde::{Deserialize, Serialize};

/// Means and (co)variances of one path's demand and shortage.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(super) struct Service {
    pub demand: f64,
    pub short: f64,
    pub demand_variance: f64,
    pub short_variance: f64,
    pub covariance: f64,
}

impl Service {
    /// `other` must be independent of this.
    pub fn add(&mut self, other: &Self) {
        self.demand += other.demand;
        self.short += other.short;
        self.demand_variance += other.demand_variance;
        self.short_variance += other.short_variance;
        self.covariance += other.covariance;
    }

    pub fn fill_rate(&self, paths: usize) -> Estimate {
        if self.demand == 0.0 {
            return Estimate { mean: 1.0, half_width: 0.0 };
        }
        let missed = self.short / self.demand;
        let variance = self.short_variance - 2.0 * missed * self.covariance + missed * missed * self.demand_variance;
        Estimate {
            mean: (1.0 - missed).clamp(0.0, 1.0),
            half_width: Z95 * (variance.max(0.0) / paths as f64).sqrt() / self.demand,
        }
    }
}
