//! Quantities of one thing in several units, which cannot be added or compared.

use super::region::Region;
use crate::measures::{unit_named, without_unit};
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Obstacle, Preview};
use hedgeplan_report::figures::some_of;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// Refuses a table that has one name in two units, since nothing says which of them its stock is kept in.
pub(crate) fn require_one_unit_each<'a>(
    region: &Region,
    quantity: usize,
    name: impl Fn(usize) -> &'a str,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    // A bill may have the parent's unit too. The quantity's own is the nearest, and more often after it than before.
    let column =
        (region.columns_with(|own| region.heading(own).is_of_units() && region.profile(own).is_text()).into_iter())
            .min_by_key(|own| (own.abs_diff(quantity), *own < quantity));
    let mut first_with: FxHashMap<String, (String, usize)> = FxHashMap::default();
    for &row in &region.rows {
        let in_cell = Some(without_unit(region.grid.text(row, quantity)).1).filter(|unit| !["", "%"].contains(unit));
        let unit = unit_named(in_cell.or(column.map(|column| region.grid.text(row, column))).unwrap_or(""));
        if unit.is_empty() {
            continue;
        }
        let (earlier, earlier_row) = first_with.entry(folded(name(row))).or_insert((unit.clone(), row));
        if *earlier != unit {
            return Err(Obstacle::new(format!(
                "{}: \"{}\" is counted by the {unit}, but in row {} by the {earlier}; give it in the unit of its stock",
                region.grid.place(row, quantity),
                name(row),
                region.grid.line(*earlier_row) + 1
            )));
        }
    }
    let units: BTreeSet<String> = first_with.into_values().map(|own| own.0).collect();
    if units.iter().any(|unit| unit != "piece") {
        let units = some_of(&Vec::from_iter(units));
        preview
            .notices
            .push(format!("Units ({units}) were not converted, so each must be the one that its stock is kept in."));
    }
    Ok(())
}
