//! What scoring finds.

use crate::math::Estimate;
use serde::{Deserialize, Serialize};

/// What a plan earns and serves, on demand that it was not fitted to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Score {
    /// Expected, over the whole horizon.
    pub profit: Estimate,
    /// The share of demand, in units, met in the period that it arose.
    pub fill_rate: Estimate,
    /// Units in stock at the end of a period, averaged over periods.
    pub average_stock: f64,
    /// Units never delivered, per period.
    pub average_lost_sales: f64,
    /// In the plant's order.
    pub products: Vec<ProductScore>,
    /// Capacity used, by machine and period.
    pub load: Vec<Vec<f64>>,
    pub(super) percentiles: Vec<f64>,
    /// The total profit of each batch of paths, which pairs it with another score on the same demand.
    #[serde(default)]
    pub(super) batch_profits: Vec<f64>,
}

impl Score {
    /// The profit that is not reached in `percent` cases of 100, for `percent` from 1 to 99.
    pub fn percentile(&self, percent: usize) -> f64 {
        self.percentiles[percent.clamp(1, 99) - 1]
    }
}

/// One product's part of a [`Score`]. Its lists are by period, and but for the chances are expected units.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ProductScore {
    /// After its unit costs, the capacity that it uses and its share of overtime. A component's are not its users'.
    pub profit: Estimate,
    /// Paired; `None` if DET was not scored.
    pub gain_over_det: Option<Estimate>,
    /// The share of its demand met in the period that it arose.
    pub fill_rate: Estimate,
    /// Delivered, on time or late.
    pub sales: Vec<f64>,
    /// Where customers wait: those still waiting at the end, in the last period.
    pub lost_sales: Vec<f64>,
    /// At the end of the period, with what is kept for later starts.
    pub stock: Vec<f64>,
    /// Still waiting at the end of the period.
    pub backlog: Vec<f64>,
    /// The chance, from 0 to 1, that some of the period's demand is not met in it.
    #[serde(default)]
    pub shortage_chance: Vec<f64>,
}
