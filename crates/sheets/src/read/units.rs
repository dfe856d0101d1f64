//! Quantities in other units than the one that their product's stock is kept in.

use crate::known::Known;
use crate::measures::{conversion, unit_named, without_unit};
use crate::table::Region;
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Mapping, Obstacle, OtherUnits, Preview, Question};
use hedgeplan_report::figures::{count, some_of};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// One line's product and unit.
pub(super) struct Measure<'a> {
    pub row: usize,
    pub product: &'a str,
    /// Empty if the line names none.
    pub unit: &'a str,
}

/// In the quantity's own cell, or else in the column of units.
pub(super) fn unit_of_line<'a>(region: &Region<'a>, row: usize, quantity: usize, units: Option<usize>) -> &'a str {
    let in_cell = Some(without_unit(region.grid.text(row, quantity)).1).filter(|unit| !["", "%"].contains(unit));
    in_cell.or(units.map(|column| region.grid.text(row, column))).unwrap_or("")
}

pub(super) struct Converted<'a> {
    /// By the grid's rows: the units of stock in one of the line's. `None` for a line that is to be left out.
    pub factors: Vec<Option<f64>>,
    /// The unit that was taken for each product that had none.
    pub assumed: Vec<(&'a str, &'a str)>,
}

/// A product with no unit yet goes by its first line's. `column` is only for messages.
pub(super) fn to_stock_units<'a>(
    region: &Region,
    column: usize,
    measures: impl Iterator<Item = Measure<'a>>,
    (mapping, known): (&Mapping, &Known),
    preview: &mut Preview,
) -> Result<Converted<'a>, Obstacle> {
    let mut converted = Converted { factors: vec![Some(1.0); region.grid.height()], assumed: Vec::new() };
    let mut firsts: FxHashMap<String, (&str, usize)> = FxHashMap::default();
    let mut factors: FxHashMap<(&str, &str), Option<f64>> = FxHashMap::default();
    let mut scaled = Vec::new();
    let mut foreign = Vec::new();
    for Measure { row, product, unit } in measures.filter(|measure| !measure.unit.is_empty()) {
        let stated = known.stock_unit(product);
        let (target, first_row) =
            stated.map_or_else(|| *firsts.entry(folded(product)).or_insert((unit, row)), |stated| (stated, row));
        converted.assumed.extend((stated.is_none() && first_row == row).then_some((product, unit)));
        let place =
            || format!("{}: \"{product}\" is counted by the {}", region.grid.place(row, column), unit_named(unit));
        match *factors.entry((product, unit)).or_insert_with(|| conversion(unit, target)) {
            Some(1.0) => {}
            Some(factor) => {
                converted.factors[row] = Some(factor);
                scaled.push((unit, target.to_owned()));
            }
            None if stated.is_some() => {
                let cause =
                    foreign.is_empty().then(|| format!("{}, but its stock by the {}", place(), unit_named(target)));
                foreign.push((row, cause));
            }
            None => {
                let earlier = format!("in row {} by the {}", region.grid.line(first_row) + 1, unit_named(target));
                return Err(Obstacle::new(format!("{}, but {earlier}; give it in the unit of its stock", place())));
            }
        }
    }

    if let Some((from, to)) = scaled.first() {
        preview.notices.push(format!(
            "Converted {} to the unit of stock, such as from {from} to {to}.",
            count(scaled.len(), "line")
        ));
    }
    let assumed = BTreeSet::from_iter(converted.assumed.iter().map(|(_, unit)| unit_named(unit)));
    if assumed.iter().any(|unit| unit != "piece") {
        let units = some_of(&Vec::from_iter(assumed));
        preview
            .notices
            .push(format!("Units ({units}) were not converted, so each must be the one that its stock is kept in."));
    }
    if let Some((_, Some(cause))) = foreign.first()
        && settle_foreign(cause, foreign.len(), (mapping, known), preview)? == OtherUnits::LeftOut
    {
        foreign.iter().for_each(|(row, _)| converted.factors[*row] = None);
    }
    Ok(converted)
}

/// What becomes of the `lines` whose unit cannot be converted. `cause` is about the first.
pub(super) fn settle_foreign(
    cause: &str,
    lines: usize,
    (mapping, known): (&Mapping, &Known),
    preview: &mut Preview,
) -> Result<OtherUnits, Obstacle> {
    let lines = count(lines, "such line");
    if mapping.other_units.is_none() && known.purpose.is_of_a_load {
        return Err(Obstacle::asking(
            Question::OtherUnits,
            format!("{cause}, and nothing says how they convert ({lines})"),
        ));
    }
    let choice = *preview.mapping.other_units.insert(mapping.other_units.unwrap_or(OtherUnits::Same));
    let outcome = if choice == OtherUnits::Same { "Took the two as the same in" } else { "Left out" };
    preview.notices.push(format!("Units differ at {cause}. {outcome} {lines}."));
    Ok(choice)
}
