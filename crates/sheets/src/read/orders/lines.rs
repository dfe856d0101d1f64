//! Open orders as lines: a product, a due date and a quantity on each row.

use super::book::{Book, Due};
use super::closed::{closed_by_status, of_the_other_kind, take_closed_by_date};
use super::columns::Columns;
use crate::dates::is_date;
use crate::faults::Fault;
use crate::lines::{self, full_name};
use crate::roles::{OpenQuantity, date_texts};
use crate::table::{Continuation, Region, Repeats, apply_filters, read_quantities, require_one_unit_each};
use crate::words::means_missing;
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Choices, Contents, Filter, Obstacle, Preview, Purpose};
use hedgeplan_report::figures::count;

pub(super) fn read<'a>(
    region: &mut Region<'a>,
    contents: Contents,
    choices: &Choices,
    purpose: &Purpose,
    preview: &mut Preview,
) -> Result<Book<'a>, Obstacle> {
    let grid = region.grid;
    let is_data = |column: &usize| grid.is_number(region.rows[0], *column) || is_date(region.top(*column));
    let has_header = region.has_joined_header || !region.columns.iter().any(is_data);
    region.take_header(choices.has_header.unwrap_or(has_header), preview)?;
    let columns = Columns::choose(region, contents, choices, purpose, preview)?;
    let roles = columns.roles;
    lines::leave_out_totals(region, roles, preview);
    if region.rows.is_empty() {
        return Err(Obstacle::new("there are no order lines"));
    }
    carry_order_fields(region, &columns, preview);
    let names = lines::carry_products(region, roles, preview);

    let mut settled = keep_open(region, &columns, contents, choices, preview)?;
    let cause = |row| format!("{}: the product is missing", grid.place(row, roles.product));
    region.leave_out(Fault::Blank, |_, row| names[row].is_empty(), cause, preview)?;
    lines::leave_out_duplicates(region, roles, choices, preview);
    let quantities = open_quantities(region, &columns, &names, &mut settled, choices, preview)?;
    let due =
        |region: &Region, row: usize| columns.due.iter().copied().find(|own| !means_missing(region.name(row, *own)));
    let cause = |row| format!("{}: the due date is missing", grid.place(row, roles.date));
    region.leave_out(Fault::Blank, |region, row| due(region, row).is_none(), cause, preview)?;

    let texts: Vec<_> = columns.due.iter().map(|own| date_texts(region, *own)).collect();
    let line = |(k, &row): (usize, &usize)| {
        let column = due(region, row)?;
        let when = texts[columns.due.iter().position(|own| *own == column)?][k].clone();
        Some(Due {
            product: full_name(region, row, names[row], choices),
            when,
            cell: (row, column),
            quantity: quantities[row],
        })
    };
    let named = settled.into_iter().filter(|row| !names[*row].is_empty());
    Ok(Book {
        lines: region.rows.iter().enumerate().filter_map(line).collect(),
        heading: region.heading(roles.date).clone(),
        settled: named.map(|row| full_name(region, row, names[row], choices)).collect(),
    })
}

/// Gives an order's status, supplier and due date to the lines after its first.
fn carry_order_fields(region: &mut Region, columns: &Columns, preview: &mut Preview) {
    let (grid, order) = (region.grid, columns.roles.order(region));
    lines::carry_order_fields(region, columns.roles, preview);
    // Lines that each have their own due date show that they continue an order only by lacking its number.
    if let Some(order) = order.filter(|own| !region.continuation.columns.contains(own)) {
        let continues = |row: usize| grid.filled(row).next().is_some_and(|first| first > order);
        let mut first_lines: Vec<u32> = (0..grid.height() as u32).collect();
        for pair in region.rows.windows(2).filter(|pair| continues(pair[1])) {
            first_lines[pair[1]] = first_lines[pair[0]];
        }
        let continuing: Vec<usize> = region.rows.iter().copied().filter(|row| continues(*row)).collect();
        if !continuing.is_empty() {
            let is_of_the_order = |own: usize| {
                continuing.iter().all(|row| grid.text(*row, own).is_empty()) && own != columns.roles.product
            };
            region.continuation = Continuation { first_lines, columns: region.columns_with(is_of_the_order) };
        }
    }
    // What one line has received says nothing of the next, and nor does the day on which it did.
    let of_the_line = region.columns_with(|own| {
        (region.profile(own).numbers || region.profile(own).dates) && !columns.due.contains(&own) && Some(own) != order
    });
    region.continuation.columns.retain(|own| !of_the_line.contains(own));
}

