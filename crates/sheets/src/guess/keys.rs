//! Columns that name things, known by their cells whatever their heading.

use super::date::year_column;
use crate::known::Catalog;
use crate::table::Region;
use rustc_hash::FxHashSet;

/// A table is long if at least this share of its rows repeat an earlier row's date. One slip does not make it so.
const REPEATED_DATES: f64 = 0.2;
/// A code identifies a line if, with the date, it tells this share of the lines apart...
const TELLS_APART: f64 = 0.98;
/// ...and if at least this share of all the pairs of a code and a date have a line.
const FILLS_THE_CALENDAR: f64 = 0.6;
/// Numbers that all have the same length, and at least this one, look like codes.
const SHORTEST_CODE: usize = 4;

/// Text, codes with leading zeros, or numbers under a heading that says they are codes.
pub(super) fn is_name_column(region: &Region, column: usize) -> bool {
    let (heading, profile) = (region.heading(column), region.profile(column));
    // "Parts" and "Models" over numbers are what was sold.
    let is_plural = heading.plain().ends_with('s') && profile.numbers;
    let is_padded_code =
        profile.has_padded_codes && !heading.names_quantity() && !crate::dates::is_period(&heading.text);
    !profile.is_empty() && ((heading.is_of_names() && !is_plural) || is_padded_code || profile.is_text())
}

/// Whether most of a column's cells name one of these.
pub(super) fn holds_known_names(region: &Region, column: usize, catalog: &Catalog) -> bool {
    region.profile(column).holds(|row| catalog.knows(region.top(column), region.name(row, column)))
}

/// How a table's rows fall on its dates, over the whole file.
pub(super) struct Panel<'a> {
    region: &'a Region<'a>,
    /// For each row, its year if that has a column, and its date.
    dates: Vec<[&'a str; 2]>,
}

impl<'a> Panel<'a> {
    pub fn new(region: &'a Region<'a>, date: usize) -> Self {
        let (grid, year) = (region.grid, year_column(region));
        let when = |row: &usize| [year.map_or("", |year| grid.text(*row, year)), grid.text(*row, date)];
        Self { region, dates: region.body().iter().map(when).collect() }
    }

    pub fn has_repeated_dates(&self) -> bool {
        let enough = (REPEATED_DATES * self.dates.len() as f64).ceil().max(1.0) as usize;
        let mut seen = FxHashSet::default();
        self.dates.iter().filter(|date| !seen.insert(**date)).nth(enough - 1).is_some()
    }

    /// Whole numbers that come again and again, and either are all as long or have one line to each date.
    pub fn is_code_like(&self, column: usize) -> bool {
        let (region, profile) = (self.region, self.region.profile(column));
        let text = |row: &usize| region.grid.text(*row, column);
        if !profile.numbers || !profile.rows.iter().all(|row| text(row).bytes().all(|byte| byte.is_ascii_digit())) {
            return false;
        }
        let (lines, codes) = (self.dates.len(), region.body().iter().map(text).collect::<FxHashSet<_>>().len());
        let length = text(&profile.rows[0]).len();
        let are_alike = length >= SHORTEST_CODE && profile.rows.iter().all(|row| text(row).len() == length);
        let is_key = || {
            let dates = self.dates.iter().collect::<FxHashSet<_>>().len();
            let pairs = region.body().iter().map(text).zip(&self.dates).collect::<FxHashSet<_>>().len() as f64;
            pairs >= TELLS_APART * lines as f64 && pairs >= FILLS_THE_CALENDAR * codes as f64 * dates as f64
        };
        2 * codes <= lines + 1 && (are_alike || is_key())
    }
}
