//! Open orders as lines: a product, a due date and a quantity on each row.

use super::book::{Book, Due};
use crate::faults::Fault;
use crate::known::Known;
use crate::read::dated::date_texts;
use crate::read::lines::{self, Roles, full_name};
use crate::read::units::{Measure, to_stock_units, unit_of_line};
use crate::table::{Continuation, Region, Repeats, apply_filters, read_quantities};
use crate::words::means_missing;
use hedgeplan_import::{Mapping, Obstacle, Preview, Role};
use hedgeplan_report::figures::count;

pub(super) fn read<'a>(
    region: &mut Region<'a>,
    mapping: &Mapping,
    known: &Known,
    preview: &mut Preview,
) -> Result<Book<'a>, Obstacle> {
    let grid = region.grid;
    let roles = Roles::of(mapping)?;
    // A line takes the first of these that it has filled.
    let due_columns = mapping.columns_of(Role::Date);
    lines::leave_out_totals(region, roles, preview);
    if region.rows.is_empty() {
        return if known.purpose.is_of_a_load {
            Ok(Book::default())
        } else {
            Err(Obstacle::new("there are no order lines"))
        };
    }
    carry_order_fields(region, roles, &due_columns, preview);
    let names = lines::carry_products(region, roles, preview);

    let mut settled = keep_open(region, mapping, preview);
    let cause = |row| format!("{}: the product is missing", grid.place(row, roles.product));
    region.leave_out(Fault::Blank, |_, row| names[row].is_empty(), cause, preview)?;
    lines::leave_out_duplicates(region, roles, mapping, preview);
    let quantities = open_quantities(region, roles.quantity, &names, &mut settled, (mapping, known), preview)?;
    let due =
        |region: &Region, row: usize| due_columns.iter().copied().find(|own| !means_missing(region.name(row, *own)));
    let cause = |row| format!("{}: the due date is missing", grid.place(row, roles.date));
    region.leave_out(Fault::Blank, |region, row| due(region, row).is_none(), cause, preview)?;

    let texts: Vec<_> = due_columns.iter().map(|own| date_texts(region, *own, mapping)).collect();
    let line = |(k, &row): (usize, &usize)| {
        let column = due(region, row)?;
        let when = texts[due_columns.iter().position(|own| *own == column)?][k].clone();
        Some(Due {
            product: full_name(region, row, names[row], mapping),
            when,
            cell: (row, column),
            quantity: quantities[row],
        })
    };
    let named = settled.into_iter().filter(|row| !names[*row].is_empty());
    Ok(Book {
        lines: region.rows.iter().enumerate().filter_map(line).collect(),
        heading: region.heading(roles.date).clone(),
        settled: named.map(|row| full_name(region, row, names[row], mapping)).collect(),
    })
}

/// Gives an order's status, supplier and due date to the lines after its first.
fn carry_order_fields(region: &mut Region, roles: Roles, due_columns: &[usize], preview: &mut Preview) {
    let grid = region.grid;
    let order = roles.order;
    lines::carry_order_fields(region, roles, preview);
    // Lines that each have their own due date show that they continue an order only by lacking its number.
    if let Some(order) = order.filter(|own| !region.continuation.columns.contains(own)) {
        let continues = |row: usize| grid.filled(row).next().is_some_and(|first| first > order);
        let mut first_lines: Vec<u32> = (0..grid.height() as u32).collect();
        for pair in region.rows.windows(2).filter(|pair| continues(pair[1])) {
            first_lines[pair[1]] = first_lines[pair[0]];
        }
        let continuing: Vec<usize> = region.rows.iter().copied().filter(|row| continues(*row)).collect();
        if !continuing.is_empty() {
            let is_of_the_order =
                |own: usize| continuing.iter().all(|row| grid.text(*row, own).is_empty()) && own != roles.product;
            region.continuation = Continuation { first_lines, columns: region.columns_with(is_of_the_order) };
        }
    }
    // What one line has received says nothing of the next, and nor does the day on which it did.
    let of_the_line = region.columns_with(|own| {
        (region.profile(own).numbers || region.profile(own).dates) && !due_columns.contains(&own) && Some(own) != order
    });
    region.continuation.columns.retain(|column| !of_the_line.contains(column));
    // A file that leaves an order's fields to its first line fills one there every time. Otherwise a blank is meant.
    let Continuation { first_lines, columns } = &region.continuation;
    let is_first = |row: &&usize| first_lines[**row] as usize == **row;
    if !columns.iter().any(|column| region.rows.iter().filter(is_first).all(|row| !grid.text(*row, *column).is_empty()))
    {
        region.continuation = Continuation::default();
    }
}

