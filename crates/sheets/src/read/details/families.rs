//! Each product's family.

use super::owners::Owners;
use crate::table::Region;
use crate::words::means_missing;
use hedgeplan_core::scenario::limits::LONGEST_FAMILY;
use hedgeplan_editor::names::{folded, some_names};
use hedgeplan_import::{Mapping, Preview, Role};

/// By product, or empty.
pub(super) fn read_families(
    region: &Region,
    owners: Owners,
    mapping: &Mapping,
    preview: &mut Preview,
) -> Vec<Option<String>> {
    let Some(column) = mapping.column(Role::FAMILY) else { return Vec::new() };
    let (families, in_several) = first_values(region, column, owners);
    if !in_several.is_empty() {
        preview.notices.push(format!("In several families, and so put in the first: {}.", some_names(&in_several)));
    }
    let fits = |family: &&str| family.chars().count() <= LONGEST_FAMILY;
    if !families.iter().flatten().all(fits) {
        preview.notices.push(format!("Families of more than {LONGEST_FAMILY} characters were left out."));
    }
    families.into_iter().map(|family| family.filter(fits).map(str::to_owned)).collect()
}

/// Each product's first value, and the names of those that also have another.
fn first_values<'a>(region: &Region<'a>, column: usize, owners: Owners) -> (Vec<Option<&'a str>>, Vec<String>) {
    let (mut firsts, mut has_several) = (vec![None; owners.names.len()], vec![false; owners.names.len()]);
    for (row, owner) in region.rows.iter().zip(owners.by_row) {
        let text = region.name(*row, column);
        let Some(owner) = owner.filter(|_| !means_missing(text)) else { continue };
        let first = *firsts[owner].get_or_insert(text);
        has_several[owner] = has_several[owner] || (first != text && folded(first) != folded(text));
    }
    (firsts, owners.names.iter().zip(has_several).filter(|own| own.1).map(|own| own.0.clone()).collect())
}
