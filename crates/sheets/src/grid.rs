//! A sheet's cells as text, packed into one string so that half a million rows stay small.

use hedgeplan_editor::import::Obstacle;
use hedgeplan_editor::numbers::parse_typed;

/// Counting the blanks between cells, which a few far-flung ones could otherwise make endless.
const MOST_CELLS: usize = 30_000_000;
/// In bytes: of a sheet's text, and of a workbook's parts.
pub(crate) const LARGEST_UNPACKED: usize = 256 << 20;

#[derive(Default)]
pub(crate) struct Grid {
    text: String,
    /// Where each cell's text ends, and whether the file marked it as a number.
    cells: Vec<(u32, bool)>,
    /// Each row that has anything in it: its first cell, and its number in the file, from 0.
    rows: Vec<(u32, u32)>,
    /// What separated the cells, in a text file.
    pub delimiter: Option<u8>,
}

impl Grid {
    /// Cells must come in reading order.
    pub fn push(&mut self, line: usize, column: usize, text: &str, is_number: bool) -> Result<(), Obstacle> {
        if text.is_empty() {
            return Ok(());
        }
        if self.rows.last().is_none_or(|(_, last)| *last as usize != line) {
            self.rows.push((self.cells.len() as u32, line as u32));
        }
        let index = self.rows[self.rows.len() - 1].0 as usize + column;
        if index >= MOST_CELLS || self.text.len() + text.len() > LARGEST_UNPACKED {
            return Err(Obstacle::new(format!(
                "the sheet is past the limit of {MOST_CELLS} cells or {} MB of text",
                LARGEST_UNPACKED >> 20
            )));
        }
        if index < self.cells.len() {
            return Err(Obstacle::new(format!(
                "the cells of row {} are out of order; open the file and save it again",
                line + 1
            )));
        }
        self.cells.resize(index, (self.text.len() as u32, false));
        self.text.push_str(text);
        self.cells.push((self.text.len() as u32, is_number));
        Ok(())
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

    /// Exactly as written.
    pub fn raw(&self, row: usize, column: usize) -> &str {
        if column >= self.width(row) {
            return "";
        }
        let index = self.rows[row].0 as usize + column;
        &self.text[index.checked_sub(1).map_or(0, |before| self.cells[before].0 as usize)..self.cells[index].0 as usize]
    }

    pub fn text(&self, row: usize, column: usize) -> &str {
        self.raw(row, column).trim_matches(|c: char| c.is_whitespace() || c == '\u{200b}' || c == '\u{feff}')
    }

    /// The value of a cell that the file itself marked as a number, so that no notation applies.
    pub fn native_number(&self, row: usize, column: usize) -> Option<f64> {
        (column < self.width(row) && self.cells[self.rows[row].0 as usize + column].1)
            .then(|| self.raw(row, column).parse().ok())?
    }

    pub fn filled(&self, row: usize) -> impl Iterator<Item = usize> {
        (0..self.width(row)).filter(move |column| !self.text(row, *column).is_empty())
    }

    /// "row 7, column C".
    pub fn place(&self, row: usize, column: usize) -> String {
        format!("row {}, column {}", self.line(row) + 1, column_letters(column))
    }
}

pub(crate) fn is_number(grid: &Grid, row: usize, column: usize) -> bool {
    parse_typed(grid.text(row, column).trim_end_matches('%')).is_some()
}

pub(crate) fn column_letters(column: usize) -> String {
    let letter = char::from(b'A' + (column % 26) as u8);
    if column < 26 { letter.into() } else { format!("{}{letter}", column_letters(column / 26 - 1)) }
}
