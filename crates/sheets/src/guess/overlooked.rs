//! Telling how the columns were read, and which were not.

use crate::table::{Region, values_of};
use crate::vocabulary::columns::{IDENTIFIER, KIND, STATUS};
use crate::vocabulary::tables::{DESCRIPTIVE, IN_THOUSANDS, MAY_MATTER, STAMPS};
use crate::words::{means_no, means_yes};
use hedgeplan_import::{Contents, Mapping, Preview, Role};

pub(super) fn tell_of_columns(region: &Region, preview: &mut Preview) {
    let mapping = &preview.mapping;
    let mut roles = vec![Role::Unused; region.width()];
    mapping.columns.iter().for_each(|(column, read_as)| roles[*column] = read_as.role);
    let told = |column: &usize| format!("\"{}\" as {}", region.title(*column), roles[*column].title().to_lowercase());
    let read = region.columns_with(|column| ![Role::Unused, Role::Across].contains(&roles[column]));
    let unused = region.columns_with(|column| {
        roles[column] == Role::Unused && !mapping.apart.contains(&column) && !mapping.has_filter_on(column)
    });
    let may_matter = |column: &usize| mapping.at(*column).is_none() && may_matter(region, *column, mapping);
    let (overlooked, others): (Vec<usize>, Vec<usize>) = unused.into_iter().partition(may_matter);
    let notices = [
        (!read.is_empty()).then(|| format!("Read {}.", Vec::from_iter(read.iter().map(told)).join(", "))),
        (!others.is_empty()).then(|| format!("Columns left out: {}.", region.listed(&others))),
        (!overlooked.is_empty()).then(|| format!("Left out, though they may matter: {}.", region.listed(&overlooked))),
    ];
    preview.notices.extend(notices.into_iter().flatten());
    preview.overlooked = overlooked;

    let is_in_thousands = |column: &usize| {
        let heading = region.heading(*column);
        region.profile(*column).numbers && heading.in_full().has_any(IN_THOUSANDS) && heading.per_count().is_none()
    };
    let scaled = Vec::from_iter(read.into_iter().filter(is_in_thousands));
    if !scaled.is_empty() {
        preview.warnings.push(format!("{} may be in thousands, but was read as it stands.", region.listed(&scaled)));
    }
}

/// No list of headings is complete. So beside figures that are summed or multiplied, any other figure and any yes or no
/// may matter, unless it is known not to. Sales and item masters have too many columns for that to tell anything.
fn may_matter(region: &Region, column: usize, mapping: &Mapping) -> bool {
    let (heading, profile) = (region.heading(column), region.profile(column));
    if profile.distinct <= usize::from(!profile.numbers) {
        return false;
    } else if profile.dates {
        return mapping.has(Role::STOCK) && heading.has_any(STAMPS) && !heading.has_any(&["modified", "updated"]);
    } else if heading.names_quantity() || [STATUS, KIND, MAY_MATTER].iter().any(|names| heading.has_any(names)) {
        return true;
    } else if mapping.contents.is_some_and(Contents::is_demand) || mapping.is_item_master() {
        return false;
    }
    let is_flag =
        || values_of(region, column).iter().all(|(text, _)| text.is_empty() || means_yes(text) || means_no(text));
    let is_known_not_to = heading.has_any(IDENTIFIER) || heading.has_any(DESCRIPTIVE) || heading.is_aside();
    if profile.numbers { !is_known_not_to } else { is_flag() }
}
