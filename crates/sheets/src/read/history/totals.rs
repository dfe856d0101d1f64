//! Rows and columns of a wide table that are totals, statistics or notes, and not demand.

use crate::dates::{is_period, is_year, period_length};
use crate::table::Region;
use crate::words;

/// A row or a column.
pub(super) struct Line {
    pub label: String,
    /// Where its label stands in the file.
    pub place: String,
    /// Where years have a column: its own, if that can be read.
    pub year: Option<Option<i32>>,
    /// Which row or column it was, before any were taken out.
    pub index: usize,
    pub values: Vec<Option<f64>>,
}

/// A sum may be off by this share, from rounding.
const TOLERANCE: f64 = 1e-3;

/// Takes out the rows that show what they are without any sums. `label` is the column that names the rows.
pub(super) fn drop_notes(
    region: &mut Region,
    label: usize,
    columns: &[usize],
    are_periods: bool,
    left_out: &mut Vec<String>,
) {
    let grid = region.grid;
    let has_numbers = |row: usize| columns.iter().any(|column| grid.is_number(row, *column));
    let last_numbers = region.rows.iter().copied().rfind(|row| has_numbers(*row)).unwrap_or(usize::MAX);
    let periods: Vec<usize> =
        region.rows.iter().copied().filter(|row| are_periods && is_period(grid.text(*row, label))).collect();
    let are_mostly_periods = periods.len() > 2 && 2 * periods.len() > region.rows.len();
    region.rows.retain(|&row| {
        let text = grid.text(row, label);
        let is_note = !has_numbers(row)
            && match are_periods {
                true => !is_period(text),
                false => row > last_numbers && columns.iter().any(|column| grid.text(row, *column).len() > 4),
            };
        // A year among months is their subtotal, and a word after the last period is a statistic.
        let is_summary = are_mostly_periods
            && !is_period(text)
            && (is_year(text)
                || (row > periods[periods.len() - 1]
                    && text.contains(char::is_alphabetic)
                    && !text.contains(char::is_numeric)));
        let is_in_percent = columns.iter().any(|column| grid.text(row, *column).ends_with('%'))
            && columns.iter().all(|column| grid.text(row, *column).ends_with('%') || !grid.is_number(row, *column));
        let is_dropped = is_note || is_summary || is_in_percent || words::is_total(text);
        left_out.extend(is_dropped.then(|| format!("row {} ({text})", grid.line(row) + 1)));
        !is_dropped
    });
}

/// The last product's name, if its values are the sum of the others' although nothing calls it a total.
pub(super) fn unlabelled_total(products: &[Line]) -> Option<&str> {
    let (Line { label: name, values: totals, .. }, others) =
        products.split_last().filter(|(last, others)| others.len() > 1 && last.values.len() > 2)?;
    let is_sum = |(t, total): (usize, &Option<f64>)| {
        let sum: f64 = others.iter().filter_map(|other| other.values[t]).sum();
        total.is_some_and(|total| (total - sum).abs() <= TOLERANCE * sum.abs())
    };
    (totals.iter().any(|total| *total > Some(0.0)) && totals.iter().enumerate().all(is_sum)).then_some(name)
}

/// Takes out lines whose label suggests a total and whose values are the sum of those before, or of all the rest.
/// Among periods, those longer than the rest are subtotals too: Q1 after Jan, Feb and Mar.
pub(super) fn drop_totals(lines: &mut Vec<Line>, are_periods: bool, left_out: &mut Vec<String>) {
    let shortest = lines.iter().filter_map(|line| period_length(&line.label)).min().filter(|_| are_periods);
    left_out.extend(
        lines.extract_if(.., |line| shortest.is_some() && period_length(&line.label) > shortest).map(|line| line.place),
    );
    let (mut k, mut since) = (0, 0);
    while k < lines.len() {
        let sums_up = |others: &mut dyn Iterator<Item = usize>| {
            let others: Vec<usize> = others.filter(|other| *other != k).collect();
            // Each figure that went into the sum may be shown rounded.
            let rounding = |sum: f64| ((others.len() / 2) as f64).min(0.05 * sum.abs());
            let agrees = |(j, total): (usize, &Option<f64>)| {
                let sum: f64 = others.iter().filter_map(|other| lines[*other].values[j]).sum();
                total.is_none_or(|total| (total - sum).abs() <= TOLERANCE * sum.abs() + rounding(sum))
            };
            (!others.is_empty() || lines[k].values.iter().all(Option::is_none))
                && lines[k].values.iter().enumerate().all(agrees)
        };
        let is_total =
            words::may_be_total(&lines[k].label) && (sums_up(&mut (since..k)) || sums_up(&mut (0..lines.len())));
        if is_total || is_statistic(&lines[k], &lines[..k]) {
            left_out.push(lines.remove(k).place);
            since = k;
        } else {
            k += 1;
        }
    }
}

/// Whether a line called Min, Max or Count is that of the lines before it.
fn is_statistic(line: &Line, before: &[Line]) -> bool {
    let Some(statistic) = words::statistic(&line.label).filter(|_| !before.is_empty()) else { return false };
    line.values.iter().enumerate().all(|(j, value)| {
        let others: Vec<f64> = before.iter().filter_map(|other| other.values[j]).collect();
        value.is_none_or(|value| others.is_empty() || (value - statistic(&others)).abs() <= TOLERANCE * value.abs())
    })
}
