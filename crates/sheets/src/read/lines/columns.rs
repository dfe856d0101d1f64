//! The columns that order lines need, and the names of their products.

use crate::read::required::required;
use crate::table::Region;
use hedgeplan_import::{Mapping, Obstacle, Role};
use std::borrow::Cow;

#[derive(Clone, Copy)]
pub(crate) struct Roles {
    pub product: usize,
    pub date: usize,
    pub quantity: usize,
    /// It numbers the orders.
    pub order: Option<usize>,
}

impl Roles {
    pub fn of(mapping: &Mapping) -> Result<Self, Obstacle> {
        let ordered = mapping.column(Role::Ordered).filter(|_| !mapping.has(Role::Quantity));
        Ok(Self {
            product: required(mapping, Role::Product)?,
            date: required(mapping, Role::Date)?,
            quantity: ordered.map_or_else(|| required(mapping, Role::Quantity), Ok)?,
            order: mapping.column(Role::Order),
        })
    }

    pub fn all(self) -> [usize; 3] {
        [self.product, self.date, self.quantity]
    }
}

/// "Bolt / Leeds", where stores or the like are kept apart.
pub(crate) fn full_name<'a>(region: &Region, row: usize, name: &'a str, mapping: &Mapping) -> Cow<'a, str> {
    let keys = mapping.apart.iter().map(|column| region.name(row, *column)).filter(|key| !key.is_empty());
    keys.fold(Cow::Borrowed(name), |name, key| format!("{name} / {key}").into())
}
