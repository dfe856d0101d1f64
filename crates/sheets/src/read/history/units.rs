//! A product sold in several units of measure, such as boxes and pieces, which must not be added up.

use super::demand::Products;
use crate::known::Known;
use crate::measures::{conversion, unit_named, without_unit};
use crate::read::units::settle_foreign;
use crate::table::{Region, Repeats, read_quantities};
use hedgeplan_editor::names::some_names;
use hedgeplan_import::{Mapping, Obstacle, OtherUnits, Preview, Role};
use hedgeplan_report::figures::count;

/// No product has more; a column with more holds something else.
const MOST_UNITS: usize = 16;

/// What becomes of the lines that have one product in one unit.
#[derive(Clone, Copy)]
enum Treatment {
    Scaled(f64),
    /// They go to this product of their own.
    Apart(usize),
}

/// Converts quantities by the file's factor, or from grams to kilograms and the like. Otherwise each of a product's
/// lesser units becomes a product of its own. `owners` has each line's product.
pub(super) fn settle_units(
    region: &Region,
    quantity: usize,
    (products, owners): (&mut Products, &mut [usize]),
    quantities: &mut [Option<f64>],
    (mapping, known): (&Mapping, &Known),
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    if let Some(column) = mapping.column(Role::Factor) {
        return convert(region, column, quantities, mapping, preview);
    }
    let grid = region.grid;
    let column = mapping.column(Role::UNIT);
    let written = |line: usize| match (column, grid.text(region.rows[line], quantity)) {
        (Some(column), _) => region.name(region.rows[line], column),
        (None, text) if text.ends_with(|c: char| c.is_ascii_digit()) || quantities[line].is_none() => "",
        (None, text) if grid.native_number(region.rows[line], quantity).is_some() => {
            text.split_once(' ').unwrap_or_default().1
        }
        (None, text) => without_unit(text).1,
    };
    let written = Vec::from_iter((0..owners.len()).map(written));
    // For each product: its units, and how many lines have each.
    let mut units: Vec<Vec<(&str, usize)>> = vec![Vec::new(); products.names.len()];
    for (unit, owner) in written.iter().zip(&*owners).filter(|(unit, _)| !unit.is_empty()) {
        match units[*owner].iter().position(|(known, _)| known == unit) {
            Some(position) => units[*owner][position].1 += 1,
            None if units[*owner].len() < MOST_UNITS => units[*owner].push((unit, 1)),
            None => {}
        }
    }

    let first_new = products.names.len();
    let mut foreign = Vec::new();
    let mut treatments: Vec<Vec<(&str, Treatment)>> = Vec::new();
    for (product, mut units) in units.into_iter().enumerate() {
        units.sort_by_key(|(_, lines)| std::cmp::Reverse(*lines));
        let name = products.names[product].clone();
        let stated = known.stock_unit(&name);
        let reachable = stated.filter(|stated| units.iter().any(|(unit, _)| conversion(unit, stated).is_some()));
        if let (Some(stated), None, Some((unit, lines))) = (stated, reachable, units.first()) {
            foreign.push((
                product,
                *lines,
                format!(
                    "\"{name}\", which is sold by the {}, but kept by the {}",
                    unit_named(unit),
                    unit_named(stated)
                ),
            ));
        }
        let mut treat = |unit: &str| match conversion(unit, reachable.unwrap_or(units[0].0)) {
            Some(factor) => Treatment::Scaled(factor),
            None => {
                let spelling = units
                    .iter()
                    .find(|(other, _)| unit_named(other) == unit_named(unit))
                    .map_or(unit, |(first, _)| first);
                Treatment::Apart(products.find(&format!("{name} ({spelling})")))
            }
        };
        treatments.push(units.iter().map(|(unit, _)| (*unit, treat(unit))).collect());
    }
    if let Some((.., cause)) = foreign.first()
        && settle_foreign(cause, foreign.iter().map(|(_, lines, _)| lines).sum(), (mapping, known), preview)?
            == OtherUnits::LeftOut
    {
        foreign.iter().for_each(|(product, ..)| {
            treatments[*product].iter_mut().for_each(|(_, treatment)| *treatment = Treatment::Scaled(0.0))
        });
    }

    let (mut scaled, mut moved) = (0, 0);
    for ((owner, quantity), unit) in owners.iter_mut().zip(quantities).zip(written) {
        match treatments[*owner].iter().find(|(treated, _)| *treated == unit).map(|(_, treatment)| *treatment) {
            Some(Treatment::Scaled(factor)) if factor != 1.0 => {
                *quantity = quantity.map(|quantity| quantity * factor);
                scaled += usize::from(factor != 0.0);
            }
            Some(Treatment::Apart(product)) => (*owner, moved) = (product, moved + 1),
            _ => {}
        }
    }
    preview
        .notices
        .extend((scaled > 0).then(|| format!("Converted {} to the product's usual unit.", count(scaled, "line"))));
    if moved > 0 {
        preview.notices.push(format!(
            "Some products come in several units of measure, and the file does not say how they convert. \
             So {} in a product's less usual units became: {}.",
            count(moved, "line"),
            some_names(&products.names[first_new..])
        ));
    }
    Ok(())
}

fn convert(
    region: &Region,
    column: usize,
    quantities: &mut [Option<f64>],
    mapping: &Mapping,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let factors = read_quantities(region, &[column], Repeats::ForEachRow, mapping, preview)?.remove(0);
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
