//! Open orders that are already summed: products down and periods across, or the other way round.

use super::book::{Book, Due};
use crate::faults::Fault;
use crate::lines::full_name;
use crate::roles::{date_column, name_column, value_columns};
use crate::table::{Region, Repeats, apply_filters, read_quantities};
use crate::words::{Heading, is_total, plain};
use hedgeplan_import::{Choices, Obstacle, Preview, Purpose, Shape};
use std::borrow::Cow;

/// An order book often has a column for these before its first period.
const OVERDUE: [&str; 5] = ["overdue", "past due", "late", "backlog", "rückstand"];

pub(super) fn read<'a>(
    region: &mut Region<'a>,
    shape: Shape,
    choices: &Choices,
    purpose: &Purpose,
    preview: &mut Preview,
) -> Result<Book<'a>, Obstacle> {
    let (grid, are_periods_across) = (region.grid, shape == Shape::ProductsDown);
    region.take_header(true, preview)?;
    let found = match are_periods_across {
        true => choices.product_column.map_or_else(|| name_column(region, &purpose.products), |own| Ok(Some(own)))?,
        false => date_column(region, choices),
    };
    let label = found.unwrap_or(region.columns[0]);
    *(if are_periods_across { &mut preview.found.product_column } else { &mut preview.found.date_column }) =
        Some(label);
    region.rows.retain(|row| !is_total(grid.text(*row, label)));
    apply_filters(region, Vec::new(), choices, preview)?;
    let cause = |row| format!("{}: the name is missing", grid.place(row, label));
    region.leave_out(Fault::Blank, |region, row| region.name(row, label).is_empty(), cause, preview)?;
    let overdue = region.columns_with(|own| are_periods_across && OVERDUE.contains(&plain(region.top(own)).as_str()));
    let mut columns = value_columns(region, &[&[label][..], &overdue].concat(), are_periods_across, preview)?;
    columns.extend(&overdue);

    let heading = if are_periods_across { Heading::default() } else { region.heading(label).clone() };
    let mut book = Book { heading, ..Book::default() };
    for (&column, values) in
        columns.iter().zip(read_quantities(region, &columns, Repeats::CountOnce, choices, preview)?)
    {
        let top: Cow<str> =
            if overdue.contains(&column) { purpose.periods[0].clone() } else { region.title(column) }.into();
        for (&row, quantity) in region.rows.iter().zip(values) {
            let (product, when, cell) = match are_periods_across {
                true => (
                    full_name(region, row, region.name(row, label), choices),
                    top.clone(),
                    (region.header.unwrap_or(row), column),
                ),
                false => (top.clone(), region.name(row, label).into(), (row, label)),
            };
            match quantity.unwrap_or(0.0) {
                ..0.0 => {
                    return Err(Obstacle::new(format!(
                        "{}: an open quantity cannot be negative",
                        grid.place(row, column)
                    )));
                }
                0.0 => book.settled.push(product),
                quantity => book.lines.push(Due { product, when, cell, quantity }),
            }
        }
    }
    Ok(book)
}
