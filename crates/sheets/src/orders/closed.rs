//! Lines that are closed, cancelled, only proposed, or of the other kind of order.

use crate::dates::is_date;
use crate::roles::status_columns;
use crate::table::{Region, values_of};
use crate::words::supply::{RECEIVED, SHIPPED};
use crate::words::vocabulary::{CANCELLED, KIND};
use crate::words::{Heading, OrderState, means_yes, order_state};
use hedgeplan_import::{Choices, Contents, Filter, Preview};
use hedgeplan_report::figures::{count, some_of};

const CLOSED: &[&str] = &["closed", "completed", "complete", "deletion", "rejected", "erledigt", "endgeliefert"];

fn leaving_out(region: &Region, column: usize, is_unwanted: impl Fn(&str) -> bool) -> Option<Filter> {
    let values: Vec<String> = values_of(region, column)
        .into_iter()
        .map(|own| own.0)
        .filter(|own| is_unwanted(own))
        .map(str::to_owned)
        .collect();
    (!values.is_empty()).then_some(Filter { column, keeps: false, values })
}

/// For each column of statuses or of yes and no, a filter that leaves out the lines that are not open.
pub(super) fn closed_by_status(
    region: &Region,
    contents: Contents,
    choices: &Choices,
    preview: &mut Preview,
) -> Vec<Filter> {
    let is_closed = |value: &str| match order_state(value) {
        Some(OrderState::Shipped) => contents == Contents::FirmOrders,
        state => state == Some(OrderState::Void),
    };
    let statuses = status_columns(region);
    for &column in statuses.iter().filter(|own| choices.filters.iter().all(|filter| filter.column != **own)) {
        let is_unknown = |value: &&str| !value.is_empty() && order_state(value).is_none();
        let unknown: Vec<String> = values_of(region, column)
            .into_iter()
            .map(|own| own.0)
            .filter(is_unknown)
            .map(|own| format!("\"{own}\""))
            .collect();
        if !unknown.is_empty() {
            preview.notices.push(format!(
                "Lines where \"{}\" is {} were taken as open.",
                region.title(column),
                some_of(&unknown)
            ));
        }
    }
    let is_flag = |own: usize| {
        let is_yes_or_no =
            |row: &usize| matches!(region.grid.text(*row, own), "0" | "1") || !region.grid.is_number(*row, own);
        let heading = region.heading(own);
        let is_a_count = heading.names_quantity() || (region.profile(own).numbers && heading.has_any(RECEIVED));
        (heading.has_any(CLOSED) || heading.has_any(CANCELLED))
            && !is_a_count
            && !statuses.contains(&own)
            && region.rows.iter().all(is_yes_or_no)
    };
    let by_flag = region
        .columns_with(is_flag)
        .into_iter()
        .filter_map(|own| leaving_out(region, own, |value| means_yes(value) || value == "L"));
    statuses.iter().filter_map(|own| leaving_out(region, *own, is_closed)).chain(by_flag).collect()
}

/// One list may hold supply and demand, told apart by a type.
pub(super) fn of_the_other_kind(region: &Region, contents: Contents) -> Vec<Filter> {
    let kind = |value: &str| {
        let words = Heading::new(value);
        let is_supply = words.has_any(&["purchase", "po", "work", "wo", "production", "manufacturing", "mo", "supply"]);
        let is_sale = words.has_any(&["sales", "sale", "so", "customer", "demand"]);
        (is_supply != is_sale).then_some(if is_supply { Contents::Receipts } else { Contents::FirmOrders })
    };
    let has_wanted = |own: usize| values_of(region, own).iter().any(|value| kind(value.0) == Some(contents));
    let columns = region.columns_with(|own| {
        region.heading(own).has_any(KIND) && !region.heading(own).has_any(&["item", "product"]) && has_wanted(own)
    });
    columns
        .into_iter()
        .filter_map(|own| leaving_out(region, own, |value| kind(value).is_some_and(|kind| kind != contents)))
        .collect()
}

/// Takes out the lines with a date under "Closed on" or "Cancelled at". Where no quantity says how much has come or
/// gone, a date under "Received" or "Shipped" closes a line too.
pub(super) fn take_closed_by_date(
    region: &mut Region,
    contents: Contents,
    counts_deliveries: bool,
    due: &[usize],
    preview: &mut Preview,
) -> Vec<usize> {
    let done = if contents == Contents::Receipts { RECEIVED } else { SHIPPED };
    let closes = |own: usize| {
        let heading = region.heading(own);
        let is_done = (heading.has_any(done) || (heading.has_any(&["actual"]) && !heading.has_any(&["start"])))
            && !counts_deliveries;
        (heading.has_any(&["closed"]) || heading.has_any(CANCELLED) || is_done)
            && region.profile(own).dates
            && !due.contains(&own)
    };
    let mut closed = Vec::new();
    for column in region.columns_with(closes) {
        let rows = region.take_rows(|region, row| is_date(region.name(row, column)));
        if !rows.is_empty() {
            preview.notices.push(format!(
                "Left out {} with a date under \"{}\".",
                count(rows.len(), "line"),
                region.title(column)
            ));
        }
        closed.extend(rows);
    }
    closed
}
