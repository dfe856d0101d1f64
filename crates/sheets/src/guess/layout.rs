//! Which of the three usual shapes a table of demand has. Each sign speaks for one with some weight, and the
//! weightiest decides.

use super::date::{date_column, date_columns, year_column};
use super::keys::{Panel, is_name_column};
use super::lines::propose_sales;
use super::quantity::choose_measure;
use super::wide::{propose_dates_down, propose_products_down};
use crate::dates::{is_period, month_named};
use crate::known::Known;
use crate::table::Region;
use crate::vocabulary::columns::DATE;
use crate::words::Heading;
use hedgeplan_import::{Mapping, Obstacle, Preview, Question, Role, Shape};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Weight {
    /// What is left if nothing else is seen.
    Fallback,
    Hint,
    Strong,
    Decisive,
}

/// Whether it is seen, how much it weighs, and the shape that it speaks for. `None` speaks for asking.
type Sign = (bool, Weight, Option<Shape>);

/// The columns of a history or a forecast.
pub(super) fn propose_demand(region: &mut Region, known: &Known, preview: &mut Preview) -> Result<(), Obstacle> {
    choose_measure(region, preview)?;
    let said = preview.mapping.shape;
    let shape = said.map_or_else(|| recognise_layout(region, &preview.mapping), Ok)?;
    preview.mapping.shape = Some(shape);
    match shape {
        Shape::OrderLines => propose_sales(region, said.is_some(), known, preview),
        Shape::DatesDown => propose_dates_down(region, preview),
        _ => propose_products_down(region, said.is_some(), known, preview),
    }
}

fn recognise_layout(region: &Region, mapping: &Mapping) -> Result<Shape, Obstacle> {
    let date = date_column(region, mapping);
    let mut signs = signs_in_the_header(region, date, mapping);
    signs.extend(date.map_or_else(|| signs_without_dates(region), |date| signs_beside_dates(region, date, mapping)));
    // Among equals, the first in the list.
    let weightiest = signs.into_iter().filter(|sign| sign.0).rev().max_by_key(|sign| sign.1);
    weightiest.and_then(|sign| sign.2).ok_or_else(|| {
        let cause =
            if date.is_some() { "no column is plainly the product" } else { "no dates or product names were found" };
        Obstacle::asking(Question::Shape, format!("{cause}, so it is not clear which way the table runs"))
    })
}

fn has_number_on_top(region: &Region, column: usize) -> bool {
    !region.has_joined_header && region.grid.is_number(region.rows[0], column)
}

fn signs_in_the_header(region: &Region, date: Option<usize>, mapping: &Mapping) -> Vec<Sign> {
    let (first, columns) = (region.columns[0], || region.columns.iter().copied());
    let periods_across =
        columns().filter(|column| is_period(region.top(*column)) && region.profile(*column).numbers).count() > 1;
    let months_across = columns().filter(|column| month_named(region.top(*column)).is_some()).count() > 2;
    // Products may be called M1 or W2, so beside a column of dates there must also be one of names.
    let is_a_detail = |date: usize| {
        let has_product = mapping.column(Role::Product).is_some() || region.headed(Heading::names_product).is_some();
        !is_period(region.top(date))
            && (date != first || has_product)
            && columns().any(|own| is_name_column(region, own))
    };
    // "Week, 27, 28" heads the columns to its right, if what stands below it are names.
    let corner_heads_numbers = date == Some(first)
        && region
            .profile(first)
            .holds(|row| !region.grid.is_number(row, first) && !is_period(region.grid.text(row, first)))
        && columns().skip(1).all(|column| has_number_on_top(region, column));
    let is_quantity_named = mapping.column(Role::Quantity).is_some();
    let are_both_named = mapping.column(Role::Product).is_some() && mapping.column(Role::Date).is_some();
    vec![
        (!region.measures.is_empty(), Weight::Decisive, Some(Shape::ProductsDown)),
        (is_quantity_named || are_both_named, Weight::Decisive, Some(Shape::OrderLines)),
        (corner_heads_numbers && mapping.column(Role::Date).is_none(), Weight::Decisive, Some(Shape::ProductsDown)),
        (
            periods_across && mapping.column(Role::Date).is_none() && date.is_none_or(is_a_detail),
            Weight::Decisive,
            Some(Shape::ProductsDown),
        ),
        (periods_across && months_across && date == year_column(region), Weight::Decisive, Some(Shape::ProductsDown)),
        (mapping.column(Role::Product).is_some() && date.is_some(), Weight::Decisive, Some(Shape::OrderLines)),
        (mapping.column(Role::Product).is_some(), Weight::Hint, Some(Shape::ProductsDown)),
    ]
}

