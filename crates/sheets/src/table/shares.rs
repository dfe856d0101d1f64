//! Columns of percentages, which may have their sign in each cell, in the heading, or nowhere.

use super::region::Region;
use hedgeplan_editor::numbers::times_power_of_ten;

pub(crate) fn is_headed_in_percent(region: &Region, column: usize) -> bool {
    let heading = region.heading(column);
    heading.text.contains('%') || heading.in_full().has_any(&["percent", "percentage", "pct", "prozent"])
}

/// A cell's value as a share of 1. One with its own percent sign has been read as that already.
pub(crate) fn as_share(region: &Region, row: usize, column: usize, value: f64, is_in_percent: bool) -> f64 {
    if is_in_percent && !region.grid.text(row, column).ends_with('%') { times_power_of_ten(value, -2) } else { value }
}
