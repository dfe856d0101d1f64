//! The columns of a bill of materials.

use super::bill_names::Names;
use super::lines::propose_unit_beside;
use super::scores::{best, doubt, free_columns};
use super::times::propose_unit;
use super::value_columns::period_columns;
use super::versions::propose_versions;
use crate::known::Known;
use crate::table::{Region, is_headed_in_percent};
use crate::vocabulary::bills::{
    MAYBE_SUBSTITUTE, NOT_TAKEN, PHANTOM, PLANT, SHARE_OF_USE, SUBSTITUTE, SUBSTITUTE_GROUP,
};
use crate::vocabulary::columns::{DATE, KIND, MACHINE, PROPERTY, QUANTITY};
use crate::vocabulary::supply::*;
use crate::words::{means_no, means_phantom, means_yes};
use hedgeplan_editor::numbers::parse_written;
use hedgeplan_import::{Column, Mapping, Obstacle, Preview, Question, Role, Unit};

pub(super) fn propose(region: &mut Region, known: &Known, preview: &mut Preview) -> Result<(), Obstacle> {
    let has_header = region.has_joined_header || region.grid.count_numbers(region.rows[0]) == 0;
    region.take_header(preview.mapping.has_header.unwrap_or(has_header), preview)?;
    let mapping = &mut preview.mapping;
    mapping.offer(Role::Level, level_column(region));
    propose_substitutes(region, mapping);
    let component = propose_names(region, known, mapping)?;
    propose_quantities(region, component, mapping)?;

    propose_versions(region, mapping);
    let plant = region.headed(|heading| heading.is_one_of(PLANT)).filter(|column| mapping.at(*column).is_none());
    plant.into_iter().for_each(|plant| mapping.set(plant, Role::Version));
    let is_position = |column: &usize| region.heading(*column).is_line_number() && region.profile(*column).numbers;
    mapping.offer(Role::Line, free_columns(region, mapping).into_iter().find(is_position));
    let says_phantom = |column: &usize| {
        let is_a_type = region.heading(*column).has_any(KIND) || region.heading(*column).has_any(&["procurement"]);
        region.heading(*column).has_any(PHANTOM)
            || (is_a_type && region.rows.iter().any(|row| means_phantom(region.name(*row, *column))))
    };
    let may_say_so = [free_columns(region, mapping), mapping.columns_of(Role::Status)].concat();
    if let Some(column) = may_say_so.into_iter().find(says_phantom).filter(|_| !mapping.has(Role::Phantom)) {
        mapping.set(column, Role::Phantom);
    }
    Ok(())
}

fn propose_substitutes(region: &Region, mapping: &mut Mapping) {
    mapping.offer(Role::ShareOfUse, region.headed(|heading| heading.has_any(SHARE_OF_USE)));
    mapping.offer(Role::SubstituteGroup, region.headed(|heading| heading.has_any(SUBSTITUTE_GROUP)));
    let marks_substitutes = |column: &usize| {
        let heading = region.heading(*column);
        // A bare 1 is more likely the number of an alternative bill.
        let is_flag = |row: usize| {
            let text = region.grid.text(row, *column);
            (means_yes(text) || means_no(text)) && !region.grid.is_number(row, *column)
        };
        heading.has_any(SUBSTITUTE)
            || (MAYBE_SUBSTITUTE.contains(&heading.plain()) && region.profile(*column).holds(is_flag))
    };
    mapping.offer(Role::Substitute, free_columns(region, mapping).into_iter().find(marks_substitutes));
}

