//! Several versions of one product's bill or routing, which must not be read as one.

use super::region::Region;
use crate::words::supply::{VALIDITY, VERSION};
use hedgeplan_editor::names::folded;
use hedgeplan_import::Preview;
use hedgeplan_report::figures::count;
use rustc_hash::FxHashMap;

pub(crate) fn version_column(region: &Region) -> Option<usize> {
    region.headed(|heading| heading.is_one_of(VERSION))
}

/// Keeps the version that each product has first. A filter, which is applied before, can choose another.
pub(crate) fn keep_first_versions<'a>(region: &mut Region, product: impl Fn(usize) -> &'a str, preview: &mut Preview) {
    let Some(column) = version_column(region) else { return };
    let mut first: FxHashMap<String, String> = FxHashMap::default();
    let others = region.take_rows(|region, row| {
        let version = folded(region.name(row, column));
        *first.entry(folded(product(row))).or_insert_with(|| version.clone()) != version
    });
    if !others.is_empty() {
        preview.notices.push(format!(
            "Only each product's first \"{}\" was read, which leaves out {}: {}. A filter can choose another.",
            region.title(column),
            count(others.len(), "line"),
            region.listed_rows(&others)
        ));
    }
}

/// Those that say from when, or until when, a line holds.
pub(crate) fn validity_columns(region: &Region) -> Vec<usize> {
    region.columns_with(|column| {
        let (heading, profile) = (region.heading(column), region.profile(column));
        let is_a_stamp = heading.has_any(&["created", "changed", "modified", "updated"]);
        heading.has_any(VALIDITY) && !is_a_stamp && (profile.dates || heading.has_any(&["date", "valid", "effective"]))
    })
}

/// Nothing here knows today's date, so lines that have run out can only be pointed to.
pub(crate) fn tell_of_validity(region: &Region, preview: &mut Preview) {
    let varies = |column: &usize| {
        region.rows.windows(2).any(|pair| region.name(pair[0], *column) != region.name(pair[1], *column))
    };
    let columns: Vec<usize> = validity_columns(region).into_iter().filter(varies).collect();
    if !columns.is_empty() {
        let titles = region.listed(&columns);
        preview.notices.push(format!("Lines were read whatever their {titles}; filter out any that do not hold now."));
    }
}
