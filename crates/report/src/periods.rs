//! Periods as the columns of a table, and in a sentence.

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

/// "periods 1 to 3, 7", or "May to July", from their positions in order.
pub(crate) fn listed(plant: &Plant, periods: &[usize]) -> String {
    let runs = periods.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{} to {}", plant.periods[*first], plant.periods[*last]),
        _ => plant.periods[run[0]].clone(),
    });
    let noun = match periods {
        [first, ..] if plant.periods[*first].parse::<u32>().is_err() => "",
        [_] => "period ",
        _ => "periods ",
    };
    format!("{noun}{}", runs.collect::<Vec<_>>().join(", "))
}
