//! Telling how the columns were read, and which were not.

use crate::table::Region;
use crate::vocabulary::columns::{KIND, STATUS};
use crate::vocabulary::tables::MAY_MATTER;
use hedgeplan_import::{Preview, Role};

pub(super) fn tell_of_columns(region: &Region, preview: &mut Preview) {
    let mapping = &preview.mapping;
    let mut roles = vec![Role::Unused; region.width()];
    mapping.columns.iter().for_each(|(column, read_as)| roles[*column] = read_as.role);
    let told = |column: &usize| format!("\"{}\" as {}", region.title(*column), roles[*column].title().to_lowercase());
    let read = region.columns_with(|column| ![Role::Unused, Role::Across].contains(&roles[column]));
    let unused = region.columns_with(|column| {
        roles[column] == Role::Unused && !mapping.apart.contains(&column) && !mapping.has_filter_on(column)
    });
    let may_matter = |column: &usize| {
        let heading = region.heading(*column);
        let profile = region.profile(*column);
        let is_telling =
            heading.names_quantity() || [STATUS, KIND, MAY_MATTER].iter().any(|names| heading.has_any(names));
        mapping.at(*column).is_none()
            && is_telling
            && !profile.dates
            && profile.distinct > usize::from(!profile.numbers)
    };
    let (overlooked, others): (Vec<usize>, Vec<usize>) = unused.into_iter().partition(may_matter);
    let notices = [
        (!read.is_empty()).then(|| format!("Read {}.", Vec::from_iter(read.iter().map(told)).join(", "))),
        (!others.is_empty()).then(|| format!("Columns left out: {}.", region.listed(&others))),
        (!overlooked.is_empty()).then(|| format!("Left out, though they may matter: {}.", region.listed(&overlooked))),
    ];
    preview.notices.extend(notices.into_iter().flatten());
    preview.overlooked = overlooked;
}
