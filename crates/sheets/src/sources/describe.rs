//! From a table that was read to what its scenario keeps of it.

use super::names::heading_of;
use crate::table::{Region, bought_in_other_units};
use hedgeplan_editor::draft::{Figure, Patch};
use hedgeplan_import::{Contents, Filter, KeptColumn, Mapping, ON_HAND, Preview, Role, Source, Unit, base_name};
use std::collections::BTreeMap;

/// Its columns and settings. `said` is the part of the preview's mapping that was not proposed or found.
fn describe(region: &Region, name: &str, said: &Mapping, preview: &Preview) -> Source {
    let applied = &preview.mapping;
    let has_header = region.header.is_some();
    let mut roles = vec![None; region.width()];
    applied.columns.iter().for_each(|(index, column)| roles[*index] = Some(*column));
    let is_across = |index: usize| roles[index].is_some_and(|column| column.role == Role::Across);
    let is_noise = |index: usize| has_header && region.top(index).is_empty() && !applied.has_filter_on(index);

    // Those with roles come in the mapping's order, in which columns that share one are tried.
    let with_roles = applied
        .columns
        .iter()
        .map(|(index, _)| *index)
        .filter(|index| !is_across(*index) && applied.role(*index) != Role::Unused);
    let unused =
        region.columns_with(|index| roles[index].is_none_or(|column| column.role == Role::Unused) && !is_noise(index));
    let kept = Vec::from_iter(with_roles.chain(unused));
    let column = |index: &usize| {
        let column = roles[*index].unwrap_or(Role::Unused.into());
        KeptColumn {
            heading: heading_of(region, *index, has_header),
            role: column.role,
            // Times that were read without a unit are not asked about next week.
            unit: column.unit.or((column.role == Role::Usage).then_some(Unit::AsCapacity)),
            per: column.per,
        }
    };
    let position = |index: usize| kept.iter().position(|other| *other == index);

    let mut mapping = lasting_settings(said, applied);
    // A proposed filter is proposed afresh, since next week's lines may have other statuses.
    let chosen = applied.filters.iter().take(preview.chosen_filters);
    mapping.filters =
        chosen.filter_map(|filter| Some(Filter { column: position(filter.column)?, ..filter.clone() })).collect();
    mapping.apart = applied.apart.iter().filter_map(|index| position(*index)).collect();
    let across = region.columns_with(is_across);
    let has_names_across = applied.has_names_across() && has_header;
    Source {
        name: base_name(name).to_owned(),
        columns: kept.iter().map(column).collect(),
        across: across
            .iter()
            .filter(|_| has_names_across)
            .map(|index| region.written_heading(*index).to_owned())
            .collect(),
        has_periods_across: !across.is_empty() && !has_names_across,
        mapping,
        ..Source::default()
    }
}

/// What holds for next week's export too. The rest is found again, unless the user said it.
fn lasting_settings(said: &Mapping, applied: &Mapping) -> Mapping {
    let mut lasting = said.clone();
    lasting.contents = applied.contents;
    lasting.shape = applied.shape;
    lasting.has_header = applied.has_header;
    lasting.measure.clone_from(&applied.measure);
    lasting.across = applied.across;
    lasting.date_order = applied.date_order;
    lasting.notation = applied.notation;
    lasting.sales = applied.sales;
    lasting.margins = applied.margins.filter(|_| applied.has(Role::PRICE) || applied.has(Role::Revenue));
    lasting.several_machines = applied.several_machines;
    lasting.vendor = said.vendor.filter(|_| applied.has(Role::Vendor));
    if applied.contents.is_some_and(Contents::is_demand) {
        lasting.bucket = applied.bucket;
    }
    if !applied.has(Role::Across) {
        // Each column has its own by now.
        (lasting.lead_time_unit, lasting.run_time_unit) = (None, None);
    }
    lasting.setup_time_unit = applied.setup_time_unit.filter(|_| applied.has(Role::Across));
    (lasting.sheet, lasting.first_day, lasting.listed_column) = (None, None, None);
    (lasting.columns, lasting.named) = (Vec::new(), Vec::new());
    lasting
}

/// All that a scenario keeps of a table that was read into the preview's patch.
pub(crate) fn source_of(region: &Region, name: &str, said: &Mapping, preview: &Preview) -> Source {
    let mapping = &preview.mapping;
    let mut source = describe(region, name, said, preview);
    note_codes(region, mapping, |row| mapping.name_column().map_or("", |name| region.name(row, name)), &mut source);
    note_products(&preview.patch, &mut source);
    source
}

/// The other codes of a master's products or machines, and the units that they are bought in. `name` gives a row's name.
pub(crate) fn note_codes<'a>(
    region: &Region<'a>,
    mapping: &Mapping,
    name: impl Fn(usize) -> &'a str,
    source: &mut Source,
) {
    if !mapping.is_item_master() && mapping.contents != Some(Contents::Machines) {
        return;
    }
    // A description that has moved on would otherwise be forgotten, so codes include the column of names itself.
    for column in mapping.name_column().into_iter().chain(mapping.columns_of(Role::OtherCode)) {
        let codes = region.rows.iter().map(|row| (region.grid.text(*row, column), name(*row)));
        let differing = codes.filter(|(code, name)| !code.is_empty() && !name.is_empty() && code != name);
        let codes = BTreeMap::from_iter(differing.map(|(code, name)| (code.to_owned(), name.to_owned())));
        source.codes.extend((!codes.is_empty()).then(|| (region.title(column), codes)));
    }
    let units = bought_in_other_units(region, mapping).into_iter();
    source.purchase_units = units.map(|(row, unit)| (name(row).to_owned(), unit.to_owned())).collect();
}

/// Which products it lists, and its stock or orders of each.
fn note_products(patch: &Patch, source: &mut Source) {
    if source.lists_products() || matches!(source.contents(), Some(Contents::Bill | Contents::Routing)) {
        source.products = patch.products.iter().map(|entry| entry.name.clone()).collect();
    }
    let Some(figure) = source.snapshot() else { return };
    for entry in &patch.products {
        let Some((_, row)) = entry.cells.iter().find(|(held, _)| *held == figure) else { continue };
        let label = |period: usize| if figure == Figure::Stock { ON_HAND } else { &patch.periods[period] };
        let quantities =
            row.iter().enumerate().filter_map(|(period, text)| Some((label(period).to_owned(), text.parse().ok()?)));
        let quantities = BTreeMap::from_iter(quantities.filter(|(_, quantity): &(String, f64)| *quantity != 0.0));
        source.quantities.extend((!quantities.is_empty()).then(|| (entry.name.clone(), quantities)));
    }
}
