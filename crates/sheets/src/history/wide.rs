//! Tables with products down and periods across, or the other way round.

use super::calendar::{Calendar, check_size};
use super::demand::{Demand, Products, Returns};
use super::shape::{date_column, date_texts, is_name_column, year_column};
use super::totals::{Lines, drop_notes, drop_totals, unlabelled_total};
use super::value_columns::{period_columns, value_columns};
use crate::dates::{is_date, is_period, is_year, parse_number};
use crate::grid::is_number;
use crate::quantities;
use crate::region::Region;
use crate::words;
use hedgeplan_editor::import::{Choices, Obstacle, Preview, Purpose, Question, Shape};
use hedgeplan_report::figures::some_of;
use std::collections::{HashMap, HashSet};

pub(super) fn read(
    region: &mut Region,
    shape: Shape,
    choices: &Choices,
    purpose: &Purpose,
    preview: &mut Preview,
) -> Result<Demand, Obstacle> {
    let (grid, products_down) = (region.grid, shape == Shape::ProductsDown);
    let label = if products_down {
        let names: Vec<usize> =
            region.columns.iter().copied().filter(|column| is_name_column(region, *column)).collect();
        let column =
            choices.product_column.or(region.named(names.iter().copied(), words::PRODUCT)).or(names.first().copied());
        if column.is_none() && is_period(region.top(region.columns[0])) {
            return Err(Obstacle::asking(Question::ProductColumn, "no column seems to hold the products' names"));
        }
        if let Some(column) = column.filter(|_| choices.product_column.is_none()) {
            ask_if_it_only_groups(region, column)?;
        }
        *preview.found.product_column.insert(column.unwrap_or(region.columns[0]))
    } else {
        preview.found.date_column = date_column(region, choices);
        preview.found.date_column.unwrap_or(usize::MAX)
    };
    let has_header = choices.has_header.unwrap_or_else(|| has_header(region, label, products_down));
    if choices.has_header.is_none()
        && products_down
        && region.columns.iter().all(|column| *column == label || is_number(grid, region.rows[0], *column))
    {
        preview.notices.push(format!(
            "The first row holds only numbers, and was taken as {}.",
            if has_header { "the periods' names" } else { "demand, not as a header" }
        ));
    }
    region.take_header(has_header, preview)?;
    let columns = value_columns(region, label, products_down, preview)?;

    let mut left_out = Vec::new();
    if label != usize::MAX {
        drop_notes(region, label, &columns, !products_down, &mut left_out);
    }
    // With the year in a column of its own, each row's periods belong to that year.
    let year = year_column(region).filter(|_| products_down && !is_date(region.top(columns[0])));
    let by_column = quantities::read(region, &columns, choices, preview)?;
    let dates = if products_down || label == usize::MAX { Vec::new() } else { date_texts(region, label) };
    let row_label = |k: usize, row: usize| match dates.get(k) {
        Some(date) => date.to_string(),
        None if year == Some(label) => "Demand".to_owned(),
        None if products_down => region.name(row, label).to_owned(),
        None => (k + 1).to_string(),
    };
    let row_place = |row: usize| if label == usize::MAX { String::new() } else { grid.place(row, label) };
    let mut rows: Lines = (region.rows.iter().enumerate())
        .map(|(k, row)| (row_label(k, *row), row_place(*row), by_column.iter().map(|values| values[k]).collect()))
        .collect();
    let year_of: HashMap<String, &str> =
        (region.rows.iter()).filter_map(|row| Some((row_place(*row), grid.text(*row, year?)))).collect();
    drop_totals(&mut rows, !products_down, &mut left_out);
    let column_label = |k: usize, column: usize| match region.header {
        Some(header) => (region.name(header, column).to_owned(), grid.place(header, column)),
        None => (if products_down { (k + 1).to_string() } else { region.title(column) }, region.title(column)),
    };
    let column_line = |(k, column): (usize, &usize)| {
        let (label, place) = column_label(k, *column);
        (label, place, rows.iter().map(|row| row.2[k]).collect())
    };
    let mut across: Lines = columns.iter().enumerate().map(column_line).collect();
    drop_totals(&mut across, products_down, &mut left_out);
    if !left_out.is_empty() {
        preview.notices.push(format!("Left out as totals or notes: {}.", some_of(&left_out)));
    }
    if let Some((_, place, _)) = rows.iter().chain(&across).find(|(label, ..)| label.is_empty()) {
        return Err(Obstacle::new(format!("{place}: these quantities have no product or period")));
    }
    if rows.is_empty() || across.is_empty() {
        return Err(Obstacle::new("nothing is left once totals and notes are taken out"));
    }

    let (names, periods) = if products_down { (&rows, &across) } else { (&across, &rows) };
    if let Some(name) = unlabelled_total(names) {
        preview
            .notices
            .push(format!("\"{name}\" equals the sum of the other products. If it is a total, head it \"Total\"."));
    }
    let table = Table {
        names,
        periods,
        year_of,
        value: &|product, period| if products_down { across[period].2[product] } else { across[product].2[period] },
    };
    if products_down {
        refuse_what_must_not_be_summed(region, &table)?;
    }
    table.into_demand(choices, purpose, preview)
}

