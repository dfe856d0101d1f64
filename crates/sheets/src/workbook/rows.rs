//! The cells and rows that input sheets are written from.

use super::layout::ALL_PERIODS;
use hedgeplan_core::scenario::{Scenario, Series};
use hedgeplan_report::table::{Cell, Table};

pub(super) fn number(value: Option<f64>) -> Cell {
    value.map_or(Cell::Empty, Cell::Number)
}

pub(super) fn by_period(scenario: &Scenario, title: &str, owner: &str, figure: &str) -> Table {
    let labels = scenario.periods.labels();
    Table::new(title, [owner, figure, ALL_PERIODS].into_iter().chain(labels.iter().map(String::as_str)))
}

/// The cell for all periods, and then any for each.
pub(super) fn series_cells(series: &Series) -> Vec<Cell> {
    match series {
        Series::All(value) => vec![Cell::Number(*value)],
        Series::Each(values) => [Cell::Empty].into_iter().chain(values.iter().copied().map(Cell::Number)).collect(),
    }
}

pub(super) fn series_row(owner: &str, figure: &str, series: &Series) -> Vec<Cell> {
    [Cell::text(owner), Cell::text(figure)].into_iter().chain(series_cells(series)).collect()
}
