//! Tables that have a column for each period.

use crate::table::{Cell, Table};
use hedgeplan_core::Plant;

pub(crate) fn by_period(title: &str, plant: &Plant, leading: &[&str]) -> Table {
    Table::new(title, leading.iter().copied().chain(plant.periods.iter().map(String::as_str)))
}

pub(crate) fn labelled(labels: &[&str], values: &[f64]) -> Vec<Cell> {
    // A row reads best with the same decimals throughout: those that suit its largest figure.
    let decimals = crate::figures::decimals_for(values.iter().copied().fold(0.0, f64::max), 3).max(0);
    let decimals = if values.iter().all(|value| value.fract() == 0.0) { 0 } else { decimals };
    labels.iter().copied().map(Cell::text).chain(values.iter().map(|value| Cell::Rounded(*value, decimals))).collect()
}
