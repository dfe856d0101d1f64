//! A product sold in several units of measure, such as boxes and pieces, which must not be added up.

use super::demand::Products;
use crate::lines::Roles;
use crate::measures::{unit_named, without_unit};
use crate::table::{Region, Repeats, read_quantities};
use hedgeplan_editor::names::some_names;
use hedgeplan_import::{Choices, Obstacle, Preview};
use hedgeplan_report::figures::count;

/// Converts quantities where the file gives a factor. Otherwise each of a product's lesser units becomes a product of
/// its own. `owners` has each line's product.
pub(super) fn settle_units(
    region: &Region,
    roles: Roles,
    (products, owners): (&mut Products, &mut [usize]),
    quantities: &mut [Option<f64>],
    choices: &Choices,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let (others, grid) = (roles.others(region), region.grid);
    if region.heading(roles.quantity).is_base_quantity() {
        return Ok(());
    }
    let is_factor = |column: &usize| region.heading(*column).is_conversion_factor() && region.profile(*column).numbers;
    if let Some(column) = others.iter().copied().find(is_factor).filter(|_| choices.quantity_column.is_none()) {
        return convert(region, column, quantities, choices, preview);
    }
    let are_units = |column: &usize| region.heading(*column).is_of_units() && region.profile(*column).is_text();
    let column =
        others.iter().copied().filter(are_units).min_by_key(|own| region.heading(*own).has_any(&["stock", "base"]));
    let written = |line: usize| match (column, grid.text(region.rows[line], roles.quantity)) {
        (Some(column), _) => region.name(region.rows[line], column),
        (None, text) if text.ends_with(|c: char| c.is_ascii_digit()) || quantities[line].is_none() => "",
        (None, text) if grid.native_number(region.rows[line], roles.quantity).is_some() => {
            text.split_once(' ').unwrap_or_default().1
        }
        (None, text) => without_unit(text).1,
    };
    // For each product: its units as written, as named, and how many lines have each.
    let mut units: Vec<Vec<(&str, String, usize)>> = vec![Vec::new(); products.names.len()];
    for (line, owner) in owners.iter().enumerate().filter(|(line, _)| !written(*line).is_empty()) {
        match units[*owner].iter().position(|unit| unit.0 == written(line)) {
            Some(known) => units[*owner][known].2 += 1,
            None if units[*owner].len() < MOST_UNITS => {
                units[*owner].push((written(line), unit_named(written(line)), 1))
            }
            None => {}
        }
    }
    units.iter_mut().for_each(|own| own.sort_by_key(|unit| std::cmp::Reverse(unit.2)));
    let (known, mut moved) = (products.names.len(), 0);
    for (line, owner) in owners.iter_mut().enumerate() {
        let own = &units[*owner];
        if let Some(unit) = own.iter().find(|unit| unit.0 == written(line) && unit.1 != own[0].1) {
            let spelling = own.iter().find(|other| other.1 == unit.1).map_or(unit.0, |first| first.0);
            *owner = products.find(&format!("{} ({spelling})", products.names[*owner]));
            moved += 1;
        }
    }
    if moved > 0 {
        preview.notices.push(format!(
            "Some products come in several units of measure, and the file does not say how they convert. \
             So {} in a product's less usual units became: {}.",
            count(moved, "line"),
            some_names(&products.names[known..])
        ));
    }
    Ok(())
}

/// No product has more; a column with more holds something else.
const MOST_UNITS: usize = 16;

fn convert(
    region: &Region,
    column: usize,
    quantities: &mut [Option<f64>],
    choices: &Choices,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let factors = read_quantities(region, &[column], Repeats::ForEachRow, choices, preview)?.remove(0);
    let mut converted = 0;
    for (quantity, factor) in quantities.iter_mut().zip(factors) {
        if let (Some(quantity), Some(factor)) = (quantity, factor.filter(|factor| *factor > 0.0 && *factor != 1.0)) {
            *quantity *= factor;
            converted += 1;
        }
    }
    let notice =
        || format!("Converted {} in other units of measure by \"{}\".", count(converted, "line"), region.title(column));
    preview.notices.extend((converted > 0).then(notice));
    Ok(())
}
