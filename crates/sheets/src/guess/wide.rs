//! The columns of tables with products down and periods across, or the other way round.

use super::date::{date_column, propose_year, year_column};
use super::details::propose_details;
use super::product::name_column;
use super::value_columns::{period_columns, propose_across};
use crate::dates::{is_date, is_period, parse_number};
use crate::known::Known;
use crate::table::{Region, values_of};
use crate::vocabulary::columns::{DATE, MEASURE, NOT_OF_A_SALE};
use crate::vocabulary::tables::OVERDUE;
use crate::words;
use hedgeplan_editor::names::some_names;
use hedgeplan_editor::numbers::parse_written;
use hedgeplan_import::{Mapping, Obstacle, Preview, Question, Role};
use rustc_hash::FxHashSet;

pub(super) fn propose_dates_down(region: &mut Region, preview: &mut Preview) -> Result<(), Obstacle> {
    let date = date_column(region, &preview.mapping);
    preview.mapping.offer(Role::Date, date);
    take_header(region, date, false, preview)?;
    date.into_iter().for_each(|date| propose_year(region, date, &mut preview.mapping));
    let year = year_column(region).filter(|year| preview.mapping.at(*year).is_none());
    year.into_iter().for_each(|year| preview.mapping.set(year, Role::Unused));
    propose_across(region, false, &mut preview.mapping)
}

pub(super) fn propose_products_down(
    region: &mut Region,
    is_shape_said: bool,
    known: &Known,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let said = preview.mapping.column(Role::Product);
    let names = said.map_or_else(|| name_column(region, &known.products), |column| Ok(Some(column)))?;
    if names.is_none() && is_period(region.top(region.columns[0])) {
        return Err(Obstacle::asking(Question::Column(Role::Product), "no column seems to hold the products' names"));
    }
    let label = names.unwrap_or(region.columns[0]);
    take_header(region, Some(label), true, preview)?;
    // With the year in a column of its own, each row's periods belong to that year. One product needs no other label.
    let has_dated_headings =
        period_columns(region, &region.columns).first().is_some_and(|first| is_date(region.top(*first)));
    preview.mapping.offer(Role::Year, year_column(region).filter(|year| !has_dated_headings || *year == label));
    preview.mapping.offer(Role::Product, [label]);
    if preview.mapping.has(Role::Product) {
        propose_details(region, false, preview);
    }
    propose_across(region, true, &mut preview.mapping)?;
    refuse_blocks(region, label, &preview.mapping)?;
    refuse_mixed_rows(region, label, &preview.mapping)?;
    if is_shape_said { Ok(()) } else { check_that_columns_are_periods(region, preview) }
}

/// Of open orders that are already summed.
pub(super) fn propose_summed_orders(
    region: &mut Region,
    are_periods_across: bool,
    known: &Known,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    region.take_header(true, preview)?;
    let mapping = &mut preview.mapping;
    if !are_periods_across {
        mapping.offer(Role::Date, date_column(region, mapping).or(Some(region.columns[0])));
    } else if !mapping.has(Role::Product) {
        mapping.offer(Role::Product, name_column(region, &known.products)?.or(Some(region.columns[0])));
    }
    let overdue = region.columns_with(|column| are_periods_across && OVERDUE.contains(&region.heading(column).plain()));
    mapping.offer(Role::Overdue, overdue);
    propose_across(region, are_periods_across, mapping)
}

fn take_header(
    region: &mut Region,
    label: Option<usize>,
    products_down: bool,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let said = preview.mapping.has_header;
    let has_header = said.unwrap_or_else(|| region.has_joined_header || has_header(region, label, products_down));
    let is_all_numbers =
        region.columns.iter().all(|column| Some(*column) == label || region.grid.is_number(region.rows[0], *column));
    if said.is_none() && products_down && is_all_numbers && !region.has_joined_header {
        let taken_as = if has_header { "the periods' names" } else { "demand, not as a header" };
        preview.notices.push(format!("The first row holds only numbers, and was taken as {taken_as}."));
    }
    region.take_header(has_header, preview)
}

