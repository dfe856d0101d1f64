//! Headers of two rows, joined into one.

use crate::dates::{is_date, is_period, year_named};
use crate::grid::Grid;
use crate::words::{self, Heading};
use std::collections::HashSet;

pub(super) struct Joined {
    pub titles: Vec<String>,
    /// What the years were called, if they had a row of their own.
    pub years: Option<Heading>,
    /// Where each period has several columns, such as units and value: the column, its period and its measure.
    pub measures: Vec<(usize, String, Heading)>,
}

/// Two rows that may be one header.
pub(super) struct Pair<'a> {
    upper: Vec<&'a str>,
    /// The upper row, with each cell repeated in the blanks to its right, as a merged cell would cover them.
    spread: Vec<&'a str>,
    lower: Vec<&'a str>,
    lower_has_numbers: bool,
}

fn count_distinct<'a>(texts: impl Iterator<Item = &'a str>) -> usize {
    texts.collect::<HashSet<_>>().len()
}

impl<'a> Pair<'a> {
    pub fn new(grid: &'a Grid, upper: usize, lower: usize, width: usize) -> Self {
        let texts = |row| (0..width).map(|column| grid.text(row, column)).collect::<Vec<_>>();
        let carry = |last: &mut &'a str, text: &'a str| {
            *last = if text.is_empty() { last } else { text };
            Some(*last)
        };
        Self {
            upper: texts(upper),
            spread: texts(upper).into_iter().scan("", carry).collect(),
            lower: texts(lower),
            lower_has_numbers: grid.count_numbers(lower) > 0,
        }
    }

    fn columns(&self, test: impl Fn(usize) -> bool) -> Vec<usize> {
        (0..self.lower.len()).filter(|column| test(*column)).collect()
    }

    /// Each column's lower heading, or its upper one where it has no other.
    fn titles(&self) -> Vec<String> {
        let title = |(upper, lower): (&&str, &&str)| if lower.is_empty() { *upper } else { *lower }.to_owned();
        self.upper.iter().zip(&self.lower).map(title).collect()
    }

    pub fn years_over_periods(&self) -> Option<Joined> {
        let number = |column: usize| self.lower.get(column)?.parse::<u32>().ok();
        let year = |column: usize| year_named(self.spread[column]);
        let named = self.columns(|column| is_period(self.lower[column]) && !is_date(self.lower[column]));
        let numbered = self.columns(|column| year(column).is_some() && number(column).is_some_and(|own| own <= 54));
        let within_years = || numbered.windows(2).filter(|pair| year(pair[0]) == year(pair[1]));
        let counts_up = within_years().count() > 1
            && within_years().all(|pair| number(pair[1]) == number(pair[0]).map(|own| own + 1));
        let periods = if counts_up { numbered } else { named };
        if periods.len() < 2 || (self.lower_has_numbers && !counts_up) {
            return None;
        }
        let mark = if periods.iter().any(|column| number(*column) > Some(13)) { "W" } else { "" };
        let mut titles = self.titles();
        for &column in &periods {
            titles[column] = match number(column) {
                Some(number) => format!("{}-{mark}{number:02}", year(column)?),
                None => format!("{} {}", self.lower[column], year(column)?),
            };
        }
        let is_fiscal = self.spread[periods[0]].parse::<u32>().is_err();
        let years = Heading::new(if is_fiscal { "Fiscal year" } else { "Year" });
        Some(Joined { titles, years: Some(years), measures: Vec::new() })
    }

    /// Periods over measures, or measures over periods.
    pub fn periods_with_measures(&self) -> Option<Joined> {
        let is_measure =
            |text: &str| text.contains(char::is_alphabetic) && !is_period(text) && !words::means_missing(text);
        let pair_up = |periods: &[&'a str], measures: &[&'a str]| {
            let columns = self.columns(|column| is_period(periods[column]) && is_measure(measures[column]));
            let count = count_distinct(columns.iter().map(|column| periods[*column]));
            let entry = |column: usize| (column, periods[column].to_owned(), Heading::new(measures[column]));
            (count > 1).then(|| (count, columns.into_iter().map(entry).collect::<Vec<_>>()))
        };
        let below = || pair_up(&self.spread, &self.lower).filter(|_| !self.lower_has_numbers);
        // Over periods that do not come again, the upper row is only a title.
        // Nor is it a header if each of its cells stands over only one date: "Paid at" and "Created at" are a line's.
        let above = || {
            pair_up(&self.lower, &self.spread).filter(|(periods, columns)| {
                let measures = count_distinct(columns.iter().map(|(column, ..)| self.spread[*column]));
                columns.len() > *periods && columns.len() > measures
            })
        };
        let (_, measures) = below().or_else(above)?;
        let mut titles = self.titles();
        measures.iter().for_each(|(column, period, measure)| titles[*column] = format!("{} ({period})", measure.text));
        Some(Joined { titles, years: None, measures })
    }

    /// "Holding" over "cost", or a row of units. `next` is the row after the two.
    pub fn one_name_in_two_rows(&self, grid: &Grid, next: usize) -> Option<Joined> {
        let over_numbers =
            self.columns(|column| grid.is_number(next, column) && self.lower[column].contains(char::is_alphabetic));
        let is_data = |text: &&str| is_period(text) || text.starts_with(|c: char| c.is_ascii_digit() || c == '#');
        let is_header = !self.lower_has_numbers
            && over_numbers.iter().any(|column| !words::means_missing(self.lower[*column]))
            && !self.lower.iter().chain(&self.upper).any(is_data);
        let title = |(upper, lower): (&&str, &&str)| match upper == lower {
            true => (*upper).to_owned(),
            false => format!("{upper} {lower}").trim().to_owned(),
        };
        let titles = self.upper.iter().zip(&self.lower).map(title).collect();
        is_header.then_some(Joined { titles, years: None, measures: Vec::new() })
    }
}
