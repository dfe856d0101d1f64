//! Where the table starts, in a sheet that may have titles above it.

use crate::dates::{is_period, is_year};
use crate::grid::Grid;

/// A table starts within this many rows.
const TOP_ROWS: usize = 50;

/// The first rows of a sheet, with how many cells and how many numbers each has.
struct Top<'a> {
    grid: &'a Grid,
    rows: &'a [usize],
    filled: Vec<usize>,
    numbers: Vec<usize>,
    widest: usize,
}

/// How many of `rows` are titles.
pub(super) fn count_titles(grid: &Grid, rows: &[usize]) -> usize {
    let rows = &rows[..rows.len().min(TOP_ROWS)];
    let filled: Vec<usize> = rows.iter().map(|row| grid.filled(*row).count()).collect();
    let numbers = rows.iter().map(|row| grid.count_numbers(*row)).collect();
    let top = Top { grid, rows, widest: filled.iter().copied().max().unwrap_or(0), filled, numbers };
    // "Plant, 1000" has a number, and shows that it is a title only by its colon or by the header below it.
    let header = (0..rows.len()).find(|k| top.filled[*k] > 2).filter(|k| top.is_full_header(*k)).unwrap_or(0);
    (header..rows.len()).find(|k| !top.is_title(*k)).unwrap_or(0)
}

impl Top<'_> {
    fn is_full_header(&self, k: usize) -> bool {
        self.filled[k] + 1 >= self.widest && self.numbers[k] == 0
    }

    fn is_title(&self, k: usize) -> bool {
        let filled = self.filled[k];
        let is_lone_cell = filled < self.widest.min(2) && !self.has_blank_corner(k);
        let is_narrow = filled + 1 < self.widest && 2 * filled < self.widest && self.numbers[k] == 0;
        let is_above_fuller_header =
            self.filled.get(k + 1).is_some_and(|next| *next > filled && self.numbers[k + 1] == 0);
        let is_labelled = filled <= 2 && self.grid.text(self.rows[k], 0).ends_with(':');
        is_lone_cell || is_narrow || is_above_fuller_header || is_labelled || self.is_years_over_periods(k)
    }

    /// One product's name over its column, with nothing over the dates.
    fn has_blank_corner(&self, k: usize) -> bool {
        let is_below = |next: &usize| self.grid.filled(*next).nth(1) == self.grid.filled(self.rows[k]).next();
        self.widest == 2 && self.rows.get(k + 1).is_some_and(|next| is_below(next) && self.numbers[k + 1] > 0)
    }

    fn is_years_over_periods(&self, k: usize) -> bool {
        let count = |k: usize, test: fn(&str) -> bool| {
            self.grid.filled(self.rows[k]).filter(|column| test(self.grid.text(self.rows[k], *column))).count()
        };
        self.numbers[k] > 1
            && count(k, is_year) == self.numbers[k]
            && self.numbers.get(k + 1) == Some(&0)
            && count(k + 1, is_period) > 1
    }
}
