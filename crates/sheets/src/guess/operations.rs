//! The columns of a table of operations, which routings and bills may refer to.

use super::scores::{doubt, free_columns};
use super::times::{propose_unit, require_unit, setup_time_column, unit_in_heading};
use crate::table::Region;
use crate::vocabulary::columns::{IDENTIFIER, MACHINE, USAGE};
use crate::vocabulary::routings::PARENT_OPERATION;
use crate::vocabulary::supply::{OPERATION, PER_UNIT};
use crate::words::Heading;
use hedgeplan_import::{Obstacle, Preview, Question, Role};

/// Whether it has a row for each operation, with its product and its time but no machine.
pub(super) fn is_of_operations(region: &Region, title: &Heading) -> bool {
    let has = |test: &dyn Fn(&Heading) -> bool| region.headed(test).is_some();
    let says_so = title.has_any(&["operation", "operations"]) || has(&|heading| heading.is_one_of(OPERATION));
    says_so
        && has(&Heading::names_product)
        && has(&|heading| heading.names(USAGE))
        && !has(&|heading| heading.names(MACHINE))
        && operation_key(region).is_some()
}

pub(super) fn propose(region: &mut Region, preview: &mut Preview) -> Result<(), Obstacle> {
    region.take_header(true, preview)?;
    let mapping = &mut preview.mapping;
    mapping.offer(Role::Product, region.headed(Heading::names_product));
    mapping.offer(Role::Operation, operation_key(region).filter(|column| mapping.at(*column).is_none()));
    for (role, what) in [(Role::Product, "product"), (Role::Operation, "operation's name")] {
        if !mapping.has(role) {
            return Err(doubt(region, &free_columns(region, mapping), Question::Column(role), what));
        }
    }
    mapping.offer(Role::ParentOperation, region.headed(|heading| heading.has_any(PARENT_OPERATION)));
    let is_time = |column: &usize| {
        region.heading(*column).names(USAGE) && (region.profile(*column).numbers || region.profile(*column).times)
    };
    let times = Vec::from_iter(free_columns(region, mapping).into_iter().filter(is_time));
    let per_unit = times.iter().copied().find(|column| region.heading(*column).in_full().has_any(PER_UNIT));
    mapping.offer(Role::SetupTime, setup_time_column(region, &times));
    mapping.offer(Role::Usage, per_unit.or(times.iter().copied().find(|column| mapping.at(*column).is_none())));
    // Beside a time for each unit, a bare one is for the run.
    mapping.offer(
        Role::SetupTime,
        times.iter().copied().find(|column| per_unit.is_some() && mapping.at(*column).is_none()),
    );
    propose_unit(region, Role::Usage, mapping.run_time_unit, unit_in_heading, mapping);
    let of_runs = mapping.column(Role::Usage).and_then(|run| mapping.unit(run));
    propose_unit(
        region,
        Role::SetupTime,
        mapping.setup_time_unit,
        |heading| unit_in_heading(heading).or(of_runs),
        mapping,
    );
    mapping.column(Role::Usage).map_or(Ok(()), |run| require_unit(region, run, mapping))
}

/// The column that has a name of its own for each row, and is not the product's.
fn operation_key(region: &Region) -> Option<usize> {
    let is_key = |column: &usize| {
        let heading = region.heading(*column);
        (heading.is_one_of(OPERATION) || heading.is_one_of(IDENTIFIER))
            && region.profile(*column).is_text()
            && !region.repeats(*column)
    };
    region.columns.iter().copied().find(is_key)
}