fn has_header(region: &Region, label: Option<usize>, products_down: bool) -> bool {
    let figures = region.columns_with(|column| Some(column) != label && region.profile(column).numbers);
    let is_word = |column: &usize| {
        let top = region.top(*column);
        !words::means_missing(top) && top != "-" && !region.grid.is_number(region.rows[0], *column)
    };
    let has_words = figures.iter().any(is_word);
    let Some(label) = label.filter(|_| !has_words || region.rows.len() == 1) else { return has_words };
    let corner = region.heading(label);
    if !products_down {
        return !is_period(&corner.text) && parse_written(&corner.text).is_none();
    }
    // Periods may be numbered 1, 2, 3 or 202401, 202402 under a corner that is blank or says "Product".
    let numbers: Option<Vec<u64>> = figures.iter().map(|column| region.top(*column).parse().ok()).collect();
    let counts_up = numbers.is_some_and(|numbers| {
        let starts_like_periods = match numbers[..] {
            [1, _, _, _, ..] | [1990..2100, _, ..] => true,
            [_, _, _, _, ..] if corner.names_product() || corner.is_about_the_period() => true,
            [first, _, ..] => first > 99_999 && parse_number(&first.to_string()).is_some(),
            _ => false,
        };
        // 202412 or 202413 is followed by 202501.
        starts_like_periods && numbers.windows(2).all(|pair| matches!(pair[1].checked_sub(pair[0]), Some(1 | 88 | 89)))
    });
    corner.text.is_empty() || corner.is_of_names() || corner.is_one_of(DATE) || (region.rows.len() > 1 && counts_up)
}

/// A product master has figures across too, but they are prices and weights.
fn check_that_columns_are_periods(region: &Region, preview: &mut Preview) -> Result<(), Obstacle> {
    let columns = preview.mapping.columns_of(Role::Across);
    if region.header.is_none() || !period_columns(region, &columns).is_empty() {
        return Ok(());
    }
    let describes_product = |column: &usize| {
        let heading = region.heading(*column);
        heading.is_aside()
            || heading.has_any(NOT_OF_A_SALE)
            || heading.has_any(&["margin", "ean", "gtin", "upc", "barcode"])
    };
    let listed = region.listed(&columns);
    if columns.iter().any(describes_product) {
        let cause =
            format!("{listed} do not look like periods, so this may be a table of products and not of their demand");
        return Err(Obstacle::asking(Question::Shape, cause));
    }
    preview.notices.push(format!("These headings are not dates, and were taken as periods in this order: {listed}."));
    Ok(())
}

/// An MRP record has a block for each product, which begins with its name and the periods again.
fn refuse_blocks(region: &Region, label: usize, mapping: &Mapping) -> Result<(), Obstacle> {
    let across = mapping.columns_of(Role::Across);
    let is_header = |row: &&usize| {
        across.len() > 1 && across.iter().all(|column| region.grid.text(**row, *column) == region.top(*column))
    };
    match region.rows.iter().find(is_header).filter(|_| region.repeats(label)) {
        None => Ok(()),
        Some(&row) => Err(Obstacle::new(format!(
            "{}: \"{}\" begins another block, with the periods again; give one row for each product",
            region.grid.place(row, label),
            region.name(row, label)
        ))),
    }
}

/// Repeated products are summed, which is right for customers or depots, and wrong for measures or units.
fn refuse_mixed_rows(region: &Region, label: usize, mapping: &Mapping) -> Result<(), Obstacle> {
    let rows = Vec::from_iter(
        region.rows.iter().copied().filter(|row| mapping.filters.iter().all(|filter| region.passes(*row, filter))),
    );
    let key = |row: usize| {
        let columns = [label].into_iter().chain(mapping.column(Role::Year)).chain(mapping.apart.iter().copied());
        Vec::from_iter(columns.map(|column| region.name(row, column)))
    };
    let holds_measures = |column: usize| {
        let heading = region.heading(column);
        (heading.is_one_of(MEASURE) || heading.is_of_units())
            && region.profile(column).is_text()
            && mapping.at(column).is_none()
    };
    for column in region.columns_with(holds_measures) {
        let mut products = FxHashSet::default();
        let mut pairs = FxHashSet::default();
        let is_another = |row: &&usize| {
            pairs.insert((key(**row), region.name(**row, column).to_lowercase())) && !products.insert(key(**row))
        };
        if let Some(&row) = rows.iter().find(is_another) {
            let values = Vec::from_iter(values_of(region, column).iter().map(|(value, _)| value.to_string()));
            return Err(Obstacle::new(format!(
                "{}: \"{}\" has a row for each \"{}\" ({}); filter by that column, or keep it apart",
                region.grid.place(row, label),
                region.name(row, label),
                region.title(column),
                some_names(&values)
            )));
        }
    }
    Ok(())
}
