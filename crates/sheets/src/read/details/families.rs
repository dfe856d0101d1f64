//! Each product's family.

use super::owners::{Detail, Owners};
use crate::table::Region;
use crate::words::means_missing;
use hedgeplan_core::scenario::limits::LONGEST_FAMILY;
use hedgeplan_editor::names::{folded, some_names};
use hedgeplan_import::{Choices, Preview};

/// If more than this share of the products have several values, the column groups something else, such as customers.
const MOST_IN_SEVERAL: f64 = 0.2;

/// `free` are the columns that have no other role.
pub(super) fn read_families(
    region: &Region,
    free: &[usize],
    owners: Owners,
    choices: &Choices,
    preview: &mut Preview,
) -> Option<Detail> {
    let rank = |column: &usize| Some((region.heading(*column).family_rank()?, *column));
    let headed = free.iter().filter(|column| !region.profile(**column).is_empty()).filter_map(rank).min();
    let column = choices.family_column.or(headed.map(|best| best.1))?;
    let (families, in_several) = first_values(region, column, owners);
    if choices.family_column.is_none() && in_several.len() as f64 > MOST_IN_SEVERAL * owners.names.len() as f64 {
        return None;
    }
    if !*preview.found.reads_families.insert(choices.reads_families.unwrap_or(true)) {
        return None;
    }
    preview.found.family_column = Some(column);
    let title = region.title(column);
    preview.notices.push(format!("\"{title}\" was kept as each product's family."));
    if !in_several.is_empty() {
        preview.notices.push(format!("In several families, and so put in the first: {}.", some_names(&in_several)));
    }
    let fits = |family: &&str| family.chars().count() <= LONGEST_FAMILY;
    if !families.iter().flatten().all(fits) {
        preview.notices.push(format!("Families of more than {LONGEST_FAMILY} characters were left out."));
    }
    let texts = families.into_iter().map(|family| family.filter(fits).map(str::to_owned)).collect();
    Some(Detail { columns: vec![column], texts })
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
