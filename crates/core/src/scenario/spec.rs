//! The fields of a scenario. `None` takes the default that the field documents.

use super::history::{History, ProductHistory};
use super::settings::Settings;
use super::shapes::{ByMachine, Lists, Periods, Series};
use crate::demand::Correlation;
use serde::{Deserialize, Serialize};

/// The newest scenario format that this build reads and the one it writes.
pub const FORMAT_VERSION: u32 = 1;

/// The paper's manufacturer: holding a unit for a month costs 1/36 of its margin.
pub const DEFAULT_MARGIN_TO_HOLDING: f64 = 36.0;

/// A plant as its author wrote it, which may or may not make sense.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a scenario object")]
#[non_exhaustive]
pub struct Scenario {
    /// Of the file format: [`FORMAT_VERSION`].
    #[serde(default = "format_version")]
    pub version: u32,
    /// A title.
    #[serde(default)]
    pub name: String,
    /// How many, or their labels.
    pub periods: Periods,
    /// Sets the holding cost of products that have none. Default [`DEFAULT_MARGIN_TO_HOLDING`].
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub margin_to_holding: Option<f64>,
    /// Share of the whole plant's demand, in units, to serve on time.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fill_rate_target: Option<f64>,
    /// Without it, all demands are independent.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub correlation: Option<Correlation>,
    /// Everything of limited capacity.
    pub machines: Vec<MachineSpec>,
    /// At least one.
    pub products: Vec<ProductSpec>,
    /// The periods of its products' histories.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub history: Option<History>,
    /// How it is to be solved.
    #[serde(default, skip_serializing_if = "Settings::is_default")]
    pub settings: Settings,
}

fn format_version() -> u32 {
    FORMAT_VERSION
}

impl Scenario {
    /// The same plant and forecasts, without the past that they came from.
    pub fn without_history(&self) -> Self {
        let products = self.products.iter().map(|product| ProductSpec { history: None, ..product.clone() }).collect();
        Self { history: None, products, ..self.clone() }
    }

    /// A scenario with no machines or products yet.
    pub fn new(name: impl Into<String>, periods: Periods) -> Self {
        Self {
            version: FORMAT_VERSION,
            name: name.into(),
            periods,
            margin_to_holding: None,
            fill_rate_target: None,
            correlation: None,
            machines: Vec::new(),
            products: Vec::new(),
            history: None,
            settings: Settings::default(),
        }
    }
}

/// A machine, as written.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a machine object")]
#[non_exhaustive]
pub struct MachineSpec {
    /// Unique among machines.
    pub name: String,
    /// In any unit, as long as usages are in the same.
    pub capacity: Series,
    /// Of each unit of capacity used. Default 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cost: Option<Series>,
}

impl MachineSpec {
    /// A machine that costs nothing to run.
    pub fn new(name: impl Into<String>, capacity: Series) -> Self {
        Self { name: name.into(), capacity, cost: None }
    }

    /// Every figure that may differ by period.
    pub(super) fn series_mut(&mut self) -> impl Iterator<Item = &mut Series> {
        std::iter::once(&mut self.capacity).chain(&mut self.cost)
    }
}

/// A product, as written.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a product object")]
#[non_exhaustive]
pub struct ProductSpec {
    /// Unique among products.
    pub name: String,
    /// What a unit earns when it is delivered. Default 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub margin: Option<Series>,
    /// Of a unit in stock at the end of a period. Default: the margin divided by the scenario's ratio.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub holding_cost: Option<Series>,
    /// Of a unit waiting at the end of a period. Without it, unmet demand is lost.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub backorder_cost: Option<Series>,
    /// Negative for orders that are waiting. Default 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub initial_stock: Option<f64>,
    /// What a unit left after the last period is worth; negative for a write-off. Default 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub end_value: Option<f64>,
    /// Share of this product's demand to serve on time.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fill_rate_target: Option<f64>,
    /// Its distribution.
    pub demand: DemandSpec,
    /// The capacity that a unit takes on each machine that can make it.
    pub usage: ByMachine<f64>,
    /// The planner's own quantities, to score beside the computed plans.
    #[serde(default, skip_serializing_if = "ByMachine::is_empty")]
    pub own_plan: ByMachine<Series>,
    /// What its forecast was made from.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub history: Option<ProductHistory>,
}

impl ProductSpec {
    /// A product with default economics that no machine makes yet.
    pub fn new(name: impl Into<String>, demand: DemandSpec) -> Self {
        Self {
            name: name.into(),
            margin: None,
            holding_cost: None,
            backorder_cost: None,
            initial_stock: None,
            end_value: None,
            fill_rate_target: None,
            demand,
            usage: ByMachine::default(),
            own_plan: ByMachine::default(),
            history: None,
        }
    }

    /// Every figure that may differ by period, but for demand and its history.
    pub(super) fn series_mut(&mut self) -> impl Iterator<Item = &mut Series> {
        let optional = [&mut self.margin, &mut self.holding_cost, &mut self.backorder_cost];
        optional.into_iter().flatten().chain(self.own_plan.0.iter_mut().map(|(_, series)| series))
    }
}

/// A product's demand, as written. Its kind says which of the other fields it takes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a demand object")]
#[non_exhaustive]
pub struct DemandSpec {
    /// The family of its distribution.
    pub kind: DemandKind,
    /// The forecast, in units.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mean: Option<Series>,
    /// The standard deviation, in units.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sd: Option<Series>,
    /// The standard deviation as a multiple of the mean, in place of `sd`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cv: Option<Series>,
    /// What discrete demand may be.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub values: Option<Lists>,
    /// The relative chance of each value. Default: all equal.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub weights: Option<Lists>,
}

impl DemandSpec {
    /// Demand of this kind with none of its figures given yet.
    pub fn new(kind: DemandKind) -> Self {
        Self { kind, mean: None, sd: None, cv: None, values: None, weights: None }
    }
}

/// A family of distributions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum DemandKind {
    /// Takes `mean`, and `sd` or `cv`.
    LogNormal,
    /// Takes `mean`, and `sd` or `cv`.
    Gamma,
    /// Takes `mean`, and `sd` or `cv`. A negative draw counts as 0.
    Normal,
    /// Takes `mean`.
    Poisson,
    /// Takes `values`, and perhaps `weights`.
    Discrete,
}
