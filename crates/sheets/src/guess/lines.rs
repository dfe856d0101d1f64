//! The columns of order lines, be they past or open.

use super::date::{date_column, date_columns, propose_year, year_column};
use super::details::propose_details;
use super::product::{known_name_column, product_column};
use super::quantity::quantity_column;
use super::scores::free_columns;
use super::statuses::propose_for_sales;
use super::times::propose_unit;
use crate::dates::is_date;
use crate::known::Known;
use crate::table::Region;
use crate::vocabulary::columns::DATE;
use crate::words::Heading;
use hedgeplan_import::{Mapping, Obstacle, Preview, Question, Role, Unit};
use rustc_hash::FxHashSet;

/// With more lines than this and no product twice, a table lists products and not their sales.
const FEWEST_IN_A_MASTER: usize = 2;

/// A first row with a number or a date in it is a line.
pub(super) fn take_header(region: &mut Region, preview: &mut Preview) -> Result<(), Obstacle> {
    let is_data = |column: &usize| region.grid.is_number(region.rows[0], *column) || is_date(region.top(*column));
    let has_header = region.has_joined_header || !region.columns.iter().any(is_data);
    region.take_header(preview.mapping.has_header.unwrap_or(has_header), preview)
}

/// Of a history or a forecast.
pub(super) fn propose_sales(
    region: &mut Region,
    is_shape_said: bool,
    known: &Known,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    take_header(region, preview)?;
    let mapping = &mut preview.mapping;
    let date = (date_column(region, mapping).or_else(|| region.named(free_columns(region, mapping), DATE)))
        .ok_or_else(|| Obstacle::asking(Question::Column(Role::Date), "no column seems to hold the date"))?;
    mapping.offer(Role::Date, [date]);
    propose_year(region, date, mapping);

    let product = propose_product(region, date, known, mapping)?;
    if !mapping.has(Role::Quantity) {
        let quantity = quantity_column(region, &undated_columns(region, mapping), mapping)?;
        mapping.offer(Role::Quantity, [quantity]);
        if !is_shape_said {
            refuse_a_master(region, product, quantity)?;
        }
        propose_factor(region, quantity, mapping);
    }
    propose_order_numbers(region, mapping);
    let quantity = mapping.column(Role::Quantity);
    if !quantity.is_some_and(|column| region.heading(column).is_base_quantity()) {
        let are_units = |column: &usize| region.heading(*column).is_of_units() && region.profile(*column).is_text();
        let units = free_columns(region, mapping).into_iter().filter(are_units);
        mapping.offer(Role::UNIT, units.min_by_key(|column| region.heading(*column).has_any(&["stock", "base"])));
    }
    mapping.offer(Role::OutOfStock, region.headed(Heading::is_of_stock_outs));
    propose_unit(
        region,
        Role::OutOfStock,
        None,
        |heading| heading.has_any(&["day", "days", "tage"]).then_some(Unit::Days),
        mapping,
    );
    propose_details(region, true, preview);
    propose_for_sales(region, preview);
    Ok(())
}

/// Those with no role yet, and with no dates or years.
pub(super) fn undated_columns(region: &Region, mapping: &Mapping) -> Vec<usize> {
    let dated = Vec::from_iter(date_columns(region).into_iter().chain(year_column(region)));
    free_columns(region, mapping).into_iter().filter(|column| !dated.contains(column)).collect()
}

pub(super) fn propose_product(
    region: &Region,
    date: usize,
    known: &Known,
    mapping: &mut Mapping,
) -> Result<usize, Obstacle> {
    let candidates = undated_columns(region, mapping);
    // A history may be of other products than the scenario's, so by itself it goes by its headings.
    let goes_by_names = known.purpose.is_of_a_load || mapping.contents.is_some_and(|contents| contents.is_orders());
    let by_names = || goes_by_names.then(|| known_name_column(region, &candidates, &known.products)).flatten();
    let product = match mapping.column(Role::Product).or_else(by_names) {
        Some(column) => column,
        None => product_column(region, date, &candidates, mapping.has(Role::Quantity))?,
    };
    mapping.offer(Role::Product, [product]);
    Ok(product)
}

/// Not for a quantity that the user named, which is taken as it is.
pub(super) fn propose_factor(region: &Region, quantity: usize, mapping: &mut Mapping) {
    let is_factor = |column: &usize| region.heading(*column).is_conversion_factor() && region.profile(*column).numbers;
    let is_in_stock_units =
        region.heading(quantity).is_base_quantity() || region.heading(quantity).in_full().has_any(&["base"]);
    if !is_in_stock_units {
        mapping.offer(Role::Factor, free_columns(region, mapping).into_iter().find(is_factor));
    }
}

/// The quantity's own is the nearest, and more often after it than before. A bill may have the parent's unit too.
pub(super) fn propose_unit_beside(region: &Region, quantity: usize, mapping: &mut Mapping) {
    let are_units = |column: &usize| region.heading(*column).is_of_units() && region.profile(*column).is_text();
    let units = free_columns(region, mapping).into_iter().filter(are_units);
    mapping.offer(Role::UNIT, units.min_by_key(|column| (column.abs_diff(quantity), *column < quantity)));
}

pub(super) fn propose_order_numbers(region: &Region, mapping: &mut Mapping) {
    let free = free_columns(region, mapping);
    let first = |test: &dyn Fn(usize, &Heading) -> bool| {
        free.iter().copied().find(|column| test(*column, region.heading(*column)))
    };
    // Shops call an order's number its name.
    let is_shop_number = |column: usize, heading: &Heading| {
        heading.plain() == "name"
            && region.profile(column).holds(|row| region.name(row, column).contains(char::is_numeric))
    };
    let order = first(&|_, heading| heading.is_order_number())
        .or_else(|| first(&is_shop_number))
        .or_else(|| first(&|_, heading| heading.is_supply_order_number()));
    mapping.offer(Role::Order, order);

    let order = mapping.column(Role::Order);
    let line = first(&|column, heading| {
        let is_unique = heading.has_any(&["id", "key"]);
        Some(column) != order
            && heading.is_line_number()
            && (is_unique || (order.is_some() && region.profile(column).numbers))
    });
    mapping.offer(Role::Line, line);
}

/// A list of products, with the day that each was created and some figure, has the shape of order lines.
fn refuse_a_master(region: &Region, product: usize, quantity: usize) -> Result<(), Obstacle> {
    let mut seen = FxHashSet::default();
    let is_master = !region.heading(quantity).names_quantity()
        && region.rows.len() > FEWEST_IN_A_MASTER
        && region.rows.iter().all(|row| seen.insert(region.grid.text(*row, product)));
    if !is_master {
        return Ok(());
    }
    let title = region.title(quantity);
    let cause =
        format!("each product has only one line, as in a product master, and \"{title}\" may not be a quantity sold");
    Err(Obstacle::asking(Question::Column(Role::Quantity), cause))
}