/// Applies the filters, and returns the rows that were left out only for being closed.
fn keep_open(
    region: &mut Region,
    columns: &Columns,
    contents: Contents,
    choices: &Choices,
    preview: &mut Preview,
) -> Result<Vec<usize>, Obstacle> {
    let (closing, other_kind) =
        (closed_by_status(region, contents, choices, preview), of_the_other_kind(region, contents));
    let is_on_status = |filter: &&Filter| closing.iter().any(|own| own.column == filter.column);
    let scope: Vec<&Filter> = choices.filters.iter().chain(&other_kind).filter(|own| !is_on_status(own)).collect();
    let passes = |row: usize, filter: &Filter| {
        filter.values.iter().any(|own| folded(own) == folded(region.name(row, filter.column))) == filter.keeps
    };
    let mut settled: Vec<usize> =
        region.rows.iter().copied().filter(|row| scope.iter().all(|own| passes(*row, own))).collect();
    apply_filters(region, [&closing[..], &other_kind].concat(), choices, preview)?;
    settled.retain(|row| region.rows.binary_search(row).is_err());
    let counts_deliveries = columns.quantities.open.is_some() || !columns.quantities.settled.is_empty();
    settled.extend(take_closed_by_date(region, contents, counts_deliveries, &columns.due, preview));
    Ok(settled)
}

/// Leaves only the lines that have something open, and returns how much, by the grid's rows.
fn open_quantities(
    region: &mut Region,
    columns: &Columns,
    names: &[&str],
    settled_rows: &mut Vec<usize>,
    choices: &Choices,
    preview: &mut Preview,
) -> Result<Vec<f64>, Obstacle> {
    let (grid, OpenQuantity { open, settled, .. }, main) = (region.grid, &columns.quantities, columns.roles.quantity);
    let is_in_base_units = region.heading(main).in_full().has_any(&["base"]);
    let is_factor = |own: &usize| region.heading(*own).is_conversion_factor() && region.profile(*own).numbers;
    let factor = region
        .columns
        .iter()
        .copied()
        .find(is_factor)
        .filter(|_| !is_in_base_units && choices.quantity_column.is_none());
    let settled = if open.is_some() { &[][..] } else { settled };
    let read: Vec<usize> = [main].iter().chain(settled).copied().collect();
    let values = read_quantities(region, &read, Repeats::CountOnce, choices, preview)?;
    let factors = read_quantities(region, factor.as_slice(), Repeats::ForEachRow, choices, preview)?;
    let mut quantities = vec![None; grid.height()];
    for (k, &row) in region.rows.iter().enumerate() {
        // A blank is none, but where a cell could not be read nothing is known.
        let or_none = |j: usize| values[j][k].or(means_missing(grid.text(row, read[j])).then_some(0.0));
        let whole = if open.is_some() { or_none(0) } else { values[0][k] };
        let left = (1..read.len()).fold(whole, |left, j| Some(left? - or_none(j)?));
        let factor = factors.first().map_or(Some(1.0), |own| own[k].filter(|factor| *factor > 0.0));
        quantities[row] = left.zip(factor).map(|(left, factor)| left * factor);
    }
    let cause = |row| format!("{}: the open quantity is not known", grid.place(row, main));
    region.leave_out(Fault::Unreadable, |_, row| quantities[row].is_none(), cause, preview)?;
    let quantities: Vec<f64> = quantities.into_iter().map(Option::unwrap_or_default).collect();
    if 2 * region.rows.iter().filter(|row| quantities[**row] < 0.0).count() > region.rows.len() {
        return Err(Obstacle::new(format!("most of the open quantities from \"{}\" are negative", region.title(main))));
    }
    let done = region.take_rows(|_, row| quantities[row] <= 0.0);
    if !done.is_empty() {
        preview.notices.push(format!(
            "Left out {} with nothing open: {}.",
            count(done.len(), "line"),
            region.listed_rows(&done)
        ));
    }
    settled_rows.extend(done);
    match factor {
        Some(factor) => preview.notices.push(format!("Quantities were multiplied by \"{}\".", region.title(factor))),
        None if is_in_base_units => {}
        None => require_one_unit_each(region, main, |row| names[row], preview)?,
    }
    Ok(quantities)
}
