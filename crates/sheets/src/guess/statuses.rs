//! Lines that were cancelled, never confirmed, or only moved stock about.

use crate::dates::is_date;
use crate::lines::Roles;
use crate::table::{Region, values_of};
use crate::words::vocabulary::{CANCELLED, KIND, OTHER_THING, STATUS};
use crate::words::{LineKind, line_kind, means_yes};
use hedgeplan_import::{Choices, Filter, Preview};
use hedgeplan_report::figures::count;

/// A column with more different values than this holds no status.
const MOST_STATUSES: usize = 24;

/// For each column of statuses or types, a filter that leaves out those that are not demand.
pub(super) fn suggest_filters(region: &Region, roles: Roles, preview: &mut Preview) -> Vec<Filter> {
    let mut filters = Vec::new();
    for column in roles.others(region) {
        let (heading, profile) = (region.heading(column), region.profile(column));
        // A beer may be draft, and a payment a transfer.
        let is_of_something_else = heading.has_any(&["payment", "product", "item", "customer", "pack", "container"])
            && !heading.has_any(STATUS);
        let (is_status, is_kind) = (heading.has_any(STATUS), heading.has_any(KIND) && !is_of_something_else);
        let may_be_status =
            is_status || is_kind || (profile.is_text() && !heading.is_of_names() && !heading.has_any(OTHER_THING));
        if !may_be_status || profile.numbers || profile.dates || profile.distinct > MOST_STATUSES {
            continue;
        }
        let values: Vec<_> =
            values_of(region, column).into_iter().map(|(value, _)| (value, line_kind(value))).collect();
        let has_sales = values.iter().any(|own| own.1 == Some(LineKind::Sale));
        let is_not_demand = |kind: Option<LineKind>| match kind {
            Some(LineKind::Cancelled) => true,
            Some(LineKind::Draft) => is_status || (is_kind && has_sales),
            Some(LineKind::Transfer) => is_status || is_kind || has_sales,
            Some(LineKind::OtherMovement) => has_sales && !is_status,
            Some(LineKind::Sale) | None => false,
        };
        let unwanted: Vec<String> =
            values.iter().filter(|own| is_not_demand(own.1)).map(|own| own.0.to_owned()).collect();
        if unwanted.len() == values.len() {
            let (title, value) = (region.title(column), values[0].0);
            preview
                .notices
                .push(format!("No line seems to be a sale: \"{title}\" says \"{value}\". They were all read."));
        } else if !unwanted.is_empty() {
            filters.push(Filter { column, keeps: false, values: unwanted });
        }
    }
    filters
}

/// Those with a date under "Cancelled at", or a yes under "Void". A filter on that column decides instead.
pub(super) fn leave_out_flagged(region: &mut Region, roles: Roles, choices: &Choices, preview: &mut Preview) {
    for column in roles.others(region) {
        let heading = region.heading(column);
        if !heading.has_any(CANCELLED)
            || heading.names_quantity()
            || choices.filters.iter().any(|own| own.column == column)
        {
            continue;
        }
        let is_flagged = |region: &Region, row: usize| {
            let text = region.name(row, column);
            !text.is_empty() && (means_yes(text) || is_date(text))
        };
        if !region.rows.iter().all(|row| is_flagged(region, *row)) {
            let lines = region.take_rows(is_flagged).len();
            let notice =
                || format!("Left out {} that \"{}\" marks as cancelled.", count(lines, "line"), region.title(column));
            preview.notices.extend((lines > 0).then(notice));
        }
    }
}
