//! From a table of parents and components to an entry for each parent.

use super::amounts::read_amounts;
use super::columns::BillColumns;
use super::parents::{Parent, find_parents};
use super::repeats::{gather, leave_out_duplicates};
use super::substitutes::leave_out_substitutes;
use crate::known::Known;
use crate::read::units::{Measure, to_stock_units, unit_of_line};
use crate::read::versions::{keep_current, keep_first_versions};
use crate::table::{Region, apply_filters};
use crate::words::{is_total, means_phantom, means_yes};
use hedgeplan_core::scenario::limits::LONGEST_UNIT;
use hedgeplan_editor::draft::{Entry, Figure};
use hedgeplan_editor::names::{folded, some_names};
use hedgeplan_import::{Mapping, Obstacle, Preview, Role};
use rustc_hash::FxHashSet;

pub(crate) fn read_bill(
    region: &mut Region,
    mapping: &Mapping,
    known: &Known,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let columns = BillColumns::of(mapping)?;
    leave_out_totals(region, &columns, preview);
    let parents = find_parents(region, &columns, mapping, preview)?;
    apply_filters(region, mapping, preview);
    region.require_rows()?;
    let same = Vec::from_iter(
        [columns.component].into_iter().chain(mapping.column(Role::Line)).chain(mapping.columns_of(Role::Version)),
    );
    keep_current(region, |row| parents[row].name, &same, (mapping, known.purpose), preview)?;
    if columns.level.is_none() {
        keep_first_versions(region, |row| parents[row].name, mapping, preview);
    }
    leave_out_substitutes(region, &parents, mapping, preview);

    let mut amounts = read_amounts(region, &columns, &parents, mapping, preview)?;
    let measure = |&row: &usize| Measure {
        row,
        product: region.name(row, columns.component),
        unit: unit_of_line(region, row, columns.quantity, mapping.column(Role::UNIT)),
    };
    let converted =
        to_stock_units(region, columns.quantity, region.rows.iter().map(measure), (mapping, known), preview)?;
    amounts.iter_mut().zip(&converted.factors).for_each(|(amount, factor)| *amount *= factor.unwrap_or(0.0));
    region.rows.retain(|row| amounts[*row] > 0.0);
    if region.rows.is_empty() {
        return Err(Obstacle::new("no line has a parent, a component and a quantity"));
    }
    leave_out_duplicates(region, &parents, mapping, preview);

    let mut entries = gather(region, &columns, (&parents, &amounts), mapping, preview)?;
    mark_phantoms(region, &columns, &parents, &mut entries, mapping, preview);
    preview.patch.products = entries;
    let units = converted.assumed.into_iter().filter(|(_, unit)| unit.chars().count() <= LONGEST_UNIT);
    preview.patch.units = units.map(|(product, unit)| (product.to_owned(), unit.to_owned())).collect();
    Ok(())
}

/// A phantom is only a name for its components, and takes no machine, time or cost. Its mark is on the line that uses it,
/// or on its own bill.
fn mark_phantoms(
    region: &Region,
    columns: &BillColumns,
    parents: &[Parent],
    entries: &mut [Entry],
    mapping: &Mapping,
    preview: &mut Preview,
) {
    let Some(column) = mapping.column(Role::Phantom) else { return };
    let with_bills: FxHashSet<String> = entries.iter().map(|entry| folded(&entry.name)).collect();
    let is_marked = |row: &&usize| means_yes(region.name(**row, column)) || means_phantom(region.name(**row, column));
    let phantom = |row: &usize| {
        let is_of_the_line = column > columns.component || columns.parent.is_none();
        let component = Some(folded(region.name(*row, columns.component)))
            .filter(|name| is_of_the_line && with_bills.contains(name));
        component.unwrap_or_else(|| folded(parents[*row].name))
    };
    let phantoms: FxHashSet<String> = region.rows.iter().filter(is_marked).map(phantom).collect();
    let mut names = Vec::new();
    for entry in entries.iter_mut().filter(|entry| phantoms.contains(&folded(&entry.name))) {
        entry.cells.extend([(Figure::UnitCost, vec!["0".to_owned()]), (Figure::LeadTime, Vec::new())]);
        names.push(entry.name.clone());
    }
    if !names.is_empty() {
        preview.notices.push(format!("Phantoms are made of their components, on no machine: {}.", some_names(&names)));
    }
}

fn leave_out_totals(region: &mut Region, columns: &BillColumns, preview: &mut Preview) {
    let (grid, last) = (region.grid, region.rows[region.rows.len() - 1]);
    let left_out = region.take_rows(|_, row| {
        let [parent, component, level] = [columns.parent, Some(columns.component), columns.level]
            .map(|own| own.map_or("", |own| grid.text(row, own)));
        // A parent alone on its line heads the lines below it, unless there are none.
        let is_note = grid.filled(row).nth(1).is_none() && component.is_empty() && (parent.is_empty() || row == last);
        is_note
            || is_total(component)
            || (component.is_empty()
                && (is_total(parent) || is_total(level) || (parent.is_empty() && level.is_empty())))
    });
    if !left_out.is_empty() {
        preview.notices.push(format!("Left out as totals or notes: {}.", region.listed_rows(&left_out)));
    }
}
