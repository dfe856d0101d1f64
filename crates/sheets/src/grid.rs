//! A sheet's cells as text, packed into one string so that half a million rows stay small.

use crate::measures::without_unit;
use hedgeplan_editor::numbers::{parse_written, times_power_of_ten};
use hedgeplan_import::Obstacle;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// Counting the blanks between cells, which a few far-flung ones could otherwise make endless.
pub(crate) const MOST_CELLS: usize = 30_000_000;
/// In bytes: of a sheet's text, and of a workbook's parts.
pub(crate) const LARGEST_UNPACKED: usize = 256 << 20;

pub(crate) fn too_large() -> Obstacle {
    Obstacle::new(format!("the sheet is past the limit of {MOST_CELLS} cells or {} MB of text", LARGEST_UNPACKED >> 20))
}

#[derive(Clone, Copy)]
struct Cell {
    /// Where its text ends.
    end: u32,
    /// Whether the file marked it as a number.
    is_number: bool,
    /// Whether it repeats the cell above, with which it is merged.
    is_merged: bool,
}

/// A *line* is numbered as in the file, from 0. A *row* counts only the lines that have something in them.
#[derive(Default)]
pub(crate) struct Grid {
    text: String,
    cells: Vec<Cell>,
    /// Each row's first cell, and its line.
    rows: Vec<(u32, u32)>,
    /// Lines that the sheet does not show, in order.
    pub hidden: Vec<RangeInclusive<u32>>,
    /// What separated the cells, in a text file.
    pub delimiter: Option<u8>,
}

impl Grid {
    /// Cells must come in reading order. A number is written with a point, and may be followed by `%`, or by a
    /// space and a unit.
    pub fn push(&mut self, line: usize, column: usize, text: &str, is_number: bool) -> Result<(), Obstacle> {
        if text.is_empty() {
            return Ok(());
        }
        if self.rows.last().is_none_or(|(_, last)| *last as usize != line) {
            self.rows.push((self.cells.len() as u32, line as u32));
        }
        let index = (self.rows[self.rows.len() - 1].0 as usize).saturating_add(column);
        if index >= MOST_CELLS || self.text.len() + text.len() > LARGEST_UNPACKED {
            return Err(too_large());
        }
        if index < self.cells.len() {
            return Err(Obstacle::new(format!(
                "the cells of row {} are out of order; open the file and save it again",
                line + 1
            )));
        }
        self.cells.resize(index, Cell { end: self.text.len() as u32, is_number: false, is_merged: false });
        self.text.push_str(text);
        self.cells.push(Cell { end: self.text.len() as u32, is_number, is_merged: false });
        Ok(())
    }

    /// Repeats each merged cell down the lines that it spans. Each is given by those lines, and its column.
    pub fn with_merged_cells(self, merged: &[(RangeInclusive<u32>, u32)]) -> Result<Self, Obstacle> {
        let mut sources = BTreeMap::new();
        for (lines, column) in merged {
            let Ok(top) = self.rows.binary_search_by_key(lines.start(), |row| row.1) else { continue };
            for row in (top + 1..self.height()).take_while(|row| lines.contains(&self.rows[*row].1)) {
                // Merged cells cannot overlap, so a file that says otherwise is not followed further.
                if sources.insert((row, *column as usize), top).is_some() {
                    break;
                }
            }
            if sources.len() > MOST_CELLS {
                return Err(too_large());
            }
        }
        if sources.is_empty() {
            return Ok(self);
        }
        let mut filled = Self::default();
        for row in 0..self.height() {
            let last_merged = sources.range((row, 0)..(row + 1, 0)).next_back().map_or(0, |((_, last), _)| last + 1);
            for column in 0..self.width(row).max(last_merged) {
                let from = sources.get(&(row, column)).copied().unwrap_or(row);
                let Some(cell) = self.cell(from, column).filter(|_| !self.raw(from, column).is_empty()) else {
                    continue;
                };
                filled.push(self.line(row), column, self.raw(from, column), cell.is_number)?;
                filled.cells.last_mut().into_iter().for_each(|cell| cell.is_merged = from != row);
            }
        }
        Ok(filled)
    }

    pub fn drop_rows_above(&mut self, row: usize) {
        self.rows.drain(..row);
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// Up to the row's last cell with anything in it.
    pub fn width(&self, row: usize) -> usize {
        self.rows.get(row + 1).map_or(self.cells.len(), |next| next.0 as usize) - self.rows[row].0 as usize
    }

    pub fn line(&self, row: usize) -> usize {
        self.rows[row].1 as usize
    }

    pub fn is_hidden(&self, row: usize) -> bool {
        let line = self.rows[row].1;
        self.hidden.get(self.hidden.partition_point(|lines| *lines.end() < line)).is_some_and(|own| own.contains(&line))
    }

    fn cell(&self, row: usize, column: usize) -> Option<Cell> {
        (column < self.width(row)).then(|| self.cells[self.rows[row].0 as usize + column])
    }

    /// Exactly as written.
    pub fn raw(&self, row: usize, column: usize) -> &str {
        let Some(cell) = self.cell(row, column) else { return "" };
        let before = (self.rows[row].0 as usize + column).checked_sub(1);
        &self.text[before.map_or(0, |before| self.cells[before].end as usize)..cell.end as usize]
    }

    pub fn text(&self, row: usize, column: usize) -> &str {
        self.raw(row, column).trim_matches(|c: char| c.is_whitespace() || c == '\u{200b}' || c == '\u{feff}')
    }

    /// The value of a cell that the file itself marked as a number, so that no notation applies.
    pub fn native_number(&self, row: usize, column: usize) -> Option<f64> {
        self.cell(row, column).filter(|cell| cell.is_number)?;
        let text = self.raw(row, column);
        match text.strip_suffix('%') {
            Some(percent) => Some(times_power_of_ten(percent.parse().ok()?, -2)),
            None => text.split(' ').next()?.parse().ok(),
        }
    }

    pub fn is_number(&self, row: usize, column: usize) -> bool {
        self.cell(row, column).is_some_and(|cell| cell.is_number)
            || parse_written(without_unit(self.text(row, column)).0).is_some()
    }

    pub fn is_merged_with_above(&self, row: usize, column: usize) -> bool {
        self.cell(row, column).is_some_and(|cell| cell.is_merged)
    }

    pub fn filled(&self, row: usize) -> impl Iterator<Item = usize> {
        (0..self.width(row)).filter(move |column| !self.text(row, *column).is_empty())
    }

    pub fn count_numbers(&self, row: usize) -> usize {
        self.filled(row).filter(|column| self.is_number(row, *column)).count()
    }

    /// "row 7, column C".
    pub fn place(&self, row: usize, column: usize) -> String {
        format!("row {}, column {}", self.line(row) + 1, column_letters(column))
    }
}

pub(crate) fn column_letters(column: usize) -> String {
    let letter = char::from(b'A' + (column % 26) as u8);
    if column < 26 { letter.into() } else { format!("{}{letter}", column_letters(column / 26 - 1)) }
}
