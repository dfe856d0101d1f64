//! Where the table is in a sheet that may also hold titles and notes.

use crate::grid::{Grid, column_letters, is_number};
use crate::words;
use hedgeplan_editor::import::{Choices, Obstacle, Preview};
use hedgeplan_report::figures::some_of;
use hedgeplan_report::table::without_guard;

pub(crate) struct Region<'a> {
    pub grid: &'a Grid,
    pub header: Option<usize>,
    /// Until [`Region::take_header`], the first may be the header.
    pub rows: Vec<usize>,
    /// Those with anything in them.
    pub columns: Vec<usize>,
    /// Whether the header comes again further down.
    pub header_repeats: bool,
}

/// Enough rows to judge a column by.
const SAMPLE_ROWS: usize = 200;

impl<'a> Region<'a> {
    pub fn find(grid: &'a Grid, choices: &Choices, preview: &mut Preview) -> Result<Self, Obstacle> {
        let is_comment = |row: usize| {
            grid.text(row, 0).starts_with("# ") && !(1..grid.width(row)).any(|column| is_number(grid, row, column))
        };
        let mut rows: Vec<usize> =
            (0..grid.height()).filter(|row| grid.filled(*row).next().is_some() && !is_comment(*row)).collect();
        let filled: Vec<usize> = rows.iter().take(50).map(|row| grid.filled(*row).count()).collect();
        let widest = filled.iter().copied().max().ok_or_else(|| Obstacle::new("the file is empty"))?;
        // A title is narrower than the table, and so is "Printed on, 3 May" above a fuller row of names.
        let is_title = |k: usize| {
            let numbers = |k: usize| grid.filled(rows[k]).filter(|column| is_number(grid, rows[k], *column)).count();
            // One product's name over its column, with nothing over the dates.
            let has_blank_corner = widest == 2
                && rows
                    .get(k + 1)
                    .is_some_and(|next| grid.filled(*next).nth(1) == grid.filled(rows[k]).next() && numbers(k + 1) > 0);
            let is_above_header = filled.get(k + 1).is_some_and(|next| *next > filled[k] && numbers(k + 1) == 0);
            let is_year = |column: usize| crate::dates::is_year(grid.text(rows[k], column));
            let is_row_of_years = numbers(k) > 1
                && grid.filled(rows[k]).filter(|column| is_year(*column)).count() == numbers(k)
                && k + 1 < rows.len()
                && numbers(k + 1) == 0
                && grid
                    .filled(rows[k + 1])
                    .filter(|column| crate::dates::is_period(grid.text(rows[k + 1], *column)))
                    .count()
                    > 1;
            is_row_of_years
                || (filled[k] < widest.min(2) && !has_blank_corner)
                || (filled[k] + 1 < widest && 2 * filled[k] < widest && numbers(k) == 0)
                || is_above_header
        };
        // "Plant, 1000" has a number, and shows that it is a title only by its colon or by the header below it.
        let is_header = |k: &usize| {
            filled[*k] > 2
                && filled[*k] + 1 >= widest
                && !grid.filled(rows[*k]).any(|column| is_number(grid, rows[*k], column))
        };
        let header = (0..filled.len()).find(|k| filled[*k] > 2).filter(is_header).unwrap_or(0);
        let is_title = |k: usize| k < header || (filled[k] <= 2 && grid.text(rows[k], 0).ends_with(':')) || is_title(k);
        let first = match choices.first_row {
            Some(line) => rows.partition_point(|row| grid.line(*row) < line),
            None => (0..filled.len()).find(|k| !is_title(*k)).unwrap_or(0),
        };
        let titles: Vec<usize> = rows.drain(..first).collect();
        let top = *rows.first().ok_or_else(|| Obstacle::new("there is nothing from that row on"))?;
        preview.found.first_row = Some(grid.line(top));
        if !titles.is_empty() {
            preview
                .notices
                .push(format!("The table starts in row {}; what stands above it was left out.", grid.line(top) + 1));
        }
        let mut is_used = Vec::new();
        for row in &rows {
            is_used.resize(is_used.len().max(grid.width(*row)), false);
            (0..grid.width(*row))
                .for_each(|column| is_used[column] = is_used[column] || !grid.text(*row, column).is_empty());
        }
        let region = Self {
            grid,
            header: None,
            header_repeats: false,
            rows,
            columns: (0..is_used.len()).filter(|column| is_used[*column]).collect(),
        };
        region.show(preview);
        Ok(region)
    }

