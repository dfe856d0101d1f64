//! How much of a component one unit of its parent takes.

use super::parents::Parent;
use crate::faults::Fault;
use crate::measures::tidy;
use crate::roles::BillColumns;
use crate::table::{Region, Repeats, as_share, is_headed_in_percent, read_quantities};
use crate::words::means_missing;
use crate::words::supply::EXTENDED;
use hedgeplan_editor::names::folded;
use hedgeplan_editor::numbers::percent_text;
use hedgeplan_import::{Choices, Obstacle, Preview};
use hedgeplan_report::figures::count;
use rustc_hash::FxHashMap;

/// Leaves only the lines that take some of a component, and returns how much, by the grid's rows.
pub(super) fn read_amounts(
    region: &mut Region,
    columns: &BillColumns,
    parents: &[Parent],
    choices: &Choices,
    preview: &mut Preview,
) -> Result<Vec<f64>, Obstacle> {
    let (grid, figures) = (region.grid, [Some(columns.quantity), columns.base, columns.scrap]);
    let present: Vec<usize> = figures.into_iter().flatten().collect();
    let mut read = read_quantities(region, &present, Repeats::ForEachRow, choices, preview)?.into_iter();
    let [quantities, bases, scraps] = figures.map(|column| {
        let mut by_row = vec![None; grid.height()];
        region
            .rows
            .iter()
            .zip(column.and_then(|_| read.next()).unwrap_or_default())
            .for_each(|(row, value)| by_row[*row] = value);
        by_row
    });
    let bases = for_whole_bills(region, parents, bases);
    let scraps =
        columns.scrap.map_or(vec![0.0; grid.height()], |column| scrap_shares(region, column, &scraps, preview));
    let is_extended = columns.level.is_some() && region.heading(columns.quantity).has_any(EXTENDED);
    let is_in_percent = is_headed_in_percent(region, columns.quantity);
    let quantity = |row: usize| Some(as_share(region, row, columns.quantity, quantities[row]?, is_in_percent));
    let is_unreadable = |row: usize, column: Option<usize>| {
        column.is_some_and(|own| !grid.is_number(row, own) && !means_missing(grid.text(row, own).trim_matches('-')))
    };

    let (mut amounts, mut bad, mut unused) = (vec![0.0; grid.height()], Vec::new(), Vec::new());
    let lines: Vec<usize> = region.rows.iter().copied().filter(|row| !parents[*row].is_heading).collect();
    for &row in &lines {
        let per = match parents[row].row.filter(|_| is_extended) {
            Some(above) => quantity(above).or(parents[above].is_heading.then_some(1.0)),
            None if is_unreadable(row, columns.base) => None,
            None => bases[row].or(region.heading(columns.quantity).per_count()).or(Some(1.0)),
        };
        match (quantity(row), per.filter(|per| *per > 0.0)) {
            (None, _) => bad.push((row, columns.quantity, "the quantity is missing")),
            (Some(0.0), _) => unused.push(row),
            (Some(..0.0), _) => {
                bad.push((row, columns.quantity, "the quantity is negative, and by-products are not planned"))
            }
            (_, None) => {
                bad.push((row, columns.base.unwrap_or(columns.quantity), "the quantity of its parent is not above 0"))
            }
            _ if !(0.0..1.0).contains(&scraps[row]) || is_unreadable(row, columns.scrap) => {
                bad.push((row, columns.scrap.unwrap_or(columns.quantity), "scrap must be from 0% to below 100%"))
            }
            (Some(quantity), Some(per)) => amounts[row] = quantity / per * (1.0 + scraps[row]),
        }
    }
    if let Some((row, column, cause)) = bad.first() {
        Fault::Unreadable.tolerate(
            bad.len(),
            lines.len(),
            &format!("{}: {cause}", grid.place(*row, *column)),
            preview,
        )?;
    }
    if !unused.is_empty() {
        let (lines, rows) = (count(unused.len(), "line"), region.listed_rows(&unused));
        preview.notices.push(format!("Left out {lines} with a quantity of 0: {rows}."));
    }
    let is_batch = |row: &usize| parents[*row].is_heading && quantity(*row).is_some_and(|own| own != 1.0 && own != 0.0);
    if let Some(row) = region.rows.iter().copied().find(is_batch).filter(|_| !is_extended && columns.base.is_none()) {
        preview.notices.push(format!(
            "A parent's own quantity, as at {}, was not used. If the lines are for that many, put it under \"Base quantity\".",
            grid.place(row, columns.quantity)
        ));
    }
    region.rows.retain(|row| amounts[*row] > 0.0);
    Ok(amounts)
}

/// A base quantity that is given once holds for the rest of that parent's lines.
fn for_whole_bills(region: &Region, parents: &[Parent], mut bases: Vec<Option<f64>>) -> Vec<Option<f64>> {
    let mut last: FxHashMap<String, f64> = FxHashMap::default();
    for &row in &region.rows {
        let of_heading = parents[row].row.filter(|above| parents[*above].is_heading).and_then(|above| bases[above]);
        let key = folded(parents[row].name);
        bases[row] = bases[row].or(last.get(&key).copied().filter(|_| !key.is_empty())).or(of_heading);
        last.extend(bases[row].map(|base| (key, base)));
    }
    bases
}

/// Under a bare "Scrap", a column that reaches 1 is in percent, since nobody plans to scrap everything.
fn scrap_shares(region: &Region, column: usize, values: &[Option<f64>], preview: &mut Preview) -> Vec<f64> {
    let given = || values.iter().flatten().filter(|value| **value != 0.0);
    let is_multiplier = region.heading(column).has_any(&["factor"])
        && given().all(|value| (1.0..2.0).contains(value))
        && !is_headed_in_percent(region, column);
    let is_in_percent = is_headed_in_percent(region, column) || given().any(|value| *value >= 1.0);
    let share = |(row, value): (usize, &Option<f64>)| match *value {
        Some(factor) if is_multiplier && factor != 0.0 => factor - 1.0,
        value => value.map_or(0.0, |value| as_share(region, row, column, value, is_in_percent)),
    };
    let shares: Vec<f64> = values.iter().enumerate().map(share).collect();
    if let Some(&row) = region.rows.iter().find(|row| shares[**row] > 0.0) {
        let (title, text) = (region.title(column), region.grid.text(row, column));
        let more = percent_text(tidy(shares[row]));
        preview.notices.push(format!("\"{title}\" was added to each quantity: {text} takes {more} more."));
    }
    shares
}
