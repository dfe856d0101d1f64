//! What a column holds, judged by rows spread over the whole table.

use crate::dates;
use crate::grid::Grid;
use crate::measures::parse_time;
use crate::words;
use rustc_hash::FxHashSet;

/// Enough rows to judge a column by.
const SAMPLE_ROWS: usize = 256;

/// The steps vary, so that a table that repeats every few rows is not always met at the same one.
pub(super) fn spread_sample(rows: &[usize]) -> Vec<usize> {
    let step = rows.len() / SAMPLE_ROWS;
    if step < 2 {
        return rows.to_vec();
    }
    (0..SAMPLE_ROWS).map(|k| rows[k * (rows.len() / 2) / (SAMPLE_ROWS / 2) + k * k % step]).collect()
}

/// Each flag says that most of the cells that are filled are of that kind.
pub(crate) struct Profile {
    /// The sampled rows whose cell is neither missing nor the word "total".
    pub rows: Vec<usize>,
    /// Their share of the sample.
    pub filled: f64,
    pub distinct: usize,
    pub numbers: bool,
    pub percents: bool,
    pub times: bool,
    pub dates: bool,
    /// Dates, and periods that have no year.
    pub periods: bool,
    pub month_names: bool,
    /// Whether any cell is a number with a leading zero.
    pub has_padded_codes: bool,
}

impl Profile {
    pub(super) fn of(grid: &Grid, sample: &[usize], column: usize) -> Self {
        let text = |row: &usize| grid.text(*row, column);
        let rows: Vec<usize> = sample
            .iter()
            .copied()
            .filter(|row| !words::means_missing(text(row)) && !words::is_total(text(row)))
            .collect();
        let (numbers, others): (Vec<usize>, Vec<usize>) =
            rows.iter().partition(|row| grid.is_number(**row, column) || text(row) == "-");
        let is_most = |count: usize| is_most(count, rows.len());
        let most = |among: &[usize], test: &dyn Fn(&str) -> bool| {
            is_most(among.len()) && is_most(among.iter().filter(|row| test(text(row))).count())
        };
        let is_padded =
            |text: &str| text.len() > 1 && text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit());
        Self {
            filled: rows.len() as f64 / sample.len().max(1) as f64,
            distinct: rows.iter().map(text).collect::<FxHashSet<_>>().len(),
            numbers: is_most(numbers.len()),
            percents: most(&numbers, &|text| text.ends_with('%')),
            times: most(&others, &|text| parse_time(text).is_some()),
            dates: most(&others, &dates::is_date),
            periods: most(&others, &dates::is_period),
            month_names: most(&others, &|text| dates::month_named(text).is_some()),
            has_padded_codes: numbers.iter().any(|row| is_padded(text(row))),
            rows,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// Words: neither figures nor dates.
    pub fn is_text(&self) -> bool {
        !(self.is_empty() || self.numbers || self.times || self.dates)
    }

    /// Whether most of its cells pass `test`, which is given their row.
    pub fn holds(&self, test: impl Fn(usize) -> bool) -> bool {
        is_most(self.rows.iter().filter(|row| test(**row)).count(), self.rows.len())
    }
}

/// One of two is enough, since one bad cell must not change what a column is.
fn is_most(count: usize, among: usize) -> bool {
    count > 0 && 2 * count > among - usize::from(among == 2)
}