/// Returns the component's column. An indented bill needs none for the parent.
fn propose_names(region: &Region, known: &Known, mapping: &mut Mapping) -> Result<usize, Obstacle> {
    let names = Names::new(region, mapping, known);
    let is_indented = mapping.has(Role::Level);
    let [parent, component] = names.by_headings(is_indented);
    let [parent, component] = match (parent, component, is_indented, &names.columns[..]) {
        // No heading is known, so the order decides.
        (None, None, false, &[first, second]) => [Some(first), Some(second)],
        (Some(one), None, false, &[other]) if one != other => [parent, Some(other)],
        (None, Some(one), false, &[other]) if one != other => [Some(other), component],
        _ => [parent, component],
    };
    let others = Vec::from_iter(names.columns.iter().copied().filter(|column| Some(*column) != parent));
    mapping.offer(Role::Product, parent);
    mapping.offer(Role::Component, component);
    if parent.is_none() && !is_indented {
        return Err(doubt(region, &others, Question::Column(Role::Product), "parent"));
    }
    component.ok_or_else(|| doubt(region, &others, Question::Column(Role::Component), "component"))
}

fn propose_quantities(region: &Region, component: usize, mapping: &mut Mapping) -> Result<(), Obstacle> {
    let figures =
        Vec::from_iter(free_columns(region, mapping).into_iter().filter(|column| region.profile(*column).numbers));
    let is_scrap = |column: &usize| {
        let heading = region.heading(*column);
        heading.has_any(SCRAP) && !heading.names(QUANTITY) && !heading.has_any(&["cost", "assembly"])
    };
    if !mapping.has(Role::Scrap) && !mapping.has(Role::ScrapFactor) {
        figures.iter().copied().filter(is_scrap).for_each(|column| mapping.set(column, scrap_column(region, column)));
    }
    propose_unit(region, Role::Scrap, None, |heading| heading.text.contains('%').then_some(Unit::Percent), mapping);
    let is_base = |column: &usize| {
        region.heading(*column).has_any(BASE_QUANTITY) || region.heading(*column).is_one_of(&["batch size", "per"])
    };
    let named_base = figures.iter().copied().find(is_base);
    let rest = Vec::from_iter(
        figures.into_iter().filter(|column| mapping.at(*column).is_none() && Some(*column) != named_base),
    );
    let said = mapping.column(Role::Quantity).or(mapping.column(Role::ExtendedQuantity));
    let quantity = said.map_or_else(|| quantity_column(region, &rest), Ok)?;
    let heading = region.heading(quantity);
    let is_extended = mapping.has(Role::Level) && (heading.has_any(EXTENDED) || mapping.has(Role::ExtendedQuantity));
    mapping.set(
        quantity,
        Column {
            role: if is_extended { Role::ExtendedQuantity } else { Role::Quantity },
            unit: is_headed_in_percent(region, quantity).then_some(Unit::Percent),
            per: heading.per_count(),
        },
    );

    // Odoo and ERPNext have the parent's bare quantity before the component, and the line's own after it.
    let is_parents = |column: &usize| {
        let is_bare =
            region.heading(*column).is_one_of(QUANTITY) || region.heading(*column).is_one_of(&["product qty"]);
        *column < component && component < quantity && is_bare
    };
    let base = named_base.or(rest.into_iter().find(is_parents));
    mapping.offer(Role::Base, base.filter(|_| !heading.in_full().has_any(PER_UNIT)));
    if !mapping.has(Role::Base) && heading.in_full().has_any(&["per batch", "per lot"]) {
        let cause = format!("\"{}\" needs the size of a batch beside it", region.title(quantity));
        return Err(Obstacle::asking(Question::Column(Role::Base), cause));
    }
    propose_unit_beside(region, quantity, mapping);
    Ok(())
}

/// Under a bare "Scrap", a column that reaches 1 is in percent, since nobody plans to scrap everything.
fn scrap_column(region: &Region, column: usize) -> Column {
    let written =
        |row: &usize| region.grid.native_number(*row, column).or_else(|| parse_written(region.grid.text(*row, column)));
    let given = Vec::from_iter(region.rows.iter().filter_map(written).filter(|value| *value != 0.0));
    let heading = region.heading(column);
    let is_headed_so = is_headed_in_percent(region, column) || heading.has_any(&["ausch"]);
    if heading.has_any(&["factor"]) && !is_headed_so && given.iter().all(|value| (1.0..2.0).contains(value)) {
        return Role::ScrapFactor.into();
    }
    let is_in_percent = is_headed_so || given.iter().any(|value| *value >= 1.0);
    // A column of zeros tells nothing, so next week's is judged afresh.
    let unit = if is_in_percent { Some(Unit::Percent) } else { (!given.is_empty()).then_some(Unit::Share) };
    Column { unit, ..Role::Scrap.into() }
}

