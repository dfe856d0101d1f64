//! Columns that say which lines do not count, and the filters that leave those out.

use super::scores::free_columns;
use crate::dates::{is_date, parse};
use crate::table::{Region, quoted, values_of};
use crate::vocabulary::columns::{CANCELLED, KIND, OTHER_THING, STATUS};
use crate::vocabulary::products::DAY_OF_STOCK;
use crate::vocabulary::statuses::*;
use crate::vocabulary::supply::{RECEIVED, SHIPPED};
use crate::words::{Heading, LineKind, OrderState, is_total, line_kind, means_no, means_yes, order_state};
use hedgeplan_import::{Contents, DateOrder, Filter, Mapping, Preview, Question, Role};
use hedgeplan_report::figures::some_of;

/// A column with more different values than this holds no status.
const MOST_STATUSES: usize = 24;

/// Those with no role yet, and those known to hold a status.
fn candidates(region: &Region, mapping: &Mapping) -> Vec<usize> {
    [free_columns(region, mapping), mapping.columns_of(Role::Status)].concat()
}

/// Proposes a filter, unless the user has one on that column. Returns whether any value is unwanted.
fn leave_out(region: &Region, column: usize, is_unwanted: impl Fn(&str) -> bool, mapping: &mut Mapping) -> bool {
    let values = values_of(region, column).into_iter().map(|(value, _)| value);
    let values = Vec::from_iter(values.filter(|value| is_unwanted(value)).map(str::to_owned));
    let is_needed = !values.is_empty();
    if is_needed && !mapping.has_filter_on(column) {
        mapping.filters.push(Filter { column, keeps: false, values });
    }
    is_needed
}

/// In words, since a 1 may be a quantity.
fn is_yes_or_no(region: &Region, column: usize) -> bool {
    let profile = region.profile(column);
    profile.is_text() && profile.holds(|row| means_yes(region.name(row, column)) || means_no(region.name(row, column)))
}

fn mark_as_status(column: usize, mapping: &mut Mapping) {
    if mapping.at(column).is_none() {
        mapping.set(column, Role::Status);
    }
}

/// Lines that were cancelled, never confirmed, or only moved stock about.
pub(super) fn propose_for_sales(region: &Region, preview: &mut Preview) {
    let is_flag = |column: &usize| {
        let heading = region.heading(*column);
        let is_flagged = |row: &usize| means_yes(region.name(*row, *column)) || is_date(region.name(*row, *column));
        heading.has_any(CANCELLED) && !heading.names_quantity() && !region.rows.iter().all(is_flagged)
    };
    // A credit note counts against sales by its sign. Without one, it would count as a second sale.
    let is_negative = |row: &usize, column: usize| region.grid.text(*row, column).contains(['-', '−', '(']);
    let quantities = preview.mapping.column(Role::Quantity);
    let is_unsigned = quantities.is_some_and(|column| !region.rows.iter().any(|row| is_negative(row, column)));
    let flags = Vec::from_iter(free_columns(region, &preview.mapping).into_iter().filter(is_flag));
    for column in candidates(region, &preview.mapping) {
        let heading = region.heading(column);
        let profile = region.profile(column);
        // A beer may be draft, and a payment a transfer.
        let is_of_goods = heading.has_any(&["payment", "product", "item", "customer", "pack", "container"]);
        let is_kind = heading.has_any(KIND) && (!is_of_goods || heading.has_any(STATUS));
        let is_status = heading.has_any(STATUS) || (preview.mapping.role(column) == Role::Status && !is_kind);
        let may_be_status =
            is_status || is_kind || (profile.is_text() && !heading.is_of_names() && !heading.has_any(OTHER_THING));
        if !may_be_status || profile.numbers || profile.dates || profile.distinct > MOST_STATUSES {
            continue;
        }
        let values = values_of(region, column);
        let has_sales = values.iter().any(|(value, _)| line_kind(value) == Some(LineKind::Sale));
        let is_not_demand = |value: &str| match line_kind(value) {
            _ if (is_kind || is_status) && has_sales && is_unsigned && Heading::new(value).has_any(CREDITED) => true,
            Some(LineKind::Cancelled) => true,
            Some(LineKind::Draft) => is_status || (is_kind && has_sales),
            Some(LineKind::Transfer) => is_status || is_kind || has_sales,
            Some(LineKind::OtherMovement) => has_sales && !is_status,
            Some(LineKind::Sale) | None => false,
        };
        if values.iter().all(|(value, _)| is_not_demand(value)) {
            let title = region.title(column);
            preview
                .notices
                .push(format!("No line seems to be a sale: \"{title}\" says \"{}\". They were all read.", values[0].0));
        } else if leave_out(region, column, is_not_demand, &mut preview.mapping) || is_status || is_kind {
            mark_as_status(column, &mut preview.mapping);
        }
    }
    preview.mapping.offer(Role::Closed, flags);
}