/// A category or a unit repeats, where the products beside it, perhaps only numbers, do not.
fn ask_if_it_only_groups(region: &Region, column: usize) -> Result<(), Obstacle> {
    let periods = period_columns(region, &region.columns);
    let rival = region
        .columns
        .iter()
        .find(|other| periods.first().is_some_and(|first| *other < first) && !region.repeats(**other));
    match rival.filter(|_| region.repeats(column) && !words::is_one_of(region.top(column), words::SURELY_PRODUCT)) {
        Some(rival) => Err(Obstacle::asking(
            Question::ProductColumn,
            format!("the product could be in \"{}\", \"{}\"", region.top(column), region.top(*rival)),
        )),
        None => Ok(()),
    }
}

/// A table's figures, whichever way it runs.
struct Table<'a> {
    names: &'a Lines,
    periods: &'a Lines,
    /// By a product line's place; empty unless the year has a column.
    year_of: HashMap<String, &'a str>,
    value: &'a dyn Fn(usize, usize) -> Option<f64>,
}

/// Repeated products are summed, which is right for customers or depots, and wrong for years or measures.
fn refuse_what_must_not_be_summed(region: &Region, table: &Table) -> Result<(), Obstacle> {
    let mut seen = HashSet::new();
    if let Some((label, place, _)) = table
        .periods
        .iter()
        .find(|line| !seen.insert(&line.0) && !line.0.contains(char::is_numeric) && !is_period(&line.0))
    {
        return Err(Obstacle::new(format!(
            "{place}: the heading \"{label}\" comes again; keep one column for each period, under a header of one row"
        )));
    }
    let mut seen = HashSet::new();
    let Some((name, place, _)) = table.names.iter().find(|line| !seen.insert((&line.0, table.year_of.get(&line.1))))
    else {
        return Ok(());
    };
    let is_mixed = |column: usize| {
        region.sample(column).any(|row| region.grid.text(row, column) != region.grid.text(region.rows[0], column))
    };
    match region.columns.iter().find(|column| {
        words::is_one_of(region.top(**column), words::MEASURE) && !region.holds_numbers(**column) && is_mixed(**column)
    }) {
        Some(column) => Err(Obstacle::new(format!(
            "{place}: \"{name}\" has a row for each \"{}\"; keep only the rows of demand",
            region.title(*column)
        ))),
        None if region.header_repeats => Err(Obstacle::new(format!(
            "{place}: \"{name}\" is in a second table; join the tables, with a column for the year if theirs differ"
        ))),
        None => Ok(()),
    }
}

