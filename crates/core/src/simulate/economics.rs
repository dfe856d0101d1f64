//! What a product earns and pays, as the solvers see it.

use crate::math::dot;
use crate::model::{Inventory, Rates, Unmet};

/// A product's rates by period and its opening position, in whatever units its sample is in.
#[derive(Clone, Debug)]
pub(crate) struct Economics {
    pub margin: Vec<f64>,
    /// The last is net of what stock is worth at the end, and so may be negative.
    pub holding: Vec<f64>,
    /// `None` where unmet demand is lost.
    pub backorder: Option<Vec<f64>>,
    /// Opening stock, or waiting orders as a negative number.
    pub opening: f64,
    /// The multiplier of any fill-rate constraints: a reward for each unit sold, or each unit not kept waiting.
    pub service_bonus: f64,
    /// By period: the chance that earlier orders take all the supply. One more unit then serves nobody on time, and so
    /// earns no bonus. Empty unless customers wait and there is a fill-rate constraint.
    pub backlog_probability: Vec<f64>,
}

impl Economics {
    pub fn periods(&self) -> usize {
        self.margin.len()
    }

    pub fn unmet(&self) -> Unmet {
        if self.backorder.is_some() { Unmet::Backordered } else { Unmet::Lost }
    }

    pub fn opening_inventory(&self) -> Inventory {
        Inventory::at(self.opening)
    }

    /// Period `t`'s rates, with the service bonus in them.
    pub fn rates(&self, t: usize) -> Rates {
        let holding = self.surplus_cost(t);
        match self.unmet() {
            Unmet::Lost => Rates { margin: self.margin[t] + self.service_bonus, holding, backorder: 0.0 },
            Unmet::Backordered => Rates { margin: self.margin[t], holding, backorder: self.backorder_charge(t) },
        }
    }

    /// What a unit left over at the end of period `t` costs.
    pub fn surplus_cost(&self, t: usize) -> f64 {
        self.holding[t] + self.unearned_bonus(t)
    }

    /// What a unit waiting at the end of period `t` costs, counting the margin that it has not yet earned.
    pub fn waiting_cost(&self, t: usize) -> f64 {
        self.backorder_charge(t) + self.margin[t] - self.margin.get(t + 1).unwrap_or(&0.0)
    }

    /// The margin on all orders, had none of them waited.
    pub fn order_book(&self, mean_demand: &[f64]) -> f64 {
        dot(&self.margin, mean_demand) + self.margin[0] * self.opening_inventory().backlog
    }

    fn backorder_charge(&self, t: usize) -> f64 {
        self.backorder.as_ref().map_or(0.0, |cost| cost[t]) + self.service_bonus - self.unearned_bonus(t)
    }

    fn unearned_bonus(&self, t: usize) -> f64 {
        self.service_bonus * self.backlog_probability.get(t).unwrap_or(&0.0)
    }
}
