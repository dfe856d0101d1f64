//! A scenario as its author wrote it. [`Scenario::validate`] turns it into a [`Plant`](crate::Plant).

mod advance;
mod fault;
pub mod limits;
mod settings;
mod shapes;
mod validate;
mod validate_demand;

pub use crate::model::{EngineChoice, StopRule};
pub use advance::Actual;
pub use fault::{Fault, Faults, Field, Owner};
pub use settings::Settings;
pub use shapes::{ByMachine, Lists, Periods, Series};

use serde::{Deserialize, Serialize};

/// The newest scenario format that this build reads and the one it writes.
pub const FORMAT_VERSION: u32 = 1;

/// The paper's manufacturer: holding a unit for a month costs 1/36 of its margin.
pub const DEFAULT_MARGIN_TO_HOLDING: f64 = 36.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a scenario object")]
#[non_exhaustive]
pub struct Scenario {
    #[serde(default = "format_version")]
    pub version: u32,
    #[serde(default)]
    pub name: String,
    pub periods: Periods,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub margin_to_holding: Option<f64>,
    /// Share of the whole plant's demand, in units, to serve on time.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fill_rate_target: Option<f64>,
    pub machines: Vec<MachineSpec>,
    pub products: Vec<ProductSpec>,
    #[serde(default, skip_serializing_if = "Settings::is_default")]
    pub settings: Settings,
}

fn format_version() -> u32 {
    FORMAT_VERSION
}

impl Scenario {
    /// A scenario with no machines or products yet.
    pub fn new(name: impl Into<String>, periods: Periods) -> Self {
        Self {
            version: FORMAT_VERSION,
            name: name.into(),
            periods,
            margin_to_holding: None,
            fill_rate_target: None,
            machines: Vec::new(),
            products: Vec::new(),
            settings: Settings::default(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a machine object")]
#[non_exhaustive]
pub struct MachineSpec {
    pub name: String,
    pub capacity: Series,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cost: Option<Series>,
}

impl MachineSpec {
    pub fn new(name: impl Into<String>, capacity: Series) -> Self {
        Self { name: name.into(), capacity, cost: None }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a product object")]
#[non_exhaustive]
pub struct ProductSpec {
    pub name: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub margin: Option<Series>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub holding_cost: Option<Series>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub backorder_cost: Option<Series>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub initial_stock: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub end_value: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fill_rate_target: Option<f64>,
    pub demand: DemandSpec,
    pub usage: ByMachine<f64>,
    /// The planner's own quantities, to score beside the computed plans.
    #[serde(default, skip_serializing_if = "ByMachine::is_empty")]
    pub own_plan: ByMachine<Series>,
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
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a demand object")]
#[non_exhaustive]
pub struct DemandSpec {
    pub kind: DemandKind,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mean: Option<Series>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sd: Option<Series>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cv: Option<Series>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub values: Option<Lists>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub weights: Option<Lists>,
}

impl DemandSpec {
    /// Demand of this kind with none of its figures given yet.
    pub fn new(kind: DemandKind) -> Self {
        Self { kind, mean: None, sd: None, cv: None, values: None, weights: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum DemandKind {
    LogNormal,
    Gamma,
    Normal,
    Poisson,
    Discrete,
}
