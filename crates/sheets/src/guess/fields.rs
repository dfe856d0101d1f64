//! The columns of those fields of products and machines that are known by their synonyms alone.

use super::scores::free_columns;
use crate::table::Region;
use crate::vocabulary::products::{CV, MEAN, NOT_A_COST, NOT_USABLE_STOCK, SD, USABLE_STOCK};
use crate::words::Heading;
use hedgeplan_core::scenario::fields::{Place, Shape};
use hedgeplan_editor::draft::{Column, Figure, MACHINE_COLUMNS, PRODUCT_COLUMNS};
use hedgeplan_import::{Mapping, Role};
use std::sync::LazyLock;

/// A role, and the names of its column.
pub(super) type Names = (Role, &'static [&'static str]);

/// These take their meaning from other columns, and have rules of their own. Any other field in the grid of products or
/// of machines is proposed by its synonyms.
#[rustfmt::skip]
const PROPOSED_APART: [Figure; 13] = [
    Figure::Family, Figure::Description, Figure::ProductUnit, Figure::Price, Figure::LeadTime, Figure::Yield,
    Figure::UnitCost, Figure::SetupCost, Figure::MinLot, Figure::LotMultiple, Figure::Capacity, Figure::Overtime,
    Figure::OvertimeCost,
];
/// Their headings often mention another figure, as "Inventory holding cost" does.
const CLAIM_FIRST: [Figure; 3] = [Figure::Holding, Figure::Backorder, Figure::EndValue];

/// In the order in which they claim columns.
pub(super) static OF_PRODUCTS: LazyLock<Vec<Names>> = LazyLock::new(|| {
    let mut names = numbers_among(&PRODUCT_COLUMNS);
    let stock = names.iter().position(|(role, _)| *role == Role::STOCK).unwrap_or(0);
    names.insert(stock, (Role::STOCK, USABLE_STOCK));
    [&names[..], &[(Role::Cv, CV), (Role::Sd, SD), (Role::Mean, MEAN)]].concat()
});
pub(super) static OF_MACHINES: LazyLock<Vec<Names>> = LazyLock::new(|| numbers_among(&MACHINE_COLUMNS));

fn by_synonyms<Spec>(columns: &[Column<Spec>]) -> impl Iterator<Item = &Column<Spec>> {
    columns.iter().filter(|column| column.definition.place != Place::Apart && !PROPOSED_APART.contains(&column.figure))
}

fn numbers_among<Spec>(columns: &[Column<Spec>]) -> Vec<Names> {
    let mut numbers = Vec::from_iter(by_synonyms(columns).filter(|column| column.definition.shape != Shape::Text));
    numbers.sort_by_key(|column| !CLAIM_FIRST.contains(&column.figure));
    numbers.into_iter().map(|column| (Role::Field(column.figure), column.definition.synonyms)).collect()
}

/// The field of text that this is the very heading of. "Unit" is one, and "Unit of account" is not.
pub(super) fn label_headed(heading: &Heading, are_machines: bool) -> Option<Figure> {
    fn among<Spec>(columns: &[Column<Spec>], heading: &Heading) -> Option<Figure> {
        let mut labels = by_synonyms(columns).filter(|column| column.definition.shape == Shape::Text);
        labels.find(|column| column.definition.synonyms.contains(&heading.plain())).map(|column| column.figure)
    }
    if are_machines { among(&MACHINE_COLUMNS, heading) } else { among(&PRODUCT_COLUMNS, heading) }
}

pub(super) fn propose_labels(region: &Region, are_machines: bool, mapping: &mut Mapping) {
    for column in free_columns(region, mapping).into_iter().filter(|column| region.profile(*column).is_text()) {
        if let Some(figure) = label_headed(region.heading(column), are_machines) {
            mapping.offer(Role::Field(figure), [column]);
        }
    }
}

/// "Safety stock", "Cost centre" and a margin in percent only sound like the figures that are needed.
fn only_sounds_like(role: Role, region: &Region, column: usize) -> bool {
    let heading = region.heading(column);
    let profile = region.profile(column);
    let is_other = match role {
        Role::Field(Figure::FillTarget) | Role::Cv | Role::Sd => return profile.dates,
        Role::STOCK => heading.has_any(NOT_USABLE_STOCK),
        Role::Field(Figure::Cost) => heading.has_any(NOT_A_COST),
        _ => false,
    };
    let is_percent = heading.text.contains('%') || profile.percents;
    is_percent || is_other || profile.dates || (profile.is_text() && profile.rows.len() > 1)
}

/// Gives each role to the best of the `candidates` that have one of its names.
pub(super) fn propose_numbers(region: &Region, candidates: &[usize], roles: &[Names], mapping: &mut Mapping) {
    for &(role, names) in roles {
        let is_usable = |column: &usize| {
            region.heading(*column).names(names)
                && mapping.at(*column).is_none()
                && !only_sounds_like(role, region, *column)
        };
        let usable = Vec::from_iter(candidates.iter().copied().filter(is_usable));
        let filled = usable.iter().copied().filter(|column| !region.profile(*column).is_empty());
        mapping.offer(role, region.named(filled, names).or(usable.first().copied()));
    }
}