fn signs_without_dates(region: &Region) -> Vec<Sign> {
    let names = region.columns_with(|column| is_name_column(region, column));
    let has_quantity = region.headed(|heading| {
        heading.names_quantity()
            && !heading.is_false_quantity()
            && heading.words().count() < 3
            && !heading.text.contains(char::is_numeric)
    });
    let has_lines = region.headed(|heading| heading.is_one_of(DATE)).is_some()
        || names.iter().any(|column| region.repeats(*column));
    let has_names_on_top =
        region.rows.len() > 1 && !region.columns.iter().any(|column| has_number_on_top(region, *column));
    vec![
        (!names.is_empty() && has_quantity.is_some() && has_lines, Weight::Strong, Some(Shape::OrderLines)),
        (!names.is_empty(), Weight::Hint, Some(Shape::ProductsDown)),
        (has_names_on_top, Weight::Fallback, Some(Shape::DatesDown)),
    ]
}

/// More columns of numbers than this are products, and not codes, prices and quantities.
const WIDEST_LONG_TABLE: usize = 30;

fn signs_beside_dates(region: &Region, date: usize, mapping: &Mapping) -> Vec<Sign> {
    let (dated, year) = (date_columns(region), year_column(region));
    let others = region.columns_with(|column| column != date && Some(column) != year && !dated.contains(&column));
    let (names, rest): (Vec<usize>, Vec<usize>) = others.iter().partition(|column| is_name_column(region, **column));
    let numbers: Vec<usize> = rest.into_iter().filter(|column| region.profile(*column).numbers).collect();
    let panel = Panel::new(region, date);
    let dates_repeat = panel.has_repeated_dates();

    let has_product =
        names.iter().any(|column| region.heading(*column).names_product() || region.heading(*column).is_of_names());
    let has_quantity = numbers.iter().any(|column| region.heading(*column).names_quantity());
    let has_header = mapping
        .has_header
        .unwrap_or(!is_period(region.top(date)) && !others.iter().any(|column| has_number_on_top(region, *column)));
    let has_codes = || numbers.len() <= WIDEST_LONG_TABLE && numbers.iter().any(|column| panel.is_code_like(*column));
    let is_long_in_numbers = dates_repeat && names.is_empty() && numbers.len() > 1;
    // Beside one named product, a column of text is a weekday or a comment.
    let is_one_product = numbers.len() == 1 && !dates_repeat && has_header && !has_product;
    // Without a header, M1 may be a product, and a column that never changes may be one's number.
    let corner = region.top(date);
    let is_constant = |column: &usize| {
        let top = region.top(*column);
        top.len() > 3 && region.body().iter().all(|row| region.grid.text(*row, *column) == top)
    };
    let may_be_a_product = corner.starts_with(['M', 'T']) && corner[1..].parse::<u32>().is_ok();
    let may_hide_a_product =
        may_be_a_product || (numbers.len() > 1 && region.rows.len() > 1 && numbers.iter().any(is_constant));
    vec![
        (has_product && has_quantity, Weight::Strong, Some(Shape::OrderLines)),
        (
            dates_repeat && (!names.is_empty() || (has_quantity && others.len() > 1)),
            Weight::Strong,
            Some(Shape::OrderLines),
        ),
        (is_long_in_numbers && has_codes(), Weight::Strong, Some(Shape::OrderLines)),
        (is_long_in_numbers, Weight::Hint, None),
        (!names.is_empty() && numbers.len() == 1 && !is_one_product, Weight::Hint, Some(Shape::OrderLines)),
        (is_period(corner) && (dates_repeat || may_hide_a_product), Weight::Hint, None),
        (true, Weight::Fallback, Some(Shape::DatesDown)),
    ]
}
