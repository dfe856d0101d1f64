//! Cells that are blank because the line above has said it. Only the table's structure tells them from missing ones.

use super::columns::Roles;
use crate::table::{Continuation, Region};
use hedgeplan_import::Preview;
use hedgeplan_report::figures::count;
use rustc_hash::FxHashSet;

/// Where the date is the first column, blanks in it are a layout only if at least this share of lines have one.
const INDENTED_LINES: f64 = 0.2;
/// A field belongs to the order if it is blank on at least this share of the lines that continue one.
const NEARLY_ALWAYS: f64 = 0.9;

/// Whether a line has nothing up to and including this column.
fn starts_after(region: &Region, row: usize, column: usize) -> bool {
    region.grid.filled(row).next().is_some_and(|first| first > column)
}

/// Gives an order's date, status and the like to the lines after its first. Never its product or quantity.
pub(crate) fn carry_order_fields(region: &mut Region, roles: Roles, preview: &mut Preview) {
    let grid = region.grid;
    let order = roles.order;
    let fields = region.columns_with(|column| {
        ![roles.product, roles.quantity].contains(&column)
            && region.profile(column).filled < 1.0
            && !region.profile(column).is_empty()
    });
    let indented = region.rows.iter().filter(|row| starts_after(region, **row, roles.date)).count();
    let indents = indented > 0
        && (roles.date > region.columns[0] || indented as f64 >= INDENTED_LINES * region.rows.len() as f64);
    if !indents && (order.is_none() || fields.is_empty()) {
        return;
    }
    let mut first_lines: Vec<u32> = (0..grid.height() as u32).collect();
    let mut continuing = Vec::new();
    for pair in region.rows.windows(2) {
        let (first, row) = (first_lines[pair[0]], pair[1]);
        let is_same_order = |order: usize| {
            !grid.text(row, order).is_empty() && grid.text(row, order) == grid.text(first as usize, order)
        };
        let has_own_number = order.is_some_and(|order| !grid.text(row, order).is_empty());
        if order.is_some_and(is_same_order)
            || (indents && !has_own_number && starts_after(region, row, roles.date))
            || (order.is_some_and(|order| starts_after(region, row, order)) && grid.text(row, roles.date).is_empty())
        {
            first_lines[row] = first;
            continuing.push(row);
        }
    }
    let is_of_the_order = |column: usize| {
        let blanks = continuing.iter().filter(|row| grid.text(**row, column).is_empty()).count();
        ![roles.product, roles.quantity].contains(&column)
            && blanks > 0
            && blanks as f64 >= NEARLY_ALWAYS * continuing.len() as f64
    };
    let columns = region.columns_with(is_of_the_order);
    if columns.contains(&roles.date) {
        let dated = continuing.iter().filter(|row| grid.text(**row, roles.date).is_empty()).count();
        preview
            .notices
            .push(format!("The date was carried down to {} that continue the one above.", count(dated, "line")));
    }
    region.continuation = Continuation { first_lines, columns };
}

/// A pivot table names each product once, left of its dates. Returns each row's product, by the grid's rows.
pub(crate) fn carry_products<'a>(region: &Region<'a>, roles: Roles, preview: &mut Preview) -> Vec<&'a str> {
    let mut names = vec![""; region.grid.height()];
    region.rows.iter().for_each(|row| names[*row] = region.name(*row, roles.product));
    let blanks = || region.rows.iter().filter(|row| names[**row].is_empty());
    let is_named_once = || {
        let mut seen = FxHashSet::default();
        region.rows.iter().all(|row| names[*row].is_empty() || seen.insert(names[*row]))
    };
    // Under an outer group, such as a region, a product is named once in each.
    let is_outline = roles.product < roles.date
        && 2 * blanks().count() >= region.rows.len()
        && blanks().all(|row| starts_after(region, *row, roles.product))
        && (roles.product > region.columns[0] || is_named_once());
    if is_outline {
        preview
            .notices
            .push(format!("The product was carried down to {} that name none.", count(blanks().count(), "line")));
        for pair in region.rows.windows(2) {
            names[pair[1]] = if names[pair[1]].is_empty() { names[pair[0]] } else { names[pair[1]] };
        }
    }
    names
}