/// Those that say how far an order has got, and not whether it is paid or its product is active.
pub(super) fn status_columns(region: &Region) -> Vec<usize> {
    region.columns_with(|column| {
        let heading = region.heading(column);
        heading.has_any(STATUS) && !heading.has_any(OF_SOMETHING_ELSE) && region.profile(column).is_text()
    })
}

/// Lines that are closed, cancelled, only proposed, or of another kind of order.
pub(super) fn propose_for_orders(region: &Region, contents: Contents, preview: &mut Preview) {
    let statuses = status_columns(region);
    for column in candidates(region, &preview.mapping) {
        let heading = region.heading(column);
        let is_kind =
            heading.has_any(KIND) && !heading.has_any(&["item", "product"]) && region.profile(column).is_text();
        if statuses.contains(&column) || (preview.mapping.role(column) == Role::Status && !is_kind) {
            propose_by_state(region, column, contents, preview);
        } else if is_kind {
            propose_by_kind(region, column, contents, &mut preview.mapping);
        } else if heading.has_any(REASON_FOR_REJECTION) {
            leave_out(region, column, |reason| !reason.is_empty(), &mut preview.mapping);
        } else if heading.has_any(&["open"]) && is_yes_or_no(region, column) {
            leave_out(region, column, means_no, &mut preview.mapping);
        } else {
            continue;
        }
        mark_as_status(column, &mut preview.mapping);
    }
}

fn propose_by_state(region: &Region, column: usize, contents: Contents, preview: &mut Preview) {
    let values = values_of(region, column).into_iter().map(|(value, _)| value);
    let unknown = values.filter(|value| !value.is_empty() && order_state(value).is_none());
    let unknown = Vec::from_iter(unknown.map(|value| format!("\"{value}\"")));
    if !unknown.is_empty() && !preview.mapping.has_filter_on(column) {
        preview.notices.push(format!(
            "Lines where \"{}\" is {} were taken as open.",
            region.title(column),
            some_of(&unknown)
        ));
    }
    let is_closed = |value: &str| match order_state(value) {
        Some(OrderState::Shipped) => contents == Contents::FirmOrders,
        state => state == Some(OrderState::Void),
    };
    leave_out(region, column, is_closed, &mut preview.mapping);
}

/// One list may hold supply and demand, and quotes and blanket orders beside real ones.
fn propose_by_kind(region: &Region, column: usize, contents: Contents, mapping: &mut Mapping) {
    let direction = |value: &str| {
        let words = Heading::new(value);
        let is_supply = words.has_any(OF_SUPPLY);
        (is_supply != words.has_any(OF_DEMAND)).then_some(if is_supply {
            Contents::Receipts
        } else {
            Contents::FirmOrders
        })
    };
    let has_wanted = values_of(region, column).iter().any(|(value, _)| direction(value) == Some(contents));
    let is_unwanted = |value: &str| {
        Heading::new(value).has_any(NO_ORDER) || (has_wanted && direction(value).is_some_and(|other| other != contents))
    };
    leave_out(region, column, is_unwanted, mapping);
}

