//! Tables with products down and periods across, or the other way round.

use super::calendar::{Calendar, check_size};
use super::shape::{date_column, date_columns, date_texts, is_name_column};
use super::{Demand, Products, Returns};
use crate::dates::{is_period, parse_number, period_length};
use crate::quantities::{self, is_number};
use crate::region::Region;
use crate::words;
use hedgeplan_formats::figures::some_of;
use hedgeplan_formats::import::{Choices, Obstacle, Preview, Purpose, Question, Shape};

/// Rows or columns, each with its label, its place in the file, and its values.
type Lines = Vec<(String, String, Vec<Option<f64>>)>;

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
    region.rows.retain(|&row| {
        let text = if label == usize::MAX { "" } else { grid.text(row, label) };
        let is_note = !columns.iter().any(|column| is_number(grid, row, *column))
            && !products_down
            && !is_period(text)
            && label != usize::MAX;
        if is_note || words::is_total(text) {
            left_out.push(format!("row {}", grid.line(row) + 1));
        }
        !is_note && !words::is_total(text)
    });
    let by_column = quantities::read(region, &columns, choices, preview)?;
    let dates = if products_down || label == usize::MAX { Vec::new() } else { date_texts(region, label) };
    let row_label = |k: usize, row: usize| match dates.get(k) {
        Some(date) => date.to_string(),
        None if products_down => region.name(row, label).to_owned(),
        None => (k + 1).to_string(),
    };
    let row_place = |row: usize| if label == usize::MAX { String::new() } else { grid.place(row, label) };
    let mut rows: Lines = (region.rows.iter().enumerate())
        .map(|(k, row)| (row_label(k, *row), row_place(*row), by_column.iter().map(|values| values[k]).collect()))
        .collect();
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
    let value = |product: usize, period: usize| {
        if products_down { across[period].2[product] } else { across[product].2[period] }
    };
    let labels: Vec<&str> = periods.iter().map(|line| line.0.as_str()).collect();
    let calendar = Calendar::new(&labels, &|k| periods[k].1.clone(), false, choices, purpose, preview)?;
    check_size(names.len(), &calendar)?;
    let (mut products, mut returns, mut repeated) = (Products::default(), Returns::default(), Vec::new());
    // The outer `None` is a period that the file does not mention; the inner, one with a blank in it.
    let mut sums: Vec<Vec<Option<Option<f64>>>> = Vec::new();
    for (p, (name, ..)) in names.iter().enumerate() {
        let owner = products.find(name);
        repeated.extend((owner < sums.len()).then(|| name.clone()));
        sums.resize(products.names.len(), vec![None; calendar.labels.len()]);
        for (t, period) in calendar.period_of.iter().enumerate() {
            returns.note(value(p, t), || format!("\"{name}\", {}", labels[t]));
            if let Some(sum) = period.map(|period| &mut sums[owner][period]) {
                *sum = Some(sum.unwrap_or(Some(0.0)).zip(value(p, t)).map(|(sum, value)| sum + value));
            }
        }
    }
    returns.report(preview);
    let mut seen = std::collections::HashSet::new();
    repeated.extend(
        labels
            .iter()
            .filter(|label| calendar.labels.len() < labels.len() && !seen.insert(**label))
            .map(|label| (*label).to_owned()),
    );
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

fn has_header(region: &Region, label: usize, products_down: bool) -> bool {
    let tops = || {
        region
            .columns
            .iter()
            .filter(|column| **column != label && region.holds_numbers(**column))
            .map(|column| region.top(*column))
    };
    let has_words = tops()
        .any(|top| !words::means_missing(top) && top != "-" && hedgeplan_formats::numbers::parse_typed(top).is_none());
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
            [first, _, ..] => first > 99_999 && parse_number(&first.to_string()).is_some(),
            _ => false,
        };
        // 202412 is followed by 202501.
        starts_like_periods && numbers.windows(2).all(|pair| matches!(pair[1].checked_sub(pair[0]), Some(1 | 89)))
    });
    let says_product = words::rank(corner, words::PRODUCT).is_some_and(|rank| rank < 3 * words::PRODUCT.len());
    corner.is_empty() || says_product || (region.rows.len() > 1 && counts_up)
}

/// The columns that hold quantities. Where periods run across, those under any other heading are left out.
pub(crate) fn value_columns(
    region: &Region,
    label: usize,
    periods_across: bool,
    preview: &mut Preview,
) -> Result<Vec<usize>, Obstacle> {
    let others = || region.columns.iter().copied().filter(|column| *column != label);
    let is_numbered = !others().any(|column| is_period(region.top(column)));
    let is_headed_period = |column: &usize| {
        region.header.is_some()
            && (is_period(region.top(*column)) || (is_numbered && region.top(*column).parse::<u32>().is_ok()))
    };
    let has_periods = periods_across && others().any(|column| is_headed_period(&column));
    let dated: Vec<usize> = if periods_across { Vec::new() } else { date_columns(region).collect() };
    let (kept, aside): (Vec<usize>, Vec<usize>) = others().partition(|column| {
        let is_calendar = region.header.is_some()
            && (dated.contains(column) || words::DATE.contains(&words::plain(region.top(*column)).as_str()));
        let has_a_number = || {
            region.sample(*column).next().is_none()
                || region.sample(*column).any(|row| is_number(region.grid, row, *column))
        };
        match has_periods {
            true => is_headed_period(column),
            false => {
                !is_calendar && has_a_number() && !(region.header.is_some() && words::is_total(region.top(*column)))
            }
        }
    });
    if !aside.is_empty() {
        let titles: Vec<String> = aside.iter().map(|column| format!("\"{}\"", region.title(*column))).collect();
        preview.notices.push(format!("Columns left out: {}.", some_of(&titles)));
    }
    if kept.is_empty() { Err(Obstacle::asking(Question::Shape, "no column of quantities was found")) } else { Ok(kept) }
}

/// Takes out lines whose label suggests a total and whose values are the sum of those before, or of all the rest.
/// Among periods, those longer than the rest are subtotals too: Q1 after Jan, Feb and Mar.
fn drop_totals(lines: &mut Lines, are_periods: bool, left_out: &mut Vec<String>) {
    let shortest = lines.iter().filter_map(|line| period_length(&line.0)).min().filter(|_| are_periods);
    left_out.extend(
        lines.extract_if(.., |line| shortest.is_some() && period_length(&line.0) > shortest).map(|line| line.1),
    );
    let (mut k, mut since) = (0, 0);
    while k < lines.len() {
        let sums_up = |others: &mut dyn Iterator<Item = usize>| {
            let others: Vec<usize> = others.filter(|other| *other != k).collect();
            let agrees = |(j, total): (usize, &Option<f64>)| {
                let sum: f64 = others.iter().filter_map(|other| lines[*other].2[j]).sum();
                total.is_none_or(|total| (total - sum).abs() <= 1e-3 * sum.abs())
            };
            (!others.is_empty() || lines[k].2.iter().all(Option::is_none)) && lines[k].2.iter().enumerate().all(agrees)
        };
        if words::may_be_total(&lines[k].0) && (sums_up(&mut (since..k)) || sums_up(&mut (0..lines.len()))) {
            left_out.push(lines.remove(k).1);
            since = k;
        } else {
            k += 1;
        }
    }
}
