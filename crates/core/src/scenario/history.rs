//! The past that a scenario's forecasts were made from.

use super::shapes::Series;
use crate::demand::Correlation;
use serde::{Deserialize, Serialize};

/// What all products' histories share. It ends where the scenario's periods begin.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a history object")]
#[non_exhaustive]
pub struct History {
    /// Their labels, oldest first.
    pub periods: Vec<String>,
    /// Periods in a season, if the calendar has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cycle: Option<u32>,
    /// As last estimated. If the scenario's differs, the planner has set that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub correlation: Option<Correlation>,
}

impl History {
    /// See the fields.
    pub fn new(periods: Vec<String>, cycle: Option<u32>) -> Self {
        Self { periods, cycle, correlation: None }
    }
}

/// One product's past.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a history object")]
#[non_exhaustive]
pub struct ProductHistory {
    /// For each past period; `None` where it is not known.
    pub demand: Vec<Option<f64>>,
    /// For each past period, the share of it without stock. Empty if there was always some.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub out_of_stock: Vec<f64>,
    /// What the planner wants taken as ordinary demand, whatever it looks like.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub overruled: Vec<Oddity>,
    /// The means as last computed. Where the product's own differ, the planner has typed over them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mean: Option<Series>,
    /// The same for the cvs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cv: Option<Series>,
    /// The forecasts that were planned on in the periods closed so far, the latest last.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub planned_on: Vec<f64>,
}

impl ProductHistory {
    /// With nothing else known.
    pub fn new(demand: Vec<Option<f64>>) -> Self {
        Self { demand, ..Self::default() }
    }
}

/// Something in a history that would mislead a forecast.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Oddity {
    /// A sale long before all the plant's others.
    StrayDate,
    /// The product was not on sale at first.
    Launch,
    /// It has stopped selling.
    Dormant,
    /// One period far above its neighbours, which does not come again.
    Spike,
    /// A lasting step up or down.
    LevelShift,
    /// Less was sold than was wanted.
    StockOut,
}

impl Oddity {
    /// Each, with its name in files.
    pub const NAMES: &[(Oddity, &str)] = &[
        (Self::StrayDate, "stray_date"),
        (Self::Launch, "launch"),
        (Self::Dormant, "dormant"),
        (Self::Spike, "spike"),
        (Self::LevelShift, "level_shift"),
        (Self::StockOut, "stock_out"),
    ];

    /// Its name in files.
    pub fn id(self) -> &'static str {
        Self::NAMES[self as usize].1
    }

    /// The one that has this name, in any letter case and with spaces or hyphens.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.trim().to_lowercase().replace([' ', '-'], "_");
        Self::NAMES.iter().find(|own| own.1 == name).map(|own| own.0)
    }
}
