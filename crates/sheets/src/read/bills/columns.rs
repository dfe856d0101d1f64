//! The columns that a bill's structure is read from.

use crate::read::required::required;
use hedgeplan_import::{Mapping, Obstacle, Role};

pub(super) struct BillColumns {
    /// An indented bill needs none.
    pub parent: Option<usize>,
    pub component: usize,
    pub level: Option<usize>,
    pub quantity: usize,
}

impl BillColumns {
    pub fn of(mapping: &Mapping) -> Result<Self, Obstacle> {
        let level = mapping.column(Role::Level);
        Ok(Self {
            parent: if level.is_some() {
                mapping.column(Role::Product)
            } else {
                Some(required(mapping, Role::Product)?)
            },
            component: required(mapping, Role::Component)?,
            level,
            quantity: mapping.column(Role::ExtendedQuantity).map_or_else(|| required(mapping, Role::Quantity), Ok)?,
        })
    }
}