/// Whether the headings are plainly those of a bill. Sales may have parent and child items too, but also dates.
pub(super) fn is_bill(region: &Region, mapping: &Mapping, known: &Known) -> bool {
    let is_of_sales = |own: usize| {
        let heading = region.heading(own);
        (region.profile(own).dates || heading.is_one_of(DATE)) && !heading.has_any(VALIDITY)
    };
    let quantities = region.columns_with(|own| region.profile(own).numbers && sureness(region, own).is_some());
    if quantities.is_empty() || period_columns(region, &region.columns).len() > 1 {
        return false;
    }
    let is_per_parent = quantities.iter().any(|own| region.heading(*own).has_any(&QUANTITY_PER[..2]));
    let has_level = level_column(region).is_some();
    let [parent, component] = Names::new(region, mapping, known).by_headings(has_level);
    let says_component = component.is_some_and(|column| region.heading(column).names_component());
    let has_machines = region.headed(|heading| heading.is_one_of(MACHINE) && !heading.has_any(&["line"])).is_some();
    // One that lacks a column is still no history.
    let is_plainly_one =
        says_component && quantities.iter().any(|own| region.heading(*own).is_one_of(&QUANTITY_PER[..2]));
    let has_links = component.is_some() && (parent.is_some() || has_level);
    let is_undated = (says_component && is_per_parent) || region.columns_with(is_of_sales).is_empty();
    is_plainly_one || (has_links && is_undated && (says_component || is_per_parent || !has_machines))
}

/// "BOM level", but not "Stock level".
fn level_column(region: &Region) -> Option<usize> {
    let others = ["bom", "explosion", "structure", "no", "number"];
    region.columns.iter().copied().find(|own| {
        let heading = region.heading(*own);
        heading.has_any(LEVEL)
            && heading.words().all(|word| LEVEL.contains(&word) || others.contains(&word))
            && region.profile(*own).holds(|row| region.grid.text(row, *own).ends_with(|c: char| c.is_ascii_digit()))
    })
}

/// How surely a column holds what a parent takes, from the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sureness {
    Percentage,
    Extended,
    Quantity,
    OfTheComponent,
    PerParent,
}

fn sureness(region: &Region, column: usize) -> Option<Sureness> {
    let heading = region.heading(column);
    let is_quantity = heading.names(QUANTITY) || heading.has_any(&["amount", "komponentenmenge", "dosage"]);
    let is_percentage = is_headed_in_percent(region, column) && heading.words().all(|word| word.starts_with("percent"));
    let signs = [
        (is_quantity && heading.has_any(EXTENDED), Sureness::Extended),
        (heading.has_any(QUANTITY_PER) && !heading.has_any(&["bom"]), Sureness::PerParent),
        (is_quantity && (heading.names_component() || heading.has_any(&["line", "lines"])), Sureness::OfTheComponent),
        (is_quantity, Sureness::Quantity),
        (is_percentage, Sureness::Percentage),
    ];
    let is_other = heading.has_any(NOT_TAKEN) || heading.has_any(SCRAP) || heading.is_never_sold();
    signs.into_iter().find(|sign| sign.0 && !is_other).map(|sign| sign.1)
}

fn quantity_column(region: &Region, figures: &[usize]) -> Result<usize, Obstacle> {
    // Beside a quantity, an amount is money.
    let score = |own: usize| Some((!region.heading(own).has_any(&["amount"]), sureness(region, own)?));
    match (&best(figures, score)[..], figures) {
        (&[only], _) => Ok(only),
        ([], &[only]) if !region.heading(only).has_any(PROPERTY) && !region.heading(only).is_of_lots() => Ok(only),
        _ => Err(doubt(region, figures, Question::Column(Role::Quantity), "quantity")),
    }
}
