//! What the reader is told of the scenario that a file is for.

use crate::bill;
use hedgeplan_core::scenario::{Oddity, Owner};
use hedgeplan_editor::draft::Draft;
use serde::{Deserialize, Serialize};

/// What the file is being read for.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Purpose {
    pub file_name: String,
    /// Of the open scenario; they help to recognise forecast sheets and master data.
    pub periods: Vec<String>,
    pub products: Vec<String>,
    pub machines: Vec<String>,
    /// Those of the products that have a machine or components.
    pub made: Vec<String>,
    /// For a history: how many periods to forecast.
    pub horizon: usize,
    /// Whether a history is forecast and kept, rather than fitted.
    pub forecasts: bool,
    /// For all products, in a forecast.
    pub overruled: Vec<Oddity>,
    pub use_trend: bool,
    pub use_season: bool,
    /// Whether that trend or season is for `periods`, rather than for those right after the history.
    pub keeps_periods: bool,
    /// Whether days are rolled up to a period that suits planning, unless a bucket is chosen.
    pub prefers_planning_periods: bool,
}

impl Purpose {
    pub fn for_draft(file_name: &str, draft: &Draft) -> Self {
        let machines = (0..draft.machine_count()).map(|k| draft.name(Owner::Machine(k)).to_owned()).collect();
        let products = (0..draft.product_count()).map(|i| draft.name(Owner::Product(i)).to_owned()).collect();
        Self {
            products,
            file_name: file_name.into(),
            periods: draft.periods().to_vec(),
            machines,
            made: bill::made(draft),
            horizon: draft.periods().len(),
            ..Self::default()
        }
    }
}
