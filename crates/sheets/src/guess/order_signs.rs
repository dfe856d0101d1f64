//! What tells open orders from a sales history, and those that come in from those that go out.

use super::date::date_columns;
use super::open_orders::{OpenQuantity, due_columns};
use super::statuses::status_columns;
use super::subject::title;
use super::value_columns::period_columns;
use crate::calendar::{Horizon, Slot};
use crate::dates::{parse, parse_number};
use crate::table::Region;
use crate::vocabulary::columns::{DATE, PROPERTY, WEEK};
use crate::vocabulary::supply::*;
use crate::vocabulary::tables::OF_ARRIVAL;
use crate::words::{Heading, OrderState, order_state};
use hedgeplan_editor::numbers::parse_written;
use hedgeplan_import::{Contents, DateOrder, Mapping, Obstacle, Purpose, Question, Role};

/// Receipts or firm orders, if the table is plainly one of them. `None` leaves it to be read as anything else.
pub(super) fn recognise_orders(
    region: &Region,
    mapping: &Mapping,
    purpose: &Purpose,
) -> Result<Option<Contents>, Obstacle> {
    let has = |names: &[&str]| region.headed(|heading| heading.has_any(names)).is_some();
    let file = title(purpose);
    let due = mapping
        .column(Role::Date)
        .filter(|own| region.heading(*own).has_any(DUE))
        .or(due_columns(region).first().copied());
    let is_wide = period_columns(region, &region.columns).len() > 1;
    let quantities = OpenQuantity::find(region, Contents::FirmOrders, &region.columns);
    let has_quantity = quantities.open.is_some()
        || region
            .headed(|own| {
                own.names_quantity() && !own.has_any(&["hand", "stock", "min", "max"]) && !own.is_never_sold()
            })
            .is_some()
        || has(RECEIPTS)
        || has(FIRM_ORDERS);
    let is_schedule = is_wide || (has_quantity && (due.is_some() || has(DATE) || has(WEEK)));
    if !is_schedule || file.has_any(&["history", "forecast"]) || (has(&["forecast"]) && due.is_none()) {
        return Ok(None);
    }
    let is_due = |names: &[&str]| due.is_some_and(|own| region.heading(own).has_any(names));

    // Whose orders they are.
    let numbers = |names: &[&str]| {
        let is_a_figure = |own: &Heading| own.names_quantity() || own.has_any(PROPERTY);
        region.headed(|own| own.has_any(names) && !own.has_any(CUSTOMER) && !is_a_figure(own)).is_some()
    };
    let (has_purchase, has_work) = (
        numbers(PURCHASE_ORDER) || has_numbers_like(region, &["PO"]),
        numbers(WORK_ORDER)
            || has_numbers_like(region, &["WO", "MO"])
            || is_due(&["finish", "completion", "eckendtermin"]),
    );
    let has_lines = due.is_some() || region.headed(Heading::is_order_number).is_some() || has_purchase || has_work;
    let file_says_sales = file.has_any(&["sales", "customer", "so", "backlog"]) || file.has_any(FIRM_ORDERS);
    let file_says_supply =
        !file_says_sales && [PURCHASE_ORDER, WORK_ORDER, RECEIPTS].iter().any(|own| file.has_any(own));
    let is_of_sales = has(SALES_ORDER)
        || has(CUSTOMER)
        || has(&["sold", "sales"])
        || has_numbers_like(region, &["SO"])
        || file_says_sales;
    let has_received = has_lines && has(&["received"]) && !has(&["fulfilled"]);
    let may_be_supply = has_purchase || has_received || (has(SUPPLIER) && has_lines);
    let is_supply = has_work || (has_purchase && (has(SUPPLIER) || has_received)) || (file_says_supply && has_lines);

    // Whether they are still to come.
    let (are_open, is_ahead) = (
        are_lines_open(region),
        due.or(date_columns(region).first().copied()).and_then(|own| are_ahead(region, own, &purpose.periods)),
    );
    let file_says_open = file.has_any(&["open", "outstanding", "backlog", "offene"]) || file.has_any(FIRM_ORDERS);
    let is_open = (file_says_open && !has(&["on hand", "stock"]))
        || (has_lines && are_open == Some(true) && (due.is_some() || quantities.open.is_some()))
        || (due.is_some() && is_ahead == Some(true) && are_open != Some(false));
    let may_be_past = !is_open && is_ahead == Some(false) && are_open.is_none() && !has_received;

    let [receipts, firm_orders] = [Contents::Receipts, Contents::FirmOrders].map(Ok::<_, &str>);
    let open_or_past = Err("it is not clear whether the lines are orders that are still to come in, or past sales");
    // From the surest sign down.
    let signs = [
        (is_only_figure(region, RECEIPTS) && !is_of_sales, receipts),
        (is_only_figure(region, FIRM_ORDERS), firm_orders),
        // Work and purchases may be for a customer's order, and a sale may be served by either.
        (
            is_supply && has(SALES_ORDER) && !file_says_supply && is_open,
            Err("the lines name both sales orders and orders that supply them"),
        ),
        (is_supply && may_be_past && !is_of_sales, open_or_past),
        (is_supply && (!is_of_sales || (is_open && !file_says_sales)), receipts),
        (is_open && is_of_sales, firm_orders),
        (is_open && (may_be_supply || file_says_supply), receipts),
        (is_open && has(&["shipped"]), firm_orders),
        (is_open, Err("the lines seem to be open orders, but it is not clear whether they will come in or go out")),
        (may_be_supply && !is_of_sales && (has_received || is_due(OF_ARRIVAL)) && !may_be_past, receipts),
        (may_be_supply && !is_of_sales && due.is_some() && !is_due(&["ship", "shipment"]), open_or_past),
        (
            due.is_some() && is_ahead == Some(true),
            Err("most lines are closed, but due within the scenario's periods or later"),
        ),
    ];
    let found = signs.into_iter().find(|sign| sign.0).map(|sign| sign.1);
    found.transpose().map_err(|cause| Obstacle::asking(Question::Contents, cause))
}

