//! The rows and columns of a sheet that are its table.

use super::continuation::Continuation;
use super::profile::{Profile, spread_sample};
use super::start::count_titles;
use super::two_rows::{Joined, Pair};
use crate::faults::Fault;
use crate::grid::{Grid, column_letters};
use crate::words::Heading;
use hedgeplan_import::{Contents, Mapping, Obstacle, Preview};
use hedgeplan_report::figures::{count, some_of};
use hedgeplan_report::table::without_guard;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::OnceCell;

const PREVIEW_ROWS: usize = 3;
/// The columns after these are periods or products, and all alike.
const PREVIEW_COLUMNS: usize = 60;

pub(crate) struct Region<'a> {
    pub grid: &'a Grid,
    pub header: Option<usize>,
    /// Until [`Region::take_header`], the first may be the header.
    pub rows: Vec<usize>,
    /// Those with anything in them.
    pub columns: Vec<usize>,
    /// Whether the header comes again further down.
    pub header_repeats: bool,
    /// Whether the header has two rows, which leaves no doubt that it is one.
    pub has_joined_header: bool,
    /// What the years were called, if they had a row of the header to themselves.
    pub years: Option<Heading>,
    /// Where each period has several columns: the column, its period and its measure.
    pub measures: Vec<(usize, String, Heading)>,
    pub continuation: Continuation,
    /// For some columns: the name that each code in it stands for.
    pub joins: Vec<(usize, FxHashMap<&'a str, &'a str>)>,
    /// The first row's cells, until that turns out to be no header.
    headings: Vec<Heading>,
    sample: Vec<usize>,
    profiles: Vec<OnceCell<Profile>>,
}

impl<'a> Region<'a> {
    pub fn find(grid: &'a Grid, mapping: &Mapping, preview: &mut Preview) -> Result<Self, Obstacle> {
        let is_comment = |row: usize| grid.text(row, 0).starts_with("# ") && grid.count_numbers(row) == 0;
        let mut rows: Vec<usize> =
            (0..grid.height()).filter(|row| grid.filled(*row).next().is_some() && !is_comment(*row)).collect();
        if rows.is_empty() {
            return Err(Obstacle::new("the file is empty"));
        }
        let first = match mapping.first_row {
            Some(line) => rows.partition_point(|row| grid.line(*row) < line),
            None => count_titles(grid, &rows),
        };
        let mut titles: Vec<usize> = rows.drain(..first).collect();
        if rows.is_empty() {
            return Err(Obstacle::new("there is nothing from that row on"));
        }
        let mut top = rows[0];
        let may_join = mapping.has_header != Some(false);
        let above = if mapping.first_row.is_some() { &[][..] } else { &titles };
        let joined = may_join.then(|| join_header(grid, above, &mut rows)).flatten();
        if let Some((upper, _)) = &joined {
            top = *upper;
            titles.retain(|row| row < upper);
            preview.notices.push(format!(
                "Rows {} and {} were read as one header.",
                grid.line(top) + 1,
                grid.line(rows[0]) + 1
            ));
        }
        preview.mapping.first_row = Some(grid.line(top));
        if !titles.is_empty() {
            let line = grid.line(top) + 1;
            preview.notices.push(format!("The table starts in row {line}; what stands above it was left out."));
        }
        leave_out_hidden(grid, &mut rows, mapping, preview);
        let region = Self::new(grid, rows, joined.map(|own| own.1));
        region.show(preview);
        Ok(region)
    }

    fn new(grid: &'a Grid, rows: Vec<usize>, joined: Option<Joined>) -> Self {
        let mut is_used = Vec::new();
        for row in &rows {
            is_used.resize(is_used.len().max(grid.width(*row)), false);
            (0..grid.width(*row))
                .for_each(|column| is_used[column] = is_used[column] || !grid.text(*row, column).is_empty());
        }
        let title = |column: usize| match &joined {
            Some(joined) => joined.titles.get(column).map_or("", String::as_str),
            None => grid.text(rows[0], column),
        };
        let headings = (0..is_used.len()).map(|column| Heading::new(without_guard(title(column)))).collect();
        let has_joined_header = joined.is_some();
        let (years, measures) = joined.map(|joined| (joined.years, joined.measures)).unwrap_or_default();
        Self {
            grid,
            header: None,
            columns: (0..is_used.len()).filter(|column| is_used[*column]).collect(),
            header_repeats: false,
            has_joined_header,
            years,
            measures,
            continuation: Continuation::default(),
            joins: Vec::new(),
            headings,
            sample: spread_sample(&rows[usize::from(rows.len() > 1)..]),
            profiles: is_used.iter().map(|_| OnceCell::new()).collect(),
            rows,
        }
    }