impl Table<'_> {
    fn into_demand(self, choices: &Choices, purpose: &Purpose, preview: &mut Preview) -> Result<Demand, Obstacle> {
        let count = self.periods.len();
        let mut years: Vec<&str> = self.names.iter().filter_map(|line| self.year_of.get(&line.1).copied()).collect();
        if let Some(line) = self.names.iter().find(|line| self.year_of.get(&line.1).is_some_and(|year| !is_year(year)))
        {
            return Err(Obstacle::new(format!("{}: this row has no year", line.1)));
        }
        years.sort_unstable();
        years.dedup();
        let labels: Vec<String> = match years.is_empty() {
            true => self.periods.iter().map(|line| line.0.clone()).collect(),
            false => years
                .iter()
                .flat_map(|year| self.periods.iter().map(move |line| format!("{} {year}", line.0)))
                .collect(),
        };
        let labels: Vec<&str> = labels.iter().map(String::as_str).collect();
        let calendar =
            Calendar::new(&labels, &|k| self.periods[k % count].1.clone(), false, choices, purpose, preview)?;
        check_size(self.names.len(), &calendar)?;

        let (mut products, mut returns, mut repeated) = (Products::default(), Returns::default(), Vec::new());
        // The outer `None` is a period that the file does not mention; the inner, one with a blank in it.
        let mut sums: Vec<Vec<Option<Option<f64>>>> = Vec::new();
        let mut seen = HashSet::new();
        for (p, (name, place, _)) in self.names.iter().enumerate() {
            let owner = products.find(name);
            let first = count * self.year_of.get(place).map_or(0, |year| years.partition_point(|other| other < year));
            repeated.extend((!seen.insert((owner, first))).then(|| name.clone()));
            sums.resize(products.names.len(), vec![None; calendar.labels.len()]);
            for (t, period) in calendar.period_of[first..first + count].iter().enumerate() {
                let value = (self.value)(p, t);
                returns.note(value, || format!("\"{name}\", {}", labels[first + t]));
                if let Some(sum) = period.map(|period| &mut sums[owner][period]) {
                    *sum = Some(sum.unwrap_or(Some(0.0)).zip(value).map(|(sum, value)| sum + value));
                }
            }
        }
        returns.report(preview);
        let mut seen = HashSet::new();
        let is_repeated = |label: &&str| calendar.labels.len() < labels.len() && !seen.insert(String::from(*label));
        repeated.extend(labels.iter().copied().filter(is_repeated).map(str::to_owned));
        if !repeated.is_empty() {
            preview.notices.push(format!("Listed more than once, and so summed: {}.", some_of(&repeated)));
        }
        let values: Vec<Vec<Option<f64>>> =
            sums.into_iter().map(|sums| sums.into_iter().map(Option::flatten).collect()).collect();
        let missing = values.iter().flatten().filter(|value| value.is_none()).count();
        if missing > 0 {
            preview
                .notices
                .push(format!("Blank or absent, and so counted as missing rather than zero: {missing} of the values."));
        }
        Ok(Demand { products, values, calendar })
    }
}

fn has_header(region: &Region, label: usize, products_down: bool) -> bool {
    let tops = || {
        region
            .columns
            .iter()
            .filter(|column| **column != label && region.holds_numbers(**column))
            .map(|column| region.top(*column))
    };
    let has_words = tops()
        .any(|top| !words::means_missing(top) && top != "-" && hedgeplan_editor::numbers::parse_typed(top).is_none());
    if label == usize::MAX || (has_words && region.rows.len() > 1) {
        return has_words;
    }
    let corner = region.top(label);
    if !products_down {
        return !is_period(corner) && !is_number(region.grid, region.rows[0], label);
    }
    // Periods may be numbered 1, 2, 3 or 202401, 202402 under a corner that is blank or says "Product".
    let numbers: Option<Vec<u64>> = tops().map(|top| top.parse().ok()).collect();
    let counts_up = numbers.is_some_and(|numbers| {
        let starts_like_periods = match numbers[..] {
            [1, _, _, _, ..] | [1990..2100, _, ..] => true,
            [_, _, _, _, ..] if words::rank(corner, words::PRODUCT).is_some() || words::is_about_the_period(corner) => {
                true
            }
            [first, _, ..] => first > 99_999 && parse_number(&first.to_string()).is_some(),
            _ => false,
        };
        // 202412 is followed by 202501.
        starts_like_periods && numbers.windows(2).all(|pair| matches!(pair[1].checked_sub(pair[0]), Some(1 | 89)))
    });
    corner.is_empty()
        || words::is_one_of(corner, words::PRODUCT)
        || words::is_one_of(corner, words::DATE)
        || (region.rows.len() > 1 && counts_up)
}
