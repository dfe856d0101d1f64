//! The fields of a scenario. `None` takes the default that the field documents.

use super::history::{History, ProductHistory};
use super::settings::Settings;
use super::shapes::{ByMachine, ByProduct, Lists, Periods, Series};
use super::sources::Sources;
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
    /// What money is counted in, such as `€` or `USD`. It only labels results.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub currency: String,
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
    /// Whether a product without a `lot_multiple` has one of 1.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub whole_units: bool,
    /// Everything of limited capacity. There need be none if everything is bought.
    pub machines: Vec<MachineSpec>,
    /// At least one.
    pub products: Vec<ProductSpec>,
    /// The periods of its products' histories.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub history: Option<History>,
    /// How its tables were read.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sources: Option<Sources>,
    /// How it is to be solved.
    #[serde(default, skip_serializing_if = "Settings::is_default")]
    pub settings: Settings,
}

fn format_version() -> u32 {
    FORMAT_VERSION
}

impl Scenario {
    /// The same plant and forecasts, without the past and the tables that they came from.
    pub fn without_history(&self) -> Self {
        let products = self.products.iter().map(|product| ProductSpec { history: None, ..product.clone() }).collect();
        Self { history: None, sources: None, products, ..self.clone() }
    }

    /// A scenario with no machines or products yet.
    pub fn new(name: impl Into<String>, periods: Periods) -> Self {
        Self {
            version: FORMAT_VERSION,
            name: name.into(),
            currency: String::new(),
            periods,
            margin_to_holding: None,
            fill_rate_target: None,
            correlation: None,
            whole_units: false,
            machines: Vec::new(),
            products: Vec::new(),
            history: None,
            sources: None,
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
    /// What its capacity is counted in, such as `hours`. It only labels results.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub unit: String,
    /// Of each unit of capacity used. Default 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cost: Option<Series>,
    /// More capacity that may be used. Default 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub overtime: Option<Series>,
    /// Of each unit of overtime used, on top of `cost`. Default 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub overtime_cost: Option<Series>,
}

impl MachineSpec {
    /// A machine that costs nothing to run.
    pub fn new(name: impl Into<String>, capacity: Series) -> Self {
        Self { name: name.into(), capacity, unit: String::new(), cost: None, overtime: None, overtime_cost: None }
    }

    /// Every figure that may differ by period.
    pub(super) fn series_mut(&mut self) -> impl Iterator<Item = &mut Series> {
        let optional = [&mut self.cost, &mut self.overtime, &mut self.overtime_cost];
        std::iter::once(&mut self.capacity).chain(optional.into_iter().flatten())
    }
}

/// A product, as written.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a product object")]
#[non_exhaustive]
pub struct ProductSpec {
    /// Unique among products.
    pub name: String,
    /// The group that it belongs to. It has no effect on a plan.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub family: String,
    /// What it is, where its name is a code. It has no effect on a plan.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub description: String,
    /// What it is counted in, such as `kg`. It has no effect on a plan.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub unit: String,
    /// What a unit sells for. It has no effect on a plan, which goes by the margin.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub price: Option<Series>,
    /// What a unit earns when it is delivered. Default 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub margin: Option<Series>,
    /// Of a unit in stock at the end of a period. Default: the margin divided by the scenario's ratio; for a component
    /// without a margin, what has gone into it divided by that ratio.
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
    /// Its distribution. A component, or a product with firm orders, may have [none](DemandKind::None).
    #[serde(default, skip_serializing_if = "DemandSpec::is_none")]
    pub demand: DemandSpec,
    /// The capacity that a unit takes on each machine that can make it.
    #[serde(default, skip_serializing_if = "ByMachine::is_empty")]
    pub usage: ByMachine<f64>,
    /// In place of `usage`. A unit passes every step, on any one machine of that step.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub steps: Vec<ByMachine<f64>>,
    /// The units of other products that are taken from stock for each unit started.
    #[serde(default, skip_serializing_if = "ByProduct::is_empty")]
    pub components: ByProduct,
    /// Whole periods from start to arrival. Default 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lead_time: Option<f64>,
    /// The share of what is started that arrives; `yield` in JSON. Default 1.
    #[serde(default, rename = "yield", skip_serializing_if = "Option::is_none")]
    pub yield_share: Option<f64>,
    /// Of each unit started. With it, a product needs no machine: it is bought, or made of its components. Default 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unit_cost: Option<Series>,
    /// Units that are already on order and paid for, by the period in which they arrive. Default 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub receipts: Option<Series>,
    /// Demand that is already booked. A period's demand is the larger of this and its draw. Default 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub firm_orders: Option<Series>,
    /// Empty, or for each period any quantity that must be started.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub locked: Vec<Option<f64>>,
    /// Paid in each period in which any is started. Default 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub setup_cost: Option<Series>,
    /// The capacity that a machine loses in each period in which it makes any.
    #[serde(default, skip_serializing_if = "ByMachine::is_empty")]
    pub setup_time: ByMachine<f64>,
    /// A period's start is 0 or at least this. Default 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_lot: Option<f64>,
    /// A period's start is a multiple of this; 0 allows any. Default 0, or 1 in a scenario of whole units.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lot_multiple: Option<f64>,
    /// The planner's own quantities, to score beside the computed plans.
    #[serde(default, skip_serializing_if = "ByMachine::is_empty")]
    pub own_plan: ByMachine<Series>,
    /// The planner's own quantities over all machines, as a bought product needs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub own_starts: Option<Series>,
    /// What its forecast was made from.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub history: Option<ProductHistory>,
}

impl ProductSpec {
    /// A product with default economics that no machine makes yet.
    pub fn new(name: impl Into<String>, demand: DemandSpec) -> Self {
        Self {
            name: name.into(),
            family: String::new(),
            description: String::new(),
            unit: String::new(),
            price: None,
            margin: None,
            holding_cost: None,
            backorder_cost: None,
            initial_stock: None,
            end_value: None,
            fill_rate_target: None,
            demand,
            usage: ByMachine::default(),
            steps: Vec::new(),
            components: ByProduct::default(),
            lead_time: None,
            yield_share: None,
            unit_cost: None,
            receipts: None,
            firm_orders: None,
            locked: Vec::new(),
            setup_cost: None,
            setup_time: ByMachine::default(),
            min_lot: None,
            lot_multiple: None,
            own_plan: ByMachine::default(),
            own_starts: None,
            history: None,
        }
    }

    /// Its `steps`, or its `usage` as the only one. A bought product has none.
    pub fn all_steps(&self) -> &[ByMachine<f64>] {
        if self.usage.is_empty() { &self.steps } else { std::slice::from_ref(&self.usage) }
    }

    /// Every figure that may differ by period, but for demand, its history, and orders and locks.
    pub(super) fn series_mut(&mut self) -> impl Iterator<Item = &mut Series> {
        let optional = [
            &mut self.price,
            &mut self.margin,
            &mut self.holding_cost,
            &mut self.backorder_cost,
            &mut self.unit_cost,
            &mut self.setup_cost,
            &mut self.own_starts,
        ];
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

    /// Whether it says nothing at all, and so may be left out.
    pub fn is_none(&self) -> bool {
        *self == Self::default()
    }
}

impl Default for DemandSpec {
    fn default() -> Self {
        Self::new(DemandKind::None)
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
    /// No demand but for any firm orders. It is what leaving `demand` out means.
    None,
}
