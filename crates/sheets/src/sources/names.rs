//! What a source and its columns are called.

use crate::grid::column_letters;
use crate::table::Region;

/// A table with no header is known by its columns' letters.
pub(super) fn heading_of(region: &Region, column: usize, has_header: bool) -> String {
    if has_header { region.top(column).to_owned() } else { column_letters(column) }
}

/// Without any folder, which is no part of a scenario.
pub(super) fn base_name(name: &str) -> &str {
    name.rsplit(['/', '\\']).next().unwrap_or(name)
}
