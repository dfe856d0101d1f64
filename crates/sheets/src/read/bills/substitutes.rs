//! Lines that stand in for another, and are not needed on top of it.

use super::parents::Parent;
use crate::table::Region;
use crate::words::{means_missing, means_no};
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Mapping, Preview, Role};
use hedgeplan_report::figures::count;
use rustc_hash::FxHashSet;

/// Of a group, the first line is the usual one, unless the table gives each line's share of use.
pub(super) fn leave_out_substitutes(region: &mut Region, parents: &[Parent], mapping: &Mapping, preview: &mut Preview) {
    let groups = mapping.column(Role::SubstituteGroup).filter(|_| !mapping.has(Role::ShareOfUse));
    let mut seen = FxHashSet::default();
    let substitutes = region.take_rows(|region, row| {
        let stated = |column: Option<usize>| {
            Some(region.grid.text(row, column?)).filter(|text| !means_missing(text) && !means_no(text))
        };
        let is_later_in_group =
            stated(groups).is_some_and(|group| !seen.insert((folded(parents[row].name), parents[row].row, group)));
        stated(mapping.column(Role::Substitute)).is_some() || is_later_in_group
    });
    if !substitutes.is_empty() {
        preview.notices.push(format!(
            "Left out {}: {}.",
            count(substitutes.len(), "substitute"),
            region.listed_rows(&substitutes)
        ));
    }
}
