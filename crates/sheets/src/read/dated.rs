//! A column of dates, or of periods whose year stands beside them.

use crate::dates::{is_date, year_named};
use crate::table::Region;
use hedgeplan_import::{Mapping, Role, Unit};
use std::borrow::Cow;

/// Each row's date. A week, month or quarter is joined to its year.
pub(super) fn date_texts<'a>(region: &Region<'a>, column: usize, mapping: &Mapping) -> Vec<Cow<'a, str>> {
    let year = mapping.column(Role::Year);
    let mark = match mapping.unit(column) {
        Some(Unit::Weeks) => "W",
        Some(Unit::Quarters) => "Q",
        Some(Unit::Periods) => "P",
        _ => "",
    };
    let text = |row: &usize| {
        let text = region.name(*row, column);
        match year.and_then(|year| year_named(region.name(*row, year))) {
            Some(year) if text.parse::<u32>().is_ok() => Cow::Owned(format!("{year}-{mark}{text}")),
            Some(year) if !is_date(text) => Cow::Owned(format!("{year}-{text}")),
            _ => Cow::Borrowed(text),
        }
    };
    region.rows.iter().map(text).collect()
}