    /// A cell of the first row, be that the header or not.
    pub fn top(&self, column: usize) -> &'a str {
        self.header.or(self.rows.first().copied()).map_or("", |row| self.grid.text(row, column))
    }

    pub fn take_header(&mut self, has_header: bool, preview: &mut Preview) -> Result<(), Obstacle> {
        preview.found.has_header = Some(has_header);
        if has_header {
            let (grid, header) = (self.grid, self.rows.remove(0));
            self.header = Some(header);
            // Reports repeat it on every page.
            let count = self.rows.len();
            self.rows.retain(|row| {
                !self.columns.iter().all(|column| grid.text(*row, *column) == grid.text(header, *column))
            });
            self.header_repeats = self.rows.len() < count;
            let overlong = self.rows.iter().find(|row| grid.width(**row) > grid.width(header));
            if let Some(row) =
                overlong.filter(|row| grid.delimiter == Some(b',') && is_number(grid, **row, grid.width(**row) - 1))
            {
                let line = grid.line(*row) + 1;
                return Err(Obstacle::new(format!(
                    "row {line} has more cells than the header; a number with a comma in it needs quotation marks"
                )));
            }
        }
        self.show(preview);
        if self.rows.is_empty() { Err(Obstacle::new("there is a header, but no rows below it")) } else { Ok(()) }
    }

    fn show(&self, preview: &mut Preview) {
        let width = self.columns.last().map_or(0, |last| last + 1);
        preview.columns = (0..width).map(|column| self.title(column)).collect();
        preview.sample = self
            .rows
            .iter()
            .take(5)
            .map(|row| (0..width.min(10)).map(|column| self.grid.text(*row, column).into()).collect())
            .collect();
    }

    pub fn title(&self, column: usize) -> String {
        match self.header.map_or("", |header| self.name(header, column)) {
            "" => format!("Column {}", column_letters(column)),
            title => title.to_owned(),
        }
    }

    /// For a message: "Price", "Stock" and 2 more.
    pub fn listed(&self, columns: &[usize]) -> String {
        some_of(&columns.iter().map(|column| format!("\"{}\"", self.title(*column))).collect::<Vec<_>>())
    }

    pub fn name(&self, row: usize, column: usize) -> &'a str {
        without_guard(self.grid.text(row, column))
    }

    /// The rows that show what a column holds, without the first unless it is the only one.
    pub fn sample(&self, column: usize) -> impl Iterator<Item = usize> {
        let skipped = usize::from(self.header.is_none() && self.rows.len() > 1);
        let is_telling = move |row: &usize| {
            !words::means_missing(self.grid.text(*row, column)) && !words::is_total(self.grid.text(*row, column))
        };
        self.rows[skipped..].iter().copied().filter(is_telling).take(SAMPLE_ROWS)
    }

    /// Whether most of a column's cells pass `test`.
    pub fn holds(&self, column: usize, test: impl Fn(usize) -> bool) -> bool {
        let (passed, count) =
            self.sample(column).fold((0, 0), |(passed, count), row| (passed + usize::from(test(row)), count + 1));
        count > 0 && 2 * passed > count - usize::from(count == 2)
    }

    pub fn repeats(&self, column: usize) -> bool {
        let mut seen = std::collections::HashSet::new();
        self.sample(column).any(|row| !seen.insert(self.grid.text(row, column)))
    }

    pub fn holds_numbers(&self, column: usize) -> bool {
        self.holds(column, |row| is_number(self.grid, row, column) || self.grid.text(row, column) == "-")
    }

    /// The candidate whose top cell best matches one of these names; the first, among equals.
    pub fn named(&self, candidates: impl IntoIterator<Item = usize>, names: &[&str]) -> Option<usize> {
        // "Lineitem sku" is likelier the product than a bare "Name" is.
        let rank = |column: usize| {
            let is_vague = names == words::PRODUCT && words::rank(self.top(column), words::SURELY_PRODUCT).is_none();
            Some((is_vague, words::rank(self.top(column), names)?, column))
        };
        candidates.into_iter().filter_map(rank).min().map(|best| best.2)
    }
}
