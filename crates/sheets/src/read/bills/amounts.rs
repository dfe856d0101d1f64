//! How much of a component one unit of its parent takes.

use super::columns::BillColumns;
use super::parents::Parent;
use crate::faults::Fault;
use crate::table::{Region, Repeats, as_share, read_quantities};
use crate::words::means_missing;
use hedgeplan_editor::names::folded;
use hedgeplan_editor::numbers::{percent_text, tidy};
use hedgeplan_import::{Mapping, Obstacle, Preview, Role, Sales, Unit};
use hedgeplan_report::figures::count;
use rustc_hash::FxHashMap;

/// Values by the grid's rows.
type ByRow = Vec<Option<f64>>;

/// Leaves only the lines that take some of a component, and returns how much, by the grid's rows.
pub(super) fn read_amounts(
    region: &mut Region,
    columns: &BillColumns,
    parents: &[Parent],
    mapping: &Mapping,
    preview: &mut Preview,
) -> Result<Vec<f64>, Obstacle> {
    let grid = region.grid;
    let base = mapping.column(Role::Base);
    let scraps = [mapping.columns_of(Role::Scrap), mapping.columns_of(Role::ScrapFactor)].concat();
    let read = Vec::from_iter(
        [columns.quantity]
            .into_iter()
            .chain(base)
            .chain(scraps.iter().copied())
            .chain(mapping.column(Role::ShareOfUse)),
    );
    let by_row = |values: Vec<Option<f64>>| {
        let mut by_row = vec![None; grid.height()];
        region.rows.iter().zip(values).for_each(|(row, value)| by_row[*row] = value);
        by_row
    };
    let values = read_quantities(region, &read, Repeats::ForEachRow, mapping, preview)?;
    let mut values: FxHashMap<usize, ByRow> = read.into_iter().zip(values.into_iter().map(by_row)).collect();
    let mut take = |column: Option<usize>| {
        column.and_then(|column| values.remove(&column)).unwrap_or_else(|| vec![None; grid.height()])
    };
    let mut quantities = take(Some(columns.quantity));
    let mut bases = take(base);
    let shares = take(mapping.column(Role::ShareOfUse));
    let scraps = Vec::from_iter(
        scraps.into_iter().map(|column| (column, scrap_shares(region, column, &take(Some(column)), mapping, preview))),
    );

    take_outputs(region, columns, parents, (&mut quantities, &mut bases), mapping, preview);
    leave_out_nameless(region, columns, parents, preview)?;
    let bases = for_whole_bills(region, parents, bases);
    let is_extended = mapping.has(Role::ExtendedQuantity);
    let is_in_percent = mapping.unit(columns.quantity) == Some(Unit::Percent);
    let quantity = |row: usize| Some(as_share(region, row, columns.quantity, quantities[row]?, is_in_percent));
    let is_unreadable = |row: usize, column: usize| {
        !grid.is_number(row, column) && !means_missing(grid.text(row, column).trim_matches('-'))
    };
    // SAP gives it in percent.
    let share_of_use = |row: usize| shares[row].map_or(1.0, |share| if share > 1.0 { share / 100.0 } else { share });

    let mut amounts = vec![0.0; grid.height()];
    let mut bad = Vec::new();
    let mut unused = Vec::new();
    let lines = Vec::from_iter(region.rows.iter().copied().filter(|row| !parents[*row].is_heading));
    for &row in &lines {
        let per = match parents[row].row.filter(|_| is_extended) {
            Some(above) => quantity(above).or(parents[above].is_heading.then_some(1.0)),
            None if base.is_some_and(|base| is_unreadable(row, base)) => None,
            None => bases[row].or(mapping.at(columns.quantity).and_then(|column| column.per)).or(Some(1.0)),
        };
        let bad_scrap =
            scraps.iter().find(|(column, shares)| !(0.0..1.0).contains(&shares[row]) || is_unreadable(row, *column));
        match (quantity(row).map(|quantity| quantity * share_of_use(row)), per.filter(|per| *per > 0.0), bad_scrap) {
            (None, ..) => bad.push((row, columns.quantity, "the quantity is missing")),
            (Some(..=0.0), ..) => unused.push(row),
            (_, None, _) => {
                bad.push((row, base.unwrap_or(columns.quantity), "the quantity of its parent is not above 0"))
            }
            (.., Some((column, _))) => bad.push((row, *column, "scrap must be from 0% to below 100%")),
            (Some(quantity), Some(per), None) => {
                amounts[row] = quantity / per * scraps.iter().map(|(_, shares)| 1.0 + shares[row]).product::<f64>()
            }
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
        preview.notices.push(format!(
            "Left out {} with a quantity of 0: {}.",
            count(unused.len(), "line"),
            region.listed_rows(&unused)
        ));
    }
    let is_batch = |row: &usize| {
        parents[*row].is_heading && quantity(*row).is_some_and(|quantity| quantity != 1.0 && quantity != 0.0)
    };
    if let Some(row) = region.rows.iter().copied().find(is_batch).filter(|_| !is_extended && base.is_none()) {
        preview.notices.push(format!(
            "A parent's own quantity, as at {}, was not used. If the lines are for that many, put it under \"Base quantity\".",
            grid.place(row, columns.quantity)
        ));
    }
    region.rows.retain(|row| amounts[*row] > 0.0);
    Ok(amounts)
}

/// Makes what is used up positive, and takes out the lines of the other sign. Those are by-products, which are not
/// planned, or else the parent itself, which says how many of it the other lines make.
fn take_outputs(
    region: &mut Region,
    columns: &BillColumns,
    parents: &[Parent],
    (quantities, bases): (&mut ByRow, &mut ByRow),
    mapping: &Mapping,
    preview: &mut Preview,
) {
    let is_the_parent =
        |region: &Region, row: usize| folded(parents[row].name) == folded(region.name(row, columns.component));
    let others = Vec::from_iter(
        region.rows.iter().filter(|row| !is_the_parent(region, **row)).filter_map(|row| quantities[*row]),
    );
    let negative = others.iter().filter(|quantity| **quantity < 0.0).count();
    if negative == 0 && mapping.sales.is_none() {
        return;
    }
    let sign = *preview.mapping.sales.insert(mapping.sales.unwrap_or(if 2 * negative > others.len() {
        Sales::Negative
    } else {
        Sales::Positive
    }));
    if sign != Sales::Positive {
        quantities.iter_mut().flatten().for_each(|quantity| *quantity = 0.0 - *quantity);
        preview.notices.push("What is used up is written as a negative, so the signs were turned.".into());
    }
    let outputs = region.take_rows(|_, row| quantities[row].is_some_and(|quantity| quantity < 0.0));
    let (own, by_products): (Vec<usize>, Vec<usize>) = outputs.into_iter().partition(|row| is_the_parent(region, *row));
    let made: FxHashMap<String, f64> =
        own.iter().filter_map(|row| Some((folded(parents[*row].name), -quantities[*row]?))).collect();
    region.rows.iter().for_each(|row| bases[*row] = bases[*row].or(made.get(&folded(parents[*row].name)).copied()));
    if !own.is_empty() {
        preview.notices.push(format!(
            "The parent's own output was taken from {}: {}.",
            count(own.len(), "line"),
            region.listed_rows(&own)
        ));
    }
    if !by_products.is_empty() {
        let lines = count(by_products.len(), "line");
        preview.notices.push(format!(
            "Left out {lines} of the other sign, as by-products are not planned: {}.",
            region.listed_rows(&by_products)
        ));
    }
}

fn leave_out_nameless(
    region: &mut Region,
    columns: &BillColumns,
    parents: &[Parent],
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let grid = region.grid;
    let is_bad = |region: &Region, row: usize| {
        let parent = parents[row];
        let component = region.name(row, columns.component);
        !parent.is_heading
            && (parent.name.is_empty() || means_missing(component) || folded(parent.name) == folded(component))
    };
    let place = |row: usize| grid.place(row, columns.component);
    let cause = |row: usize| match (parents[row].name, columns.parent) {
        ("", Some(parent)) => format!("{}: the parent is missing", grid.place(row, parent)),
        ("", None) => format!("{}: no line above it has a lower level, such as 0 for the product", place(row)),
        _ if means_missing(grid.text(row, columns.component)) => format!("{}: the component is missing", place(row)),
        (name, _) => format!("{}: \"{name}\" is its own component", place(row)),
    };
    region.leave_out(Fault::Unreadable, is_bad, cause, preview)
}

/// A base quantity that is given once holds for the rest of that parent's lines.
fn for_whole_bills(region: &Region, parents: &[Parent], mut bases: ByRow) -> ByRow {
    let mut last: FxHashMap<String, f64> = FxHashMap::default();
    for &row in &region.rows {
        let of_heading = parents[row].row.filter(|above| parents[*above].is_heading).and_then(|above| bases[above]);
        let key = folded(parents[row].name);
        bases[row] = bases[row].or(last.get(&key).copied().filter(|_| !key.is_empty())).or(of_heading);
        last.extend(bases[row].map(|base| (key, base)));
    }
    bases
}

fn scrap_shares(region: &Region, column: usize, values: &ByRow, mapping: &Mapping, preview: &mut Preview) -> Vec<f64> {
    let is_in_percent = mapping
        .unit(column)
        .map_or_else(|| values.iter().flatten().any(|value| *value >= 1.0), |unit| unit == Unit::Percent);
    let share = |(row, value): (usize, &Option<f64>)| match *value {
        Some(factor) if mapping.role(column) == Role::ScrapFactor && factor != 0.0 => factor - 1.0,
        value => value.map_or(0.0, |value| as_share(region, row, column, value, is_in_percent)),
    };
    let shares: Vec<f64> = values.iter().enumerate().map(share).collect();
    if let Some(&row) = region.rows.iter().find(|row| shares[**row] > 0.0) {
        let text = region.grid.text(row, column);
        let more = percent_text(tidy(shares[row]));
        preview
            .notices
            .push(format!("\"{}\" was added to each quantity: {text} takes {more} more.", region.title(column)));
    }
    shares
}
