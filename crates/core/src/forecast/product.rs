//! One product's forecast.

use super::findings::Finding;
use crate::demand::Demand;
use serde::{Deserialize, Serialize};

/// What a forecast mostly follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Basis {
    /// A smoothed level.
    Level,
    /// A level with a trend that fades.
    Trend,
    /// The chance of a sale, and its size.
    Intermittent,
    /// The mean of too few periods to show their own spread.
    Short,
    /// Demand never varied.
    Constant,
    /// It has stopped selling.
    Dormant,
    /// Nothing was ever sold.
    NoSales,
    /// No period has a value.
    NoValues,
}

/// Whose season a forecast mostly follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum SeasonSource {
    /// The product's.
    Own,
    /// The whole plant's.
    Plant,
}

/// Demand to come is gamma, with these means and cvs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ProductForecast {
    /// What it mostly follows. It is a mix of several models.
    pub basis: Basis,
    /// `None` if it mostly follows none.
    pub season: Option<SeasonSource>,
    /// By period to come.
    pub mean: Vec<f64>,
    /// By period to come.
    pub cv: Vec<f64>,
    /// In the order in which they were treated.
    pub findings: Vec<Finding>,
}

impl ProductForecast {
    /// In a period to come, counted from 0.
    ///
    /// # Panics
    /// If the forecast does not reach that far.
    pub fn demand(&self, period: usize) -> Demand {
        Demand::gamma(self.mean[period], self.mean[period] * self.cv[period])
    }
}
