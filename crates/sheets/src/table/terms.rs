//! The currencies and units that a table's prices are in.

use super::filter::values_of;
use super::region::Region;
use crate::measures::unit_named;
use hedgeplan_import::{Mapping, Role};

/// The most common first.
pub(crate) fn currencies_in(region: &Region, column: usize) -> Vec<String> {
    let values = values_of(region, column).into_iter().map(|(currency, _)| currency);
    values.filter(|currency| !currency.is_empty()).map(str::to_owned).collect()
}

/// The rows whose product is bought in another unit than that of its stock, each with that unit.
pub(crate) fn bought_in_other_units<'a>(region: &Region<'a>, mapping: &Mapping) -> Vec<(usize, &'a str)> {
    let Some((bought, kept)) = mapping.column(Role::PurchaseUnit).zip(mapping.column(Role::UNIT)) else {
        return Vec::new();
    };
    let differs =
        |&(row, unit): &(usize, &str)| !unit.is_empty() && unit_named(unit) != unit_named(region.name(row, kept));
    region.rows.iter().map(|&row| (row, region.name(row, bought))).filter(differs).collect()
}
