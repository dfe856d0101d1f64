//! The columns of open orders.

use super::date::{date_columns, propose_year};
use super::lines::{
    self, propose_factor, propose_order_numbers, propose_product, propose_unit_beside, undated_columns,
};
use super::quantity::quantity_column;
use super::scores::{best, doubt};
use super::statuses::{closing_columns, propose_for_orders};
use super::value_columns::period_columns;
use super::wide::propose_summed_orders;
use crate::known::Known;
use crate::table::Region;
use crate::vocabulary::columns::{CANCELLED, QUANTITY};
use crate::vocabulary::supply::*;
use hedgeplan_import::{Contents, Mapping, Obstacle, Preview, Question, Role, Shape};
use std::cmp::Reverse;

pub(super) fn propose(
    region: &mut Region,
    contents: Contents,
    known: &Known,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let mapping = &mut preview.mapping;
    let is_wide = period_columns(region, &region.columns[1..]).len() > 1
        && !mapping.has(Role::Date)
        && !mapping.has(Role::Quantity)
        && !region.columns.iter().any(|column| region.profile(*column).dates);
    let shape = *mapping.shape.get_or_insert(if is_wide { Shape::ProductsDown } else { Shape::OrderLines });
    if shape != Shape::OrderLines {
        return propose_summed_orders(region, shape == Shape::ProductsDown, known, preview);
    }
    lines::take_header(region, preview)?;
    let mapping = &mut preview.mapping;
    let due = propose_due_dates(region, mapping)?;
    propose_product(region, due, known, mapping)?;
    propose_quantities(region, contents, mapping)?;
    propose_order_numbers(region, mapping);
    propose_for_orders(region, contents, preview);

    let mapping = &mut preview.mapping;
    let done = if contents == Contents::Receipts { RECEIVED } else { SHIPPED };
    let counts_deliveries = mapping.has(Role::Settled)
        || mapping.column(Role::Quantity).is_some_and(|open| region.heading(open).has_any(OPEN));
    mapping.offer(Role::Closed, closing_columns(region, (!counts_deliveries).then_some(done), mapping));
    Ok(())
}

/// A line takes the first of them that it has filled. Returns that.
fn propose_due_dates(region: &Region, mapping: &mut Mapping) -> Result<usize, Obstacle> {
    let mut due = due_columns(region);
    // Work that has a start and no end yet arrives no sooner than that.
    let has_gaps = due
        .iter()
        .all(|column| region.profile(*column).filled < 1.0 && region.heading(*column).has_any(&["end", "finish"]));
    let is_start =
        |column: &usize| region.heading(*column).has_any(&["start"]) && !region.heading(*column).has_any(&["actual"]);
    due.extend(date_columns(region).into_iter().find(is_start).filter(|_| has_gaps && !due.is_empty()));
    mapping.offer(Role::Date, due);
    let first = mapping.column(Role::Date).map_or_else(|| plain_date_column(region), Ok)?;
    mapping.offer(Role::Date, [first]);
    propose_year(region, first, mapping);
    Ok(first)
}

/// What is open, or else what was ordered and what has been settled of it.
fn propose_quantities(region: &Region, contents: Contents, mapping: &mut Mapping) -> Result<(), Obstacle> {
    let candidates = undated_columns(region, mapping);
    let said = mapping.column(Role::Quantity).or(mapping.column(Role::Ordered));
    let quantity = match (said, OpenQuantity::find(region, contents, &candidates)) {
        (Some(said), _) => said,
        (None, OpenQuantity { open: Some(open), ordered, .. }) => {
            mapping.offer(Role::Quantity, [open]);
            propose_stock_units(region, open, ordered, mapping);
            open
        }
        (None, OpenQuantity { ordered: Some(ordered), settled, .. }) => {
            mapping.offer(Role::Ordered, [ordered]);
            mapping.offer(Role::Settled, settled);
            propose_stock_units(region, ordered, Some(ordered), mapping);
            ordered
        }
        (None, OpenQuantity { settled, .. }) if settled.is_empty() => {
            let quantity = quantity_column(region, &candidates, mapping)?;
            mapping.offer(Role::Quantity, [quantity]);
            propose_factor(region, quantity, mapping);
            quantity
        }
        _ => {
            return Err(Obstacle::asking(
                Question::Column(Role::Quantity),
                "no column seems to hold the quantity that is still open",
            ));
        }
    };
    let is_converted = mapping.has(Role::Factor) || mapping.has(Role::OrderedInStockUnits);
    if !is_converted && !region.heading(quantity).in_full().has_any(&["base"]) {
        propose_unit_beside(region, quantity, mapping);
    }
    Ok(())
}