    /// Up to its last column with anything in it.
    pub fn width(&self) -> usize {
        self.headings.len()
    }

    pub fn heading(&self, column: usize) -> &Heading {
        &self.headings[column]
    }

    pub fn rename(&mut self, column: usize, title: &str) {
        self.headings[column] = Heading::new(title);
    }

    /// As the file has it, whatever it was renamed to.
    pub fn written_heading(&self, column: usize) -> &str {
        self.header
            .filter(|_| !self.has_joined_header)
            .map_or(self.top(column), |header| without_guard(self.grid.text(header, column)))
    }

    /// The text of a column's heading.
    pub fn top(&self, column: usize) -> &str {
        &self.headings[column].text
    }

    /// Of the rows below the first, unless that is the only one.
    pub fn profile(&self, column: usize) -> &Profile {
        self.profiles[column].get_or_init(|| Profile::of(self.grid, &self.sample, column))
    }

    pub fn take_header(&mut self, has_header: bool, preview: &mut Preview) -> Result<(), Obstacle> {
        preview.mapping.has_header = Some(has_header);
        if has_header {
            let (grid, header) = (self.grid, self.rows.remove(0));
            self.header = Some(header);
            // Reports repeat it on every page.
            let count = self.rows.len();
            self.rows.retain(|row| {
                !self.columns.iter().all(|column| grid.text(*row, *column) == grid.text(header, *column))
            });
            self.header_repeats = self.rows.len() < count;
            preview.lines = count;
            self.leave_out_overlong_rows(header, preview)?;
        } else {
            self.headings.fill(Heading::default());
            preview.lines = self.rows.len();
        }
        self.show(preview);
        // A week may have no open orders.
        let may_be_empty =
            preview.mapping.contents.is_some_and(Contents::is_orders) && !preview.mapping.columns.is_empty();
        if self.rows.is_empty() && !may_be_empty {
            Err(Obstacle::new("there is a header, but no rows below it"))
        } else {
            Ok(())
        }
    }

    /// An unquoted comma moves the cells after it into the wrong columns.
    fn leave_out_overlong_rows(&mut self, header: usize, preview: &mut Preview) -> Result<(), Obstacle> {
        let (grid, width) = (self.grid, if self.has_joined_header { self.width() } else { self.grid.width(header) });
        // Text after the last column may be a note. But not if a number has then moved into a column of words.
        let is_overlong = |region: &Self, row: usize| {
            let is_misplaced = |column: usize| grid.is_number(row, column) && region.profile(column).is_text();
            let is_shifted = || grid.is_number(row, grid.width(row) - 1) || (0..width).any(is_misplaced);
            grid.delimiter == Some(b',') && grid.width(row) > width && is_shifted()
        };
        let cause = |row: usize| {
            let line = grid.line(row) + 1;
            format!("row {line}: it has more cells than the header; a cell with a comma in it needs quotation marks")
        };
        self.leave_out(Fault::Unreadable, is_overlong, cause, preview)?;
        self.columns.retain(|column| *column < width || self.rows.iter().any(|row| grid.width(*row) > *column));
        Ok(())
    }

    /// Leaves out the rows that have a fault, or refuses the file if they are many.
    pub fn leave_out(
        &mut self,
        fault: Fault,
        is_bad: impl Fn(&Self, usize) -> bool,
        cause: impl Fn(usize) -> String,
        preview: &mut Preview,
    ) -> Result<(), Obstacle> {
        let among = self.rows.len();
        let bad = self.take_rows(is_bad);
        bad.first().map_or(Ok(()), |first| fault.tolerate(bad.len(), among, &cause(*first), preview))
    }

    /// Removes the rows that pass `test`, and returns them.
    pub fn take_rows(&mut self, mut test: impl FnMut(&Self, usize) -> bool) -> Vec<usize> {
        let (taken, kept) = self.rows.iter().partition(|row| test(self, **row));
        self.rows = kept;
        taken
    }

