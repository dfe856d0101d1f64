//! Order lines: a product, a date and a quantity on each row, among other columns.

use super::demand::{Demand, Products, tell_of_keys};
use super::signs::settle_signs;
use super::{stock_outs, units};
use crate::calendar::{Calendar, Written, build_calendar};
use crate::faults::Fault;
use crate::known::Known;
use crate::read::dated::date_texts;
use crate::read::details::{Details, Owners, Sold};
use crate::read::lines::{self, Roles, full_name};
use crate::table::{Region, Repeats, apply_filters, read_quantities};
use crate::words;
use hedgeplan_import::{Contents, Mapping, Obstacle, Preview, Role};
use hedgeplan_report::figures::count;

pub(super) fn read(
    region: &mut Region,
    mapping: &Mapping,
    known: &Known,
    preview: &mut Preview,
) -> Result<Demand, Obstacle> {
    let roles = Roles::of(mapping)?;
    let names = keep_demand(region, roles, mapping, preview)?;

    let region = &*region;
    let place = |line: usize, column: usize| region.grid.place(region.rows[line], column);
    let mut columns = read_quantities(region, &[roles.quantity], Repeats::CountOnce, mapping, preview)?;
    let mut products = Products::default();
    let mut owners: Vec<usize> =
        region.rows.iter().map(|row| products.find(&full_name(region, *row, names[*row], mapping))).collect();
    let as_written = mapping.margins.map(|_| columns[0].clone()).unwrap_or_default();
    units::settle_units(
        region,
        roles.quantity,
        (&mut products, &mut owners),
        &mut columns[0],
        (mapping, known),
        preview,
    )?;
    settle_signs(&mut columns, |_, line| place(line, roles.quantity), mapping, preview)?;
    tell_of_keys(region, mapping, preview);

    let written = Written {
        texts: date_texts(region, roles.date, mapping),
        totals: columns[0].iter().map(|quantity| quantity.unwrap_or(0.0)).collect(),
        place: &|line| place(line, roles.date),
        heading: region.heading(roles.date).clone(),
        years: mapping.column(Role::Year).map(|year| region.heading(year).clone()),
        are_orders: true,
        are_an_update: known.purpose.is_of_a_load
            && known.sources.tables.iter().any(|source| source.contents() == Some(Contents::History)),
    };
    preview.total = Some(written.totals.iter().sum());
    let calendar = build_calendar(written, mapping, known.purpose, preview)?;
    calendar.check_size(products.names.len())?;
    tell_of_blanks(region, roles, preview);
    let values = sum_up(&owners, &columns[0], products.names.len(), &calendar, preview);
    let out_of_stock = stock_outs::read(region, &owners, products.names.len(), &calendar, mapping, preview);
    let by_row = Vec::from_iter(owners.into_iter().map(Some));
    let lines = (
        Owners { by_row: &by_row, names: &products.names },
        Some(Sold { as_written: &as_written, as_planned: &columns[0] }),
    );
    let details = Details::read(region, lines, &[], mapping, known.purpose, preview)?;
    Ok(Demand { products, values, out_of_stock, calendar, details })
}

/// Leaves only the lines that are demand. Returns each one's product, by the grid's rows.
fn keep_demand<'a>(
    region: &mut Region<'a>,
    roles: Roles,
    mapping: &Mapping,
    preview: &mut Preview,
) -> Result<Vec<&'a str>, Obstacle> {
    let grid = region.grid;
    lines::leave_out_totals(region, roles, preview);
    if region.rows.is_empty() {
        return Err(Obstacle::new("there are no order lines"));
    }
    lines::carry_order_fields(region, roles, preview);
    let names = lines::carry_products(region, roles, preview);
    apply_filters(region, mapping, preview);
    lines::take_closed(region, mapping, preview);
    region.require_rows()?;
    let missing =
        |what: &'static str, column: usize| move |row| format!("{}: the {what} is missing", grid.place(row, column));
    region.leave_out(Fault::Blank, |_, row| names[row].is_empty(), missing("product", roles.product), preview)?;
    let has_no_date = |region: &Region, row| words::means_missing(region.name(row, roles.date));
    region.leave_out(Fault::Blank, has_no_date, missing("date", roles.date), preview)?;
    lines::leave_out_duplicates(region, roles, mapping, preview);
    Ok(names)
}

fn tell_of_blanks(region: &Region, roles: Roles, preview: &mut Preview) {
    let is_blank = |row: &usize| words::means_missing(region.grid.text(*row, roles.quantity));
    let blanks: Vec<usize> = region.rows.iter().copied().filter(is_blank).collect();
    if !blanks.is_empty() {
        preview.notices.push(format!(
            "Left out {} without a quantity: {}. A product's period with no other line counts as missing.",
            count(blanks.len(), "line"),
            region.listed_rows(&blanks)
        ));
    }
}

/// A period without lines had no demand. One whose lines all lack their quantity is missing.
fn sum_up(
    owners: &[usize],
    quantities: &[Option<f64>],
    products: usize,
    calendar: &Calendar,
    preview: &mut Preview,
) -> Vec<Vec<Option<f64>>> {
    let periods = calendar.labels.len();
    let (mut values, mut has_lines) = (vec![vec![Some(0.0); periods]; products], vec![false; periods]);
    for line in (0..owners.len()).filter(|line| quantities[*line].is_none()) {
        calendar.periods_of(line).iter().for_each(|(period, _)| values[owners[line]][*period] = None);
    }
    for (line, quantity) in quantities.iter().enumerate() {
        for &(period, share) in calendar.periods_of(line) {
            has_lines[period] = true;
            quantity.iter().for_each(|quantity| *values[owners[line]][period].get_or_insert(0.0) += share * quantity);
        }
    }
    let with_lines = has_lines.iter().filter(|own| **own).count();
    if 2 * with_lines <= periods {
        preview.notices.push(format!(
            "Only {with_lines} of the {periods} periods have any order line. The others count as no demand."
        ));
    }
    values
}
