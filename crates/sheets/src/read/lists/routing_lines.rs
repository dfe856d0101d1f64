//! A routing's lines once their figures are read, and before they are gathered by product.

use crate::faults::Fault;
use crate::table::Region;
use hedgeplan_editor::draft::Entry;
use hedgeplan_import::{Obstacle, Preview};

/// A routing's rows, each as an entry with its usages and set-up times.
pub(super) struct Lines {
    pub entries: Vec<Entry>,
    /// Whether the table has run times at all.
    pub has_usage: bool,
    /// Rows whose base quantity or unit of time cannot be read.
    pub unscaled: Vec<usize>,
}

/// Tells of the rows that give no usage, or refuses the file if they are many.
pub(super) fn tolerate_unclear(region: &Region, rows: &[usize], preview: &mut Preview) -> Result<(), Obstacle> {
    let Some(row) = rows.first() else { return Ok(()) };
    let cause = format!("row {}: it does not say how much capacity a unit takes", region.grid.line(*row) + 1);
    Fault::Unreadable.tolerate(rows.len(), region.rows.len(), &cause, preview)
}
