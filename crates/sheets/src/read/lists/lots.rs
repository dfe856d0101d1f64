//! A product's set-up cost, minimum lot and multiple, from a product table or from the lines of a routing.

use super::amounts::{cell_text, leave_out_values, read_amounts};
use crate::measures::{unit_named, without_unit};
use crate::table::Region;
use crate::vocabulary::units::PACKS;
use hedgeplan_editor::draft::{Entry, Figure};
use hedgeplan_editor::names::folded;
use hedgeplan_editor::numbers::tidy;
use hedgeplan_import::{Mapping, Preview, Role};
use hedgeplan_report::figures::some_of;
use rustc_hash::FxHashMap;

const FIGURES: [Figure; 3] = [Figure::SetupCost, Figure::MinLot, Figure::LotMultiple];

/// For one row, each of [`FIGURES`].
type Amounts = [Option<f64>; 3];

/// There is an entry for each row, and `factors` has its units of stock in one of the row's own.
pub(super) fn read_lots(
    region: &Region,
    factors: &[f64],
    entries: &mut [Entry],
    mapping: &Mapping,
    preview: &mut Preview,
) {
    for ((entry, [cost, least, multiple]), factor) in
        entries.iter_mut().zip(read_rows(region, mapping, preview)).zip(factors)
    {
        let scaled = |size: Option<f64>| size.map(|size| tidy(size * factor));
        write(entry, [cost, scaled(least), scaled(multiple)]);
    }
}

/// As [`read_lots`], where a product has several lines. They must agree, though some may be blank or 0.
pub(super) fn read_lots_of_lines(
    region: &Region,
    name: usize,
    entries: &mut [Entry],
    mapping: &Mapping,
    preview: &mut Preview,
) {
    let mut lines: FxHashMap<String, Vec<Amounts>> = FxHashMap::default();
    for (row, amounts) in region.rows.iter().zip(read_rows(region, mapping, preview)) {
        lines.entry(folded(region.name(*row, name))).or_default().push(amounts);
    }
    let mut disputed = Vec::new();
    for entry in entries {
        let Some(lines) = lines.remove(&folded(&entry.name)) else { continue };
        let agreed = |k: usize| {
            let amounts = || lines.iter().filter_map(|line| line[k]);
            let largest = amounts().reduce(f64::max)?;
            let is_agreed = amounts().all(|amount| amount == 0.0 || amount == largest);
            disputed
                .extend((!is_agreed).then(|| format!("the {} of {}", FIGURES[k].title().to_lowercase(), entry.name)));
            is_agreed.then_some(largest)
        };
        let amounts = std::array::from_fn(agreed);
        write(entry, amounts);
    }
    if !disputed.is_empty() {
        preview
            .notices
            .push(format!("Left out, as a product has only one and its lines differ: {}.", some_of(&disputed)));
    }
}

fn write(entry: &mut Entry, amounts: Amounts) {
    entry.cells.extend(
        FIGURES.into_iter().zip(amounts).filter_map(|(figure, amount)| Some((figure, vec![cell_text(amount?)]))),
    );
}

fn read_rows(region: &Region, mapping: &Mapping, preview: &mut Preview) -> Vec<Amounts> {
    let mut rows = vec![[None; 3]; region.rows.len()];
    // A later one overrules.
    let [cost, least, multiple] = FIGURES.map(Role::Field);
    for role in [cost, least, Role::Pack, multiple, Role::FixedLot] {
        let Some(column) = mapping.column(role) else { continue };
        let mut values = read_amounts(region, column, mapping, preview);
        if role != cost {
            keep_to_units_of_stock(region, column, &mut values, mapping, preview);
        }
        for ([cost, least, multiple], value) in
            rows.iter_mut().zip(values).filter_map(|(amounts, value)| Some((amounts, value?)))
        {
            match role {
                Role::Field(Figure::SetupCost) => *cost = Some(value),
                Role::Field(Figure::MinLot) => *least = Some(value),
                // A period may have several fixed lots.
                Role::FixedLot if value > 0.0 => {
                    (*least, *multiple) = (Some(value.max(least.unwrap_or(0.0))), Some(value))
                }
                Role::FixedLot => {}
                _ => *multiple = Some(value),
            }
        }
    }
    rows
}

/// Nothing says how many units there are on a pallet, and a pack of "500 g" says what is in one unit.
fn keep_to_units_of_stock(
    region: &Region,
    column: usize,
    values: &mut [Option<f64>],
    mapping: &Mapping,
    preview: &mut Preview,
) {
    let grid = region.grid;
    let is_of_packs = mapping.role(column) == Role::Pack;
    let unit = |k: usize| {
        Some(unit_named(without_unit(grid.text(region.rows[k], column)).1))
            .filter(|unit| !["", "piece"].contains(&unit.as_str()))
    };
    let is_foreign = |k: usize, _| unit(k).is_some_and(|unit| unit == "pallet" || is_of_packs);
    leave_out_values(region, column, values, is_foreign, "does not count units of stock", preview);
    if let Some(units) = mapping.column(Role::UNIT).filter(|_| is_of_packs) {
        let is_a_pack = |k: usize, _| PACKS.contains(&unit_named(grid.text(region.rows[k], units)).as_str());
        leave_out_values(region, column, values, is_a_pack, "is the contents of one unit of stock", preview);
    }
    if let Some(unit) = (0..values.len()).filter(|k| values[*k].is_some()).find_map(unit) {
        let title = region.title(column);
        preview.notices.push(format!("\"{title}\" was not converted, so stock must be counted by the {unit} too."));
    }
}
