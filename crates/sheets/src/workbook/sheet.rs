//! One input sheet of a Hedgeplan workbook, with errors that name its cells.

use super::layout::*;
use crate::files::Book;
use crate::grid::{Grid, column_letters};
use crate::words::{means_yes, plain};
use hedgeplan_core::scenario::Series;
use hedgeplan_editor::names::folded;
use hedgeplan_editor::numbers::{Notation, parse, parse_percent, parse_written};
use hedgeplan_formats::ReadError;
use std::collections::HashMap;

/// An input sheet. Row 0 is its header.
pub(super) struct Sheet {
    pub name: &'static str,
    pub grid: Grid,
}

/// The first column that holds a period's own figure.
pub(super) const FIRST_PERIOD: usize = 3;

impl Sheet {
    pub fn open(book: &mut Book, name: &'static str, first_header: &str) -> Result<Self, ReadError> {
        let grid = match book.sheet_names().iter().find(|own| own.trim().eq_ignore_ascii_case(name)) {
            Some(own) => book.values(own).map_err(|obstacle| ReadError(obstacle.cause))?,
            None if [DISCRETE, OWN_PLAN, HISTORY, BILL, ORDERS, SETUP_TIMES, SOURCES].contains(&name) => {
                Grid::default()
            }
            None => {
                return Err(ReadError(format!("this is not a whole Hedgeplan workbook: it has no sheet \"{name}\"")));
            }
        };
        let mut sheet = Self { name, grid };
        let header =
            (0..sheet.grid.height().min(10)).find(|row| plain(sheet.grid.text(*row, 0)) == plain(first_header));
        sheet.grid.drop_rows_above(header.unwrap_or(0));
        if sheet.grid.height() > 0 && plain(sheet.grid.text(0, 0)) != plain(first_header) {
            return Err(sheet.error(0, 0, format!("the header must start in column A with \"{first_header}\"")));
        }
        Ok(sheet)
    }

    pub fn rows(&self) -> impl Iterator<Item = usize> {
        (1..self.grid.height()).filter(|row| self.grid.filled(*row).next().is_some())
    }

    pub fn error(&self, row: usize, column: usize, cause: impl std::fmt::Display) -> ReadError {
        ReadError(format!(
            "sheet \"{}\", cell {}{}: {cause}",
            self.name,
            column_letters(column),
            self.grid.line(row) + 1
        ))
    }

    pub fn number(&self, row: usize, column: usize) -> Result<Option<f64>, ReadError> {
        let text = self.grid.text(row, column);
        match (self.grid.native_number(row, column), parse(text, Notation::Point), parse(text, Notation::Comma)) {
            _ if text.is_empty() => Ok(None),
            (None, Some(one), Some(other)) if one != other => {
                Err(self.error(row, column, format!("the text \"{text}\" could be two numbers; enter it as a number")))
            }
            (native, ..) => (native.or(parse_written(text)).or(parse_percent(text)).map(Some))
                .ok_or_else(|| self.error(row, column, format!("\"{text}\" is not a number"))),
        }
    }

    /// A blank is "no".
    pub fn yes_or_no(&self, row: usize, column: usize) -> Result<bool, ReadError> {
        match self.grid.text(row, column) {
            text if means_yes(text) => Ok(true),
            text if ["", "no", "n", "false", "0", "nein", "non"].contains(&folded(text).as_str()) => Ok(false),
            text => Err(self.error(row, column, format!("\"{text}\" is neither yes nor no"))),
        }
    }

    pub fn column_headed(&self, header: &str) -> Option<usize> {
        let width = if self.grid.height() > 0 { self.grid.width(0) } else { 0 };
        (0..width).find(|column| plain(self.grid.text(0, *column)) == plain(header))
    }

    pub fn ends_within(&self, row: usize, periods: usize) -> Result<(), ReadError> {
        if let Some(column) = self.grid.filled(row).find(|column| *column >= FIRST_PERIOD + periods) {
            return Err(self.error(
                row,
                column,
                format!("this is past the {periods} periods that the {DEMAND} sheet's header names"),
            ));
        }
        Ok(())
    }

    /// `None` for a row with no figures.
    pub fn series(&self, row: usize, periods: usize) -> Result<Option<Series>, ReadError> {
        self.series_or(row, periods, None)
    }

    /// `blank` is the value of a period for which the row has no figure, though it has one for others.
    pub fn series_or(&self, row: usize, periods: usize, blank: Option<f64>) -> Result<Option<Series>, ReadError> {
        let all = self.number(row, FIRST_PERIOD - 1)?;
        self.ends_within(row, periods)?;
        if self.grid.filled(row).all(|column| column < FIRST_PERIOD) {
            return Ok(all.map(Series::All));
        }
        let own = |column| {
            self.number(row, column)?
                .or(all)
                .or(blank)
                .ok_or_else(|| self.error(row, column, format!("a number is needed here or under \"{ALL_PERIODS}\"")))
        };
        (FIRST_PERIOD..FIRST_PERIOD + periods)
            .map(own)
            .collect::<Result<_, _>>()
            .map(|values| Some(Series::Each(values)))
    }

    /// Which of `labels` the row's Figure cell holds.
    pub fn figure(&self, row: usize, labels: &[&str]) -> Result<usize, ReadError> {
        let text = self.grid.text(row, 1);
        let unknown = || {
            self.error(row, 1, format!("\"{text}\" is not a figure of this sheet; use one of: {}", labels.join(", ")))
        };
        labels.iter().position(|label| plain(label) == plain(text)).ok_or_else(unknown)
    }

    pub fn lookup(&self, row: usize, column: usize, known: &Names, list: &str) -> Result<usize, ReadError> {
        let name = self.grid.raw(row, column);
        known
            .find(name)
            .ok_or_else(|| self.error(row, column, format!("\"{name}\" is not listed in the sheet \"{list}\"")))
    }

    pub fn set_once<T>(&self, row: usize, slot: &mut Option<T>, value: Option<T>) -> Result<(), ReadError> {
        if slot.is_some() && value.is_some() {
            return Err(self.error(row, 1, "this figure is given twice"));
        }
        *slot = value.or(slot.take());
        Ok(())
    }
}

/// Finds a name exactly or, failing that, in any letter case and spacing.
pub(super) struct Names(HashMap<String, usize>, HashMap<String, usize>);

impl Names {
    pub fn new<'a>(names: impl Iterator<Item = &'a String> + Clone) -> Self {
        Self(names.clone().cloned().zip(0..).collect(), names.map(|name| folded(name)).zip(0..).collect())
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.0.get(name).or_else(|| self.1.get(&folded(name))).copied()
    }
}