    fn show(&self, preview: &mut Preview) {
        preview.columns = (0..self.width()).map(|column| self.title(column)).collect();
        let cells = |row: &usize| {
            (0..self.width().min(PREVIEW_COLUMNS)).map(|column| self.grid.text(*row, column).into()).collect()
        };
        preview.sample = self.rows.iter().take(PREVIEW_ROWS).map(cells).collect();
    }

    pub fn title(&self, column: usize) -> String {
        match self.top(column) {
            title if !title.is_empty() && (self.header.is_some() || self.has_joined_header) => title.to_owned(),
            _ => format!("Column {}", column_letters(column)),
        }
    }

    /// For a message: "Price", "Stock" and 2 more.
    pub fn listed(&self, columns: &[usize]) -> String {
        some_of(&columns.iter().map(|column| format!("\"{}\"", self.title(*column))).collect::<Vec<_>>())
    }

    /// For a message: row 3, 8, 9.
    pub fn listed_rows(&self, rows: &[usize]) -> String {
        format!("row {}", some_of(&rows.iter().map(|row| (self.grid.line(*row) + 1).to_string()).collect::<Vec<_>>()))
    }

    /// A cell's text or, on a line that continues an order, its first line's. A code gives the name that it stands for.
    pub fn name(&self, row: usize, column: usize) -> &'a str {
        let text = without_guard(match self.grid.text(row, column) {
            "" => self.grid.text(self.continuation.source(row, column), column),
            text => text,
        });
        let joined = self.joins.iter().find(|(joined, _)| *joined == column);
        joined.and_then(|(_, names)| names.get(text).copied()).unwrap_or(text)
    }

    /// The rows below the first, be that the header or not.
    pub fn body(&self) -> &[usize] {
        &self.rows[usize::from(self.header.is_none() && self.rows.len() > 1)..]
    }

    /// Whether any value comes twice.
    pub fn repeats(&self, column: usize) -> bool {
        let mut seen = FxHashSet::default();
        self.body().iter().map(|row| self.grid.text(*row, column)).any(|text| !text.is_empty() && !seen.insert(text))
    }

    /// The columns that pass `test`.
    pub fn columns_with(&self, test: impl Fn(usize) -> bool) -> Vec<usize> {
        self.columns.iter().copied().filter(|column| test(*column)).collect()
    }

    /// The first column whose heading passes `test`.
    pub fn headed(&self, test: impl Fn(&Heading) -> bool) -> Option<usize> {
        self.columns.iter().copied().find(|column| test(self.heading(*column)))
    }

    /// The candidate whose heading best matches one of these names; the first, among equals.
    pub fn named(&self, candidates: impl IntoIterator<Item = usize>, names: &[&str]) -> Option<usize> {
        let rank = |column: usize| Some((self.heading(column).rank(names)?, column));
        candidates.into_iter().filter_map(rank).min().map(|best| best.1)
    }
}

/// The upper row of a header of two, and their headings. Afterwards the lower is the first of `rows`.
fn join_header(grid: &Grid, above: &[usize], rows: &mut Vec<usize>) -> Option<(usize, Joined)> {
    let width = rows.iter().take(3).map(|row| grid.width(*row)).max()?;
    // A pivot table has quarters between its years and its months.
    for &upper in above.iter().rev().take(2) {
        let pair = Pair::new(grid, upper, rows[0], width);
        if let Some(joined) = pair.years_over_periods().or_else(|| pair.periods_with_measures()) {
            return Some((upper, joined));
        }
    }
    let &[upper, lower, next, ..] = rows.as_slice() else { return None };
    let pair = Pair::new(grid, upper, lower, width);
    let in_words = || pair.one_name_in_two_rows(grid, next);
    let joined = pair.years_over_periods().or_else(|| pair.periods_with_measures()).or_else(in_words)?;
    rows.remove(0);
    Some((upper, joined))
}

fn leave_out_hidden(grid: &Grid, rows: &mut Vec<usize>, mapping: &Mapping, preview: &mut Preview) {
    let hidden = rows[1..].iter().filter(|row| grid.is_hidden(**row)).count();
    if hidden == 0 {
        return;
    }
    let reads_hidden = *preview.mapping.reads_hidden_rows.insert(mapping.reads_hidden_rows.unwrap_or(false));
    if !reads_hidden {
        let first = rows[0];
        rows.retain(|row| *row == first || !grid.is_hidden(*row));
    }
    let verb = if reads_hidden { "Read" } else { "Left out" };
    preview.notices.push(format!("{verb} {} that the sheet has hidden or filtered out.", count(hidden, "row")));
}
