//! Order lines: a product, a date and a quantity on each row, among other columns.

use super::calendar::{Calendar, check_size};
use super::demand::{Demand, Products, Returns};
use super::order_columns::choose_columns;
use super::shape::date_texts;
use crate::grid::is_number;
use crate::quantities;
use crate::region::Region;
use crate::words;
use hedgeplan_editor::import::{Choices, Obstacle, Preview, Purpose};
use hedgeplan_report::figures::some_of;
use std::collections::{HashMap, HashSet};

pub(super) fn read(
    region: &mut Region,
    choices: &Choices,
    purpose: &Purpose,
    preview: &mut Preview,
) -> Result<Demand, Obstacle> {
    let grid = region.grid;
    let has_header = !region.columns.iter().any(|column| is_number(grid, region.rows[0], *column));
    region.take_header(choices.has_header.unwrap_or(has_header), preview)?;
    let [product, date, quantity] = choose_columns(region, choices, preview)?;

    drop_totals(region, product, date, preview);
    let names = product_names(region, product, preview)?;
    if let Some(row) = region.rows.iter().find(|row| grid.text(**row, date).is_empty()) {
        return Err(Obstacle::new(format!("{}: the date is missing", grid.place(*row, date))));
    }
    if region.rows.is_empty() {
        return Err(Obstacle::new("there are no order lines"));
    }

    let dates = date_texts(region, date);
    let dates: Vec<&str> = dates.iter().map(AsRef::as_ref).collect();
    let calendar = Calendar::new(&dates, &|k| grid.place(region.rows[k], date), true, choices, purpose, preview)?;
    let quantities = quantities::read(region, &[quantity], choices, preview)?.remove(0);
    let mut products = Products::default();
    let owners: Vec<usize> = names.into_iter().map(|name| products.find(name)).collect();
    check_size(products.names.len(), &calendar)?;

    let mut values = vec![vec![Some(0.0); calendar.labels.len()]; products.names.len()];
    let mut returns = Returns::default();
    for (k, amount) in quantities.iter().enumerate() {
        returns.note(*amount, || grid.place(region.rows[k], quantity));
        if let Some(period) = calendar.period_of[k] {
            values[owners[k]][period] = values[owners[k]][period].zip(*amount).map(|(sum, amount)| sum + amount);
        }
    }
    returns.report(preview);
    let (periods, with_lines) =
        (calendar.labels.len(), calendar.period_of.iter().flatten().collect::<HashSet<_>>().len());
    if 2 * with_lines <= periods {
        preview.notices.push(format!(
            "Only {with_lines} of the {periods} periods have any order line. The others count as no demand."
        ));
    }
    let blanks: Vec<String> = region
        .rows
        .iter()
        .zip(&quantities)
        .filter(|(_, amount)| amount.is_none())
        .map(|(row, _)| (grid.line(*row) + 1).to_string())
        .collect();
    if !blanks.is_empty() {
        preview
            .notices
            .push(format!("No quantity in row {}, so that product's period counts as missing.", some_of(&blanks)));
    }
    Ok(Demand { products, values, calendar })
}

fn drop_totals(region: &mut Region, product: usize, date: usize, preview: &mut Preview) {
    let grid = region.grid;
    let mut lines_of: HashMap<&str, usize> = HashMap::new();
    region.rows.iter().for_each(|row| *lines_of.entry(grid.text(*row, product)).or_default() += 1);
    // "Soap Total" beside "Soap" is a subtotal, where "Colgate Total" on many lines is a product.
    let is_subtotal = |name: &str| {
        words::ends_in_total(name) && (lines_of[name] == 1 || lines_of.contains_key(&name[..name.len() - 6]))
    };
    let totals: HashSet<&str> =
        lines_of.keys().copied().filter(|name| words::is_total(name) || is_subtotal(name)).collect();
    let mut left_out = Vec::new();
    region.rows.retain(|&row| {
        let (name, when) = (grid.text(row, product), grid.text(row, date));
        let is_note = grid.filled(row).nth(1).is_none() && !crate::dates::is_date(when);
        let is_total = totals.contains(name)
            || (when.starts_with(char::is_alphabetic) && words::is_total(when))
            || (when.is_empty() && (name.is_empty() || words::may_be_total(name)));
        if is_note || is_total {
            left_out.push((grid.line(row) + 1).to_string());
        }
        !is_note && !is_total
    });
    if !left_out.is_empty() {
        preview.notices.push(format!("Left out as totals or notes: row {}.", some_of(&left_out)));
    }
}

/// Each row's product. Pivot tables and merged cells name it only on the first of its rows.
fn product_names<'a>(region: &Region<'a>, column: usize, preview: &mut Preview) -> Result<Vec<&'a str>, Obstacle> {
    let mut names: Vec<&str> = region.rows.iter().map(|row| region.name(*row, column)).collect();
    let blanks: Vec<usize> = (0..names.len()).filter(|k| names[*k].is_empty()).collect();
    if let Some(&first) = blanks.first() {
        if first == 0 || 2 * blanks.len() < names.len() {
            return Err(Obstacle::new(format!(
                "{}: the product is missing",
                region.grid.place(region.rows[first], column)
            )));
        }
        preview.notices.push("Rows without a product were taken to belong to the one named above them.".into());
    }
    blanks.into_iter().for_each(|k| names[k] = names[k - 1]);
    Ok(names)
}
