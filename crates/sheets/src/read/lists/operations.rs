//! A table of operations, which says what product each makes and how long it takes. Other tables go by their names.

use super::amounts::read_amounts;
use super::rows::keep_named;
use super::time_units::Stated;
use crate::known::{OperationTimes, Operations};
use crate::read::required::required;
use crate::table::Region;
use hedgeplan_editor::names::folded;
use hedgeplan_import::{ClockUnit, Mapping, Obstacle, Preview, Role};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

pub(crate) struct Explained {
    /// By the operation's name.
    pub products: BTreeMap<String, String>,
    pub times: Operations,
}

pub(crate) fn read_operations(
    region: &mut Region,
    mapping: &Mapping,
    preview: &mut Preview,
) -> Result<Explained, Obstacle> {
    let key = required(mapping, Role::Operation)?;
    let product = required(mapping, Role::Product)?;
    keep_named(region, &[key], None, mapping, preview)?;
    let rows: FxHashMap<String, usize> = region.rows.iter().map(|row| (folded(region.name(*row, key)), *row)).collect();
    let parent = |row: &usize| rows.get(&folded(region.name(*row, mapping.column(Role::ParentOperation)?))).copied();
    // A step of a routing makes what its routing makes. The count ends a loop.
    let product_of = |row: usize| {
        let chain = std::iter::successors(Some(row), parent).take(rows.len());
        chain.map(|row| region.name(row, product)).find(|name| !name.is_empty())
    };
    let products = BTreeMap::from_iter(
        region.rows.iter().filter_map(|row| Some((region.name(*row, key).to_owned(), product_of(*row)?.to_owned()))),
    );

    let mut hours = |role: Role, units: Role| {
        let Some(column) = mapping.column(role) else { return vec![0.0; region.rows.len()] };
        let in_hours = |(time, unit): (Option<f64>, Stated)| {
            time.unwrap_or(0.0) * unit.clock().map_or(1.0, |clock| clock.measured_in(ClockUnit::Hours))
        };
        read_amounts(region, column, mapping, preview)
            .into_iter()
            .zip(Stated::in_rows(region, column, units, mapping))
            .map(in_hours)
            .collect()
    };
    let per_unit = hours(Role::Usage, Role::RunTimeUnit);
    let per_run = hours(Role::SetupTime, Role::SetupTimeUnit);
    let times = region.rows.iter().enumerate().map(|(k, row)| {
        (folded(region.name(*row, key)), OperationTimes { per_unit: per_unit[k], per_run: per_run[k] })
    });
    let times = times.collect();
    region.rows = region.rows.iter().copied().filter(|row| products.contains_key(region.name(*row, key))).collect();
    Ok(Explained { products, times })
}