/// Columns with a yes or a date for the lines that are done. Where no quantity says how much has come or gone, a date
/// under one of `done` closes a line too.
pub(super) fn closing_columns(region: &Region, done: Option<&[&str]>, mapping: &Mapping) -> Vec<usize> {
    let closes = |column: &usize| {
        let heading = region.heading(*column);
        let profile = region.profile(*column);
        if profile.dates {
            let is_actual = heading.has_any(&["actual"]) && !heading.has_any(&["start"]);
            let is_done = done.is_some_and(|done| heading.has_any(done) || is_actual);
            return heading.has_any(&["closed"]) || heading.has_any(CANCELLED) || is_done;
        }
        let is_done = done.is_some() && (heading.is_one_of(RECEIVED) || heading.is_one_of(SHIPPED));
        if is_done && is_yes_or_no(region, *column) {
            return true;
        }
        let is_flag =
            |row: &usize| matches!(region.grid.text(*row, *column), "0" | "1") || !region.grid.is_number(*row, *column);
        let is_a_count = heading.names_quantity() || (profile.numbers && heading.has_any(RECEIVED));
        (heading.has_any(CLOSED) || heading.has_any(CANCELLED)) && !is_a_count && region.rows.iter().all(is_flag)
    };
    free_columns(region, mapping).into_iter().filter(closes).collect()
}

/// Lines of a bill or a routing that are inactive, or by-products.
pub(super) fn propose_for_master_data(region: &Region, mapping: &mut Mapping) {
    for column in candidates(region, mapping) {
        let heading = region.heading(column);
        let is_status = heading.has_any(STATUS) || heading.has_any(KIND) || mapping.role(column) == Role::Status;
        let is_unwanted = |value: &str| match (heading.is_one_of(IN_USE), heading.has_any(NOT_IN_USE)) {
            (true, _) => means_no(value),
            (_, true) => means_yes(value),
            _ => is_status && Heading::new(value).has_any(NOT_IN_USE),
        };
        let is_telling = is_status || heading.is_one_of(IN_USE) || heading.has_any(NOT_IN_USE);
        // A file of drafts alone is meant to be read.
        if is_telling && !region.rows.iter().all(|row| is_unwanted(region.name(*row, column))) {
            leave_out(region, column, is_unwanted, mapping);
            mark_as_status(column, mapping);
        }
    }
}

/// Stock that is blocked or in a place that is no store, and lines that sum up the others.
pub(super) fn propose_for_stock(region: &Region, preview: &mut Preview) {
    let mapping = &mut preview.mapping;
    let is_unusable = |value: &str| Heading::new(value).has_any(UNUSABLE);
    for column in mapping.columns_of(Role::Location) {
        let is_sum = |value: &str| is_total(value) || value.to_lowercase().starts_with("all ");
        let has_parts = !region.rows.iter().all(|row| is_sum(region.name(*row, column)));
        leave_out(region, column, |value| is_unusable(value) || (has_parts && is_sum(value)), mapping);
    }
    // In an item master, "Blocked" is said of the product, whose other figures still count.
    if mapping.is_item_master() {
        return;
    }
    for column in candidates(region, mapping) {
        let heading = region.heading(column);
        if heading.has_any(FLAGS_UNUSABLE) && is_yes_or_no(region, column) {
            leave_out(region, column, means_yes, mapping);
        } else if heading.has_any(STATUS) || heading.has_any(KIND) || mapping.role(column) == Role::Status {
            let values = values_of(region, column);
            leave_out(region, column, is_unusable, mapping);
            if heading.has_any(STATUS) && values.len() > 1 && !mapping.has_filter_on(column) {
                let values = quoted(values.iter().map(|(value, _)| *value));
                preview.offers.push(Question::Filter);
                preview
                    .warnings
                    .push(format!("All stock was counted, whatever its \"{}\": {values}.", region.title(column)));
            }
        } else {
            continue;
        }
        mark_as_status(column, mapping);
    }
}

/// A list that has the stock of several days counts with its last.
pub(super) fn propose_day_of_stock(region: &Region, mapping: &mut Mapping) {
    let is_of_days = |column: &usize| region.heading(*column).has_any(DAY_OF_STOCK) && region.profile(*column).dates;
    let Some(column) = free_columns(region, mapping).into_iter().find(is_of_days) else { return };
    let values = values_of(region, column);
    let last = |order: DateOrder| {
        let days =
            values.iter().map(|(text, _)| Some((parse(text, order)?.start, *text))).collect::<Option<Vec<_>>>()?;
        Some(days.into_iter().max()?.1)
    };
    let mut lasts = [DateOrder::DayFirst, DateOrder::MonthFirst].into_iter().filter_map(last);
    if let Some(last) = lasts.next().filter(|first| lasts.all(|other| other == *first)) {
        leave_out(region, column, |day| day != last, mapping);
    }
}
