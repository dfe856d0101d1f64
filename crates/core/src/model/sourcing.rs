//! What it takes to get a unit of a product, besides its machines, and what is already decided.

use super::flow::Pipeline;
use serde::{Deserialize, Serialize};

/// The default is a product that appears at once, from nothing. A list is by period, or empty if it has nothing to say.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Sourcing {
    /// In the order of the plant's products.
    pub components: Vec<Component>,
    /// Whole periods from start to arrival.
    pub lead_time: usize,
    /// The share of what is started that arrives.
    pub yield_share: f64,
    /// Of each unit started.
    pub unit_cost: Vec<f64>,
    /// Units that arrive whatever the plan.
    pub receipts: Vec<f64>,
    /// Quantities that must be started.
    pub locked: Vec<Option<f64>>,
    /// Whether its scenario gave `steps`, so that results number them.
    pub has_steps: bool,
}

/// A line of a bill of materials.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Component {
    /// Its position in the plant's products.
    pub product: usize,
    /// Units taken from stock for each unit started.
    pub quantity: f64,
}

impl Default for Sourcing {
    fn default() -> Self {
        Self {
            components: Vec::new(),
            lead_time: 0,
            yield_share: 1.0,
            unit_cost: Vec::new(),
            receipts: Vec::new(),
            locked: Vec::new(),
            has_steps: false,
        }
    }
}

impl Sourcing {
    /// What a unit started in this period costs.
    pub fn unit_cost_in(&self, period: usize) -> f64 {
        self.unit_cost.get(period).copied().unwrap_or(0.0)
    }

    /// What is due in this period.
    pub fn receipts_in(&self, period: usize) -> f64 {
        self.receipts.get(period).copied().unwrap_or(0.0)
    }

    /// What must be started in this period.
    pub fn lock_in(&self, period: usize) -> Option<f64> {
        self.locked.get(period).copied().flatten()
    }

    /// What comes in by period, receipts included, if `starts` are started.
    pub fn arrivals(&self, starts: &[f64]) -> Vec<f64> {
        (0..starts.len()).map(|t| self.receipts_in(t) + self.pipeline().arrival(t, starts)).collect()
    }

    pub(crate) fn pipeline(&self) -> Pipeline {
        Pipeline { lead_time: self.lead_time, yield_share: self.yield_share }
    }

    pub(super) fn is_plain(&self) -> bool {
        *self == Self { has_steps: self.has_steps, ..Self::default() }
    }
}