/// Five boxes with a base quantity of 500 have a hundred units each.
fn propose_stock_units(region: &Region, quantity: usize, ordered: Option<usize>, mapping: &mut Mapping) {
    propose_factor(region, quantity, mapping);
    let is_in_stock_units = |column: &usize| {
        let heading = region.heading(*column);
        heading.is_base_quantity()
            && !heading.has_any(RECEIVED)
            && !heading.has_any(SHIPPED)
            && region.profile(*column).numbers
    };
    let base = undated_columns(region, mapping).into_iter().find(is_in_stock_units);
    let is_needed = !mapping.has(Role::Factor) && !region.heading(quantity).in_full().has_any(&["base"]);
    if let Some((base, ordered)) = base.zip(ordered).filter(|(base, ordered)| is_needed && base != ordered) {
        mapping.offer(Role::Ordered, [ordered]);
        mapping.offer(Role::OrderedInStockUnits, [base]);
    }
}

/// Those that say when a line is due, the surest first.
pub(super) fn due_columns(region: &Region) -> Vec<usize> {
    let dated = date_columns(region);
    let mut columns = region.columns_with(|own| {
        let heading = region.heading(own);
        let is_dated =
            dated.contains(&own) || (heading.has_any(&["date", "due", "period"]) && !heading.names_quantity());
        let ends_a_span =
            heading.has_any(&["end"]) && heading.has_any(&["period", "month", "week", "valid", "effective"]);
        !ends_a_span && heading.has_any(DUE) && !heading.has_any(NOT_DUE) && is_dated && !region.profile(own).is_empty()
    });
    columns.sort_by_key(|own| DUE.iter().position(|word| region.heading(*own).has_any(&[word])));
    columns
}

/// Where no heading says "due": the only column of dates, unless it has those of ordering.
pub(super) fn plain_date_column(region: &Region) -> Result<usize, Obstacle> {
    let dated = date_columns(region);
    let is_plain = |own: &usize| {
        let heading = region.heading(*own);
        !heading.has_any(NOT_DUE)
            && !heading.has_any(&["order", "ordered", "po", "so", "auftrags"])
            && !heading.is_of_years()
    };
    let plain: Vec<usize> = dated.iter().copied().filter(is_plain).collect();
    match (&best(&plain, |own| Some(region.profile(own).dates))[..], &dated[..]) {
        (&[only], _) => Ok(only),
        ([], [_, ..]) => {
            let cause = format!("no column seems to hold the due date, unless it is {}", region.listed(&dated));
            Err(Obstacle::asking(Question::Column(Role::Date), cause))
        }
        _ => Err(doubt(region, &dated, Question::Column(Role::Date), "due date")),
    }
}

/// The columns from which what is still to come can be worked out.
pub(super) struct OpenQuantity {
    pub open: Option<usize>,
    pub ordered: Option<usize>,
    /// What has been received, shipped or cancelled.
    pub settled: Vec<usize>,
}

impl OpenQuantity {
    pub fn find(region: &Region, contents: Contents, candidates: &[usize]) -> Self {
        let is_count = |own: &usize| {
            let (heading, profile) = (region.heading(*own), region.profile(*own));
            let is_money = heading.text.contains(['$', '€', '£', '¥', '%'])
                || heading.in_full().has_any(&["amount", "amt", "value", "wert", "eur", "usd", "gbp", "price", "cost"]);
            let is_other = heading
                .has_any(&["date", "days", "hand", "stock", "invoiced", "billed", "invoice", "no", "number", "per"]);
            (profile.numbers || profile.is_empty())
                && !profile.percents
                && !is_money
                && !is_other
                && !heading.is_never_sold()
        };
        let counts: Vec<usize> = candidates.iter().copied().filter(is_count).collect();
        let is_base = |own: usize| region.heading(own).in_full().has_any(&["base"]);
        let headed = |names: &[&str], wants_base: bool| {
            let score = |own: usize| Some((is_base(own) == wants_base, Reverse(region.heading(own).rank(names)?)));
            best(&counts, score).first().copied()
        };
        let done = if contents == Contents::Receipts { RECEIVED } else { SHIPPED };
        let open = headed(OPEN, true).filter(|own| !region.profile(*own).is_empty());
        let is_ordered = |own: usize| {
            let heading = region.heading(own);
            let is_other = [OPEN, RECEIVED, SHIPPED, CANCELLED, SCRAP].iter().any(|names| heading.has_any(names));
            let is_named = heading.names(QUANTITY) || heading.has_any(RECEIPTS) || heading.has_any(FIRM_ORDERS);
            let rank = (
                heading.has_any(OF_A_DELIVERY),
                heading.has_any(&["order", "ordered", "bestell", "auftrags"]),
                heading.is_one_of(QUANTITY),
                !is_base(own),
            );
            (is_named && !is_other && !region.profile(own).is_empty()).then_some(rank)
        };
        let ordered = match best(&counts, is_ordered)[..] {
            [only] => Some(only),
            _ => None,
        };
        let settled = [done, CANCELLED].into_iter().filter_map(|names| headed(names, ordered.is_some_and(is_base)));
        let settled = Vec::from_iter(settled.filter(|column| Some(*column) != open));
        // "Qty. to Receive" may be what the next posting takes, and not all that is open.
        let is_next_posting = |column: &usize| {
            region.heading(*column).has_any(&["to receive"]) && ordered.is_some() && !settled.is_empty()
        };
        Self { open: open.filter(|column| !is_next_posting(column)), ordered, settled }
    }
}
