//! What the reader is told of the scenario that a file is for.

use crate::sources::Sources;
use hedgeplan_core::scenario::{Oddity, Owner};
use hedgeplan_editor::draft::{Draft, Figure, Spot};
use hedgeplan_editor::time_units::ClockUnit;
use serde::{Deserialize, Serialize};

/// What the file is being read for.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Purpose {
    pub file_name: String,
    /// Of the open scenario; they help to recognise forecast sheets and master data.
    pub periods: Vec<String>,
    pub products: Vec<KnownProduct>,
    pub machines: Vec<KnownMachine>,
    pub sources: Sources,
    /// Whether it is one of a plant's tables. All of it must then be read, so more is asked and less is left out.
    pub is_of_a_load: bool,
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

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct KnownProduct {
    pub name: String,
    pub description: String,
    pub unit: String,
    /// `None` where nothing tells yet.
    pub is_made: Option<bool>,
    pub is_sold: bool,
    pub has_margin: bool,
    /// Whether its customers wait, so that its stock may be negative.
    pub has_backorders: bool,
    /// The positions of its machines, if it has one step.
    pub alternatives: Vec<usize>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct KnownMachine {
    pub name: String,
    pub clock: Option<ClockUnit>,
    pub has_capacity: bool,
}

impl Purpose {
    pub fn for_draft(file_name: &str, draft: &Draft) -> Self {
        Self { sources: Sources::of(draft), ..Self::for_plant(file_name, draft) }
    }

    /// Without the draft's sources.
    pub fn for_plant(file_name: &str, draft: &Draft) -> Self {
        let text = |owner: Owner, figure: Figure| draft.text(Spot::new(owner, figure).at(0)).trim().to_owned();
        let product = |(index, is_made): (usize, bool)| {
            let owner = Owner::Product(index);
            KnownProduct {
                name: draft.name(owner).to_owned(),
                description: text(owner, Figure::Description),
                unit: text(owner, Figure::ProductUnit),
                is_made: Some(is_made),
                is_sold: draft.is_sold(index),
                has_margin: !text(owner, Figure::Margin).is_empty(),
                has_backorders: !text(owner, Figure::Backorder).is_empty(),
                alternatives: if draft.step_count(index) == 1 { draft.machines_of(index) } else { Vec::new() },
            }
        };
        let machine = |index: usize| KnownMachine {
            name: draft.name(Owner::Machine(index)).to_owned(),
            clock: draft.clock_of(index),
            has_capacity: !text(Owner::Machine(index), Figure::Capacity).is_empty(),
        };
        Self {
            products: draft.are_made().into_iter().enumerate().map(product).collect(),
            machines: (0..draft.machine_count()).map(machine).collect(),
            file_name: file_name.into(),
            periods: draft.periods().to_vec(),
            horizon: draft.periods().len(),
            ..Self::default()
        }
    }
}
