//! A table of results, for the page, the terminal, CSV and workbooks alike.

use crate::figures;
pub use crate::guards::without_guard;
use hedgeplan_core::Estimate;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Table {
    pub title: String,
    pub headers: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Cell {
    Empty,
    Text(String),
    Number(f64),
    /// Shown with this many decimals; files get every digit.
    Rounded(f64, i32),
    /// As `Rounded`, with a plus when above zero.
    Change(f64, i32),
    /// From 0 to 1, shown as a percentage.
    Share(f64),
    /// In files it takes two columns: the mean, then the half-width.
    Estimate(Estimate),
}

impl Cell {
    pub fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into())
    }

    pub fn shown(&self) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Text(text) => text.clone(),
            Self::Number(value) => figures::quantity(*value),
            Self::Rounded(0.0, _) => "0".into(),
            Self::Rounded(value, decimals) => figures::fixed(*value, *decimals),
            Self::Change(value, decimals) => figures::signed(figures::fixed(*value, *decimals)),
            Self::Share(share) => figures::percent(*share),
            Self::Estimate(estimate) => figures::interval(*estimate),
        }
    }

    /// The number that a file holds for this cell.
    pub fn value(&self) -> Option<f64> {
        match self {
            Self::Number(value) | Self::Rounded(value, _) | Self::Change(value, _) | Self::Share(value) => Some(*value),
            Self::Estimate(estimate) => Some(estimate.mean),
            Self::Empty | Self::Text(_) => None,
        }
    }
}

impl Table {
    pub fn new(title: &str, headers: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { title: title.into(), headers: headers.into_iter().map(Into::into).collect(), rows: Vec::new() }
    }

    /// With a unit or currency in the headings of these columns.
    pub fn with_unit(mut self, unit: &str, headings: &[&str]) -> Self {
        for header in self.headers.iter_mut().filter(|header| headings.contains(&header.as_str())) {
            *header = figures::with_unit(header, unit);
        }
        self
    }

    /// Leaves out those of these columns that no row has anything in.
    pub fn without_empty(mut self, optional: &[&str]) -> Self {
        let is_empty = |cell: &Cell| matches!(cell, Cell::Empty) || matches!(cell, Cell::Text(text) if text.is_empty());
        for k in (0..self.headers.len()).rev() {
            if optional.contains(&self.headers[k].as_str()) && self.rows.iter().all(|row| is_empty(&row[k])) {
                self.headers.remove(k);
                self.rows.iter_mut().for_each(|row| drop(row.remove(k)));
            }
        }
        self
    }

    pub fn is_numeric(&self, column: usize) -> bool {
        self.rows.iter().any(|row| row[column].value().is_some())
    }

    /// The same table with each estimate's half-width in a column of its own.
    pub fn flattened(&self) -> Table {
        let has_interval: Vec<bool> =
            (0..self.headers.len()).map(|k| self.rows.iter().any(|row| matches!(row[k], Cell::Estimate(_)))).collect();
        let header = |(header, split): (&String, &bool)| {
            [Some(header.clone()), split.then(|| format!("{header} (95% half-width)"))]
        };
        let cell = |(cell, split): (&Cell, &bool)| match cell {
            Cell::Estimate(estimate) => {
                let decimals = figures::supported_decimals(*estimate);
                [estimate.mean, estimate.half_width].map(|value| Some(Cell::Rounded(value, decimals)))
            }
            cell => [Some(cell.clone()), split.then_some(Cell::Empty)],
        };
        Table {
            title: self.title.clone(),
            headers: self.headers.iter().zip(&has_interval).flat_map(header).flatten().collect(),
            rows: self
                .rows
                .iter()
                .map(|row| row.iter().zip(&has_interval).flat_map(cell).flatten().collect())
                .collect(),
        }
    }
}
