//! What a source's columns are called.

use crate::grid::column_letters;
use crate::table::Region;

/// A table with no header is known by its columns' letters.
pub(super) fn heading_of(region: &Region, column: usize, has_header: bool) -> String {
    if has_header { region.top(column).to_owned() } else { column_letters(column) }
}
