//! The same order line twice, as when two exports overlap.

use super::columns::Roles;
use crate::table::Region;
use hedgeplan_import::{Mapping, Preview, Role};
use hedgeplan_report::figures::count;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::{BuildHasher, Hash, Hasher};

/// The rows that say the same as an earlier one in all these columns.
fn repeated_rows(region: &Region, rows: &[usize], columns: &[usize]) -> Vec<usize> {
    let mut first_with: FxHashMap<u64, u32> = FxHashMap::with_capacity_and_hasher(rows.len(), FxBuildHasher);
    let is_repeated = |row: &usize| {
        let mut hasher = FxBuildHasher.build_hasher();
        columns.iter().for_each(|column| region.name(*row, *column).hash(&mut hasher));
        let first = *first_with.entry(hasher.finish()).or_insert(*row as u32) as usize;
        first != *row && columns.iter().all(|column| region.name(first, *column) == region.name(*row, *column))
    };
    rows.iter().copied().filter(is_repeated).collect()
}

/// Only a line's own number, and every other cell alike, prove a duplicate. An order may well have a product twice,
/// and a line two deliveries; those are read, and pointed out.
pub(crate) fn leave_out_duplicates(region: &mut Region, roles: Roles, mapping: &Mapping, preview: &mut Preview) {
    let order = roles.order;
    let line = mapping.column(Role::Line);
    let key = match (order, line) {
        (None, None) if mapping.reads_duplicates != Some(false) => return,
        (None, None) => region.columns.clone(),
        _ => order.into_iter().chain(line).chain(roles.all()).collect(),
    };
    let suspects = repeated_rows(region, &region.rows, &key);
    if suspects.is_empty() {
        return;
    }
    let (mut left_out, mut read) = (Vec::new(), suspects);
    match mapping.reads_duplicates {
        Some(false) => left_out = std::mem::take(&mut read),
        None if line.is_some() => left_out = repeated_rows(region, &region.rows, &region.columns),
        _ => {}
    }
    read.retain(|row| left_out.binary_search(row).is_err());
    region.rows.retain(|row| left_out.binary_search(row).is_err());
    preview.mapping.reads_duplicates = Some(left_out.is_empty());
    if !left_out.is_empty() {
        let (lines, rows) = (count(left_out.len(), "duplicate line"), region.listed_rows(&left_out));
        preview.notices.push(format!("Left out {lines}: {rows}."));
    }
    if !read.is_empty() {
        let (lines, rows) = (count(read.len(), "possible duplicate"), region.listed_rows(&read));
        preview
            .notices
            .push(format!("Counted {lines}, with an earlier line's order, product, date and quantity: {rows}."));
    }
}
