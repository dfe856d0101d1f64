//! The columns that say which of a product's bills or routings holds, and when.

use super::scores::free_columns;
use super::statuses::propose_for_master_data;
use crate::table::Region;
use crate::vocabulary::bills::{STAMPS, UNTIL};
use crate::vocabulary::supply::{VALIDITY, VERSION};
use hedgeplan_import::{Mapping, Role};

pub(super) fn propose_versions(region: &Region, mapping: &mut Mapping) {
    mapping.offer(Role::Version, region.headed(|heading| heading.is_one_of(VERSION)));
    // A bare "Rev" between a parent and its component is the parent's.
    if let Some((parent, component)) = mapping.column(Role::Product).zip(mapping.column(Role::Component)) {
        let is_revision = |column: &usize| region.heading(*column).is_one_of(&["rev", "revision"]);
        mapping.offer(
            Role::Version,
            free_columns(region, mapping)
                .into_iter()
                .filter(is_revision)
                .find(|column| (parent..component).contains(column)),
        );
    }
    propose_validity(region, mapping);
    propose_for_master_data(region, mapping);
}

pub(super) fn propose_validity(region: &Region, mapping: &mut Mapping) {
    let is_of_validity = |column: &usize| {
        let heading = region.heading(*column);
        let is_dated = region.profile(*column).dates || heading.has_any(&["date", "valid", "effective"]);
        (heading.has_any(VALIDITY) || heading.has_any(UNTIL)) && !heading.has_any(STAMPS) && is_dated
    };
    let dated = free_columns(region, mapping).into_iter().filter(is_of_validity);
    let (ends, starts): (Vec<usize>, Vec<usize>) = dated.partition(|column| region.heading(*column).has_any(UNTIL));
    mapping.offer(Role::ValidFrom, starts.first().copied());
    mapping.offer(Role::ValidTo, ends.first().copied());
}