/// Applies the filters, and returns the rows that were left out only for being closed.
fn keep_open(region: &mut Region, mapping: &Mapping, preview: &mut Preview) -> Vec<usize> {
    let scope = Vec::from_iter(mapping.filters.iter().filter(|filter| mapping.role(filter.column) != Role::Status));
    let mut settled = Vec::from_iter(
        region.rows.iter().copied().filter(|row| scope.iter().all(|filter| region.passes(*row, filter))),
    );
    apply_filters(region, mapping, preview);
    settled.retain(|row| region.rows.binary_search(row).is_err());
    settled.extend(lines::take_closed(region, mapping, preview));
    settled
}

/// Leaves only the lines that have something open, and returns how much in units of stock, by the grid's rows.
fn open_quantities(
    region: &mut Region,
    main: usize,
    names: &[&str],
    settled_rows: &mut Vec<usize>,
    (mapping, known): (&Mapping, &Known),
    preview: &mut Preview,
) -> Result<Vec<f64>, Obstacle> {
    let grid = region.grid;
    let is_open_already = mapping.role(main) == Role::Quantity;
    let read = if is_open_already { vec![main] } else { [vec![main], mapping.columns_of(Role::Settled)].concat() };
    let values = read_quantities(region, &read, Repeats::CountOnce, mapping, preview)?;
    let factors = factors(region, main, names, (mapping, known), preview)?;
    let mut quantities = vec![None; grid.height()];
    for (k, &row) in region.rows.iter().enumerate() {
        // A blank is none, but where a cell could not be read nothing is known.
        let or_none = |j: usize| values[j][k].or(means_missing(grid.text(row, read[j])).then_some(0.0));
        let whole = if is_open_already { or_none(0) } else { values[0][k] };
        let left = (1..read.len()).fold(whole, |left, j| Some(left? - or_none(j)?));
        quantities[row] = left.zip(factors[k]).map(|(left, factor)| left * factor).or(left.filter(|left| *left == 0.0));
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
    Ok(quantities)
}

/// By row: the units of stock in one of the line's. `None` where that cannot be read, and 0 for a line to leave out.
fn factors(
    region: &Region,
    main: usize,
    names: &[&str],
    (mapping, known): (&Mapping, &Known),
    preview: &mut Preview,
) -> Result<Vec<Option<f64>>, Obstacle> {
    let in_stock_units = mapping.column(Role::OrderedInStockUnits).zip(mapping.column(Role::Ordered));
    let columns = match (mapping.column(Role::Factor), in_stock_units) {
        (Some(factor), _) => vec![factor],
        (None, Some((in_stock_units, ordered))) => vec![in_stock_units, ordered],
        (None, None) => {
            let measure = |&row: &usize| Measure {
                row,
                product: names[row],
                unit: unit_of_line(region, row, main, mapping.column(Role::UNIT)),
            };
            let factors =
                to_stock_units(region, main, region.rows.iter().map(measure), (mapping, known), preview)?.factors;
            return Ok(region.rows.iter().map(|row| factors[*row].or(Some(0.0))).collect());
        }
    };
    preview.notices.push(format!("Quantities were turned into units of stock by \"{}\".", region.title(columns[0])));
    let values = read_quantities(region, &columns, Repeats::ForEachRow, mapping, preview)?;
    let factor = |k: usize| Some(values[0][k]? / values.get(1).map_or(Some(1.0), |ordered| ordered[k])?);
    Ok((0..region.rows.len()).map(|k| factor(k).filter(|factor| factor.is_finite() && *factor > 0.0)).collect())
}
