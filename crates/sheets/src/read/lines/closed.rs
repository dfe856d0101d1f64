//! Lines that a column of their own marks as closed or cancelled.

use crate::dates::is_date;
use crate::table::Region;
use crate::words::means_yes;
use hedgeplan_import::{Mapping, Preview, Role};
use hedgeplan_report::figures::count;

/// SAP's mark of a deleted line.
const DELETED: &str = "L";

/// Takes out those with a yes or a date there, and returns them. A filter on that column decides instead.
pub(crate) fn take_closed(region: &mut Region, mapping: &Mapping, preview: &mut Preview) -> Vec<usize> {
    let mut closed = Vec::new();
    for column in mapping.columns_of(Role::Closed).into_iter().filter(|column| !mapping.has_filter_on(*column)) {
        let rows = region.take_rows(|region, row| {
            let text = region.name(row, column);
            !text.is_empty() && (means_yes(text) || text == DELETED || is_date(text))
        });
        if !rows.is_empty() {
            let lines = count(rows.len(), "line");
            preview
                .notices
                .push(format!("Left out {lines} that \"{}\" marks as closed or cancelled.", region.title(column)));
        }
        closed.extend(rows);
    }
    closed
}
