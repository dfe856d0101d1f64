//! Open orders that are already summed: products down and periods across, or the other way round.

use super::book::{Book, Due};
use crate::faults::Fault;
use crate::read::lines::full_name;
use crate::read::required::required;
use crate::table::{Region, Repeats, apply_filters, read_quantities};
use crate::words::{Heading, is_total};
use hedgeplan_import::{Mapping, Obstacle, Preview, Purpose, Role, Shape};
use std::borrow::Cow;

pub(super) fn read<'a>(
    region: &mut Region<'a>,
    mapping: &Mapping,
    purpose: &Purpose,
    preview: &mut Preview,
) -> Result<Book<'a>, Obstacle> {
    let grid = region.grid;
    let are_periods_across = mapping.shape == Some(Shape::ProductsDown);
    let label = required(mapping, if are_periods_across { Role::Product } else { Role::Date })?;
    region.rows.retain(|row| !is_total(grid.text(*row, label)));
    apply_filters(region, mapping, preview);
    let cause = |row| format!("{}: the name is missing", grid.place(row, label));
    region.leave_out(Fault::Blank, |region, row| region.name(row, label).is_empty(), cause, preview)?;
    let overdue = mapping.columns_of(Role::Overdue);
    let columns = [mapping.columns_of(Role::Across), overdue.clone()].concat();
    let heading = if are_periods_across { Heading::default() } else { region.heading(label).clone() };
    let mut book = Book { heading, ..Book::default() };
    for (&column, values) in
        columns.iter().zip(read_quantities(region, &columns, Repeats::CountOnce, mapping, preview)?)
    {
        let top: Cow<str> =
            if overdue.contains(&column) { purpose.periods[0].clone() } else { region.title(column) }.into();
        for (&row, quantity) in region.rows.iter().zip(values) {
            let (product, when, cell) = match are_periods_across {
                true => (
                    full_name(region, row, region.name(row, label), mapping),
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