/// Whether a column of order numbers has them as in "SO1042".
fn has_numbers_like(region: &Region, prefixes: &[&str]) -> bool {
    let is_like = |text: &str| {
        let mut rests = prefixes.iter().filter_map(|prefix| text.strip_prefix(prefix));
        rests.any(|rest| rest.trim_start_matches(['-', '/', ' ']).starts_with(|c: char| c.is_ascii_digit()))
    };
    let orders = region.columns_with(|own| region.heading(own).is_order_number());
    orders.into_iter().any(|own| region.profile(own).holds(|row| is_like(region.grid.text(row, own))))
}

fn is_only_figure(region: &Region, names: &[&str]) -> bool {
    let is_figure = |own: usize| {
        region.profile(own).numbers && !region.heading(own).names(DATE) && !region.heading(own).is_of_names()
    };
    matches!(region.columns_with(is_figure)[..], [only] if region.heading(only).has_any(names))
}

/// Whether most lines show that they are still open; `None` if nothing in them tells.
fn are_lines_open(region: &Region) -> Option<bool> {
    let number = |row: usize, column: usize| parse_written(region.grid.text(row, column)).unwrap_or(0.0);
    let quantities = OpenQuantity::find(region, Contents::FirmOrders, &region.columns);
    let state = |row: usize, column: usize| order_state(region.grid.text(row, column));
    let status = status_columns(region)
        .into_iter()
        .find(|own| region.profile(*own).rows.iter().any(|row| state(*row, *own).is_some()));
    let most = |column: usize, test: &dyn Fn(usize) -> bool| {
        let rows = &region.profile(column).rows;
        2 * rows.iter().filter(|row| test(**row)).count() >= rows.len()
    };
    match (quantities.open, status, quantities.ordered.zip(quantities.settled.first().copied())) {
        (Some(open), _, ordered) => Some(most(ordered.map_or(open, |own| own.0), &|row| number(row, open) > 0.0)),
        (_, Some(status), _) => Some(most(status, &|row| state(row, status) == Some(OrderState::Open))),
        // A history has short deliveries, but seldom none at all.
        (.., Some((ordered, shipped))) if region.heading(shipped).has_any(SHIPPED) => {
            Some(most(ordered, &|row| number(row, shipped) == 0.0))
        }
        _ => None,
    }
}

/// Whether most of a column's dates are within or after the scenario's periods, if those are dates.
pub(super) fn are_ahead(region: &Region, column: usize, periods: &[String]) -> Option<bool> {
    let horizon = Horizon::of_labels(periods)?;
    Some(region.profile(column).holds(|row| {
        let text = region.grid.text(row, column);
        let mut readings = [DateOrder::DayFirst, DateOrder::MonthFirst]
            .into_iter()
            .filter_map(|order| parse(text, order))
            .chain(parse_number(text))
            .peekable();
        readings.peek().is_some() && readings.all(|stamp| horizon.slot(stamp.start) != Slot::Overdue)
    }))
}
