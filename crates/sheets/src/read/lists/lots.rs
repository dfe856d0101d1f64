//! A product's set-up cost, minimum lot and multiple, from a product table or from the lines of a routing.

use super::amounts::{cell_text, leave_out_values, read_amounts};
use crate::measures::{unit_named, without_unit};
use crate::table::Region;
use crate::words::LotHeading;
use hedgeplan_editor::draft::{Entry, Figure};
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Choices, Preview};
use hedgeplan_report::figures::some_of;
use rustc_hash::FxHashMap;

const PACKS: [&str; 8] = ["case", "cs", "box", "bx", "carton", "ctn", "pack", "pk"];
const FIGURES: [Figure; 3] = [Figure::SetupCost, Figure::MinLot, Figure::LotMultiple];

/// For one row, each of [`FIGURES`].
type Amounts = [Option<f64>; 3];

/// One column at most for each figure, and one for a fixed lot.
pub(super) fn claim_lots(region: &Region, candidates: &[usize], is_routing: bool) -> Vec<(usize, LotHeading)> {
    use LotHeading::*;
    let first = |kinds: &[LotHeading]| {
        let is_of = |own: usize, kind| region.heading(own).about_lots() == Some(kind) && region.profile(own).numbers;
        kinds.iter().find_map(|kind| Some((candidates.iter().copied().find(|own| is_of(*own, *kind))?, *kind)))
    };
    let has_maximum = region.headed(|own| own.has_any(&["max", "maximum"]) && !own.is_of_lots()).is_some();
    let least: &[LotHeading] = if has_maximum { &[Minimum] } else { &[Minimum, BareMinimum] };
    let mut claims = Vec::from_iter([least, &[Multiple, Pack, Pallet], &[Fixed]].into_iter().filter_map(first));
    // Beside real rules, or in a routing, a bare "Lot size" is what costs or times were worked out for.
    if claims.is_empty() && !is_routing {
        claims.extend(first(&[BareSize]));
    }
    first(&[SetupCost]).into_iter().chain(claims).collect()
}

/// Returns the claims that gave any value, each with what it was read as. There is an entry for each row.
pub(super) fn read_lots(
    region: &Region,
    claims: &[(usize, LotHeading)],
    entries: &mut [Entry],
    choices: &Choices,
    preview: &mut Preview,
) -> Vec<(usize, &'static str)> {
    let (rows, read) = read_rows(region, claims, choices, preview);
    entries.iter_mut().zip(rows).for_each(|(entry, amounts)| write(entry, amounts));
    read
}

/// As [`read_lots`], where a product has several lines. They must agree, though some may be blank or 0.
pub(super) fn read_lots_of_lines(
    region: &Region,
    name: usize,
    claims: &[(usize, LotHeading)],
    entries: &mut [Entry],
    choices: &Choices,
    preview: &mut Preview,
) -> Vec<(usize, &'static str)> {
    let (rows, read) = read_rows(region, claims, choices, preview);
    let mut lines: FxHashMap<String, Vec<Amounts>> = FxHashMap::default();
    for (row, amounts) in region.rows.iter().zip(rows).filter(|_| !read.is_empty()) {
        lines.entry(folded(region.name(*row, name))).or_default().push(amounts);
    }
    let mut disputed = Vec::new();
    for entry in entries {
        let Some(lines) = lines.remove(&folded(&entry.name)) else { continue };
        let agreed = |k: usize| {
            let amounts = || lines.iter().filter_map(|line| line[k]);
            let largest = amounts().reduce(f64::max)?;
            let is_agreed = amounts().all(|own| own == 0.0 || own == largest);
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
    read
}

fn write(entry: &mut Entry, amounts: Amounts) {
    entry
        .cells
        .extend(FIGURES.into_iter().zip(amounts).filter_map(|(figure, own)| Some((figure, vec![cell_text(own?)]))));
}

fn read_rows(
    region: &Region,
    claims: &[(usize, LotHeading)],
    choices: &Choices,
    preview: &mut Preview,
) -> (Vec<Amounts>, Vec<(usize, &'static str)>) {
    let (mut rows, mut read) = (vec![[None; 3]; region.rows.len()], Vec::new());
    for &(column, kind) in claims {
        let mut values = read_amounts(region, column, choices, preview);
        if kind != LotHeading::SetupCost {
            keep_to_units_of_stock(region, column, kind, &mut values, preview);
        }
        read.extend(values.iter().any(Option::is_some).then(|| (column, meaning(kind))));
        for ([cost, least, multiple], value) in rows.iter_mut().zip(values).filter_map(|own| Some((own.0, own.1?))) {
            match kind {
                LotHeading::SetupCost => *cost = Some(value),
                LotHeading::Minimum | LotHeading::BareMinimum => *least = Some(value),
                LotHeading::Multiple | LotHeading::Pack | LotHeading::Pallet => *multiple = Some(value),
                // A fixed lot is claimed last. A period may have several of them.
                _ if value > 0.0 => (*least, *multiple) = (Some(value.max(least.unwrap_or(0.0))), Some(value)),
                _ => {}
            }
        }
    }
    (rows, read)
}

fn meaning(kind: LotHeading) -> &'static str {
    match kind {
        LotHeading::SetupCost => "set-up cost",
        LotHeading::Minimum | LotHeading::BareMinimum => "minimum lot",
        LotHeading::Multiple | LotHeading::Pack | LotHeading::Pallet => "what each lot is a multiple of",
        _ => "a fixed lot, of which a period may have several",
    }
}

/// Nothing says how many units there are on a pallet, and a pack of "500 g" says what is in one unit.
fn keep_to_units_of_stock(
    region: &Region,
    column: usize,
    kind: LotHeading,
    values: &mut [Option<f64>],
    preview: &mut Preview,
) {
    let (heading, grid) = (region.heading(column), region.grid);
    let in_brackets =
        heading.text.split_once(['(', '[']).map(|(_, rest)| format!("1 {}", rest.trim_end_matches([')', ']'])));
    let headed = match &in_brackets {
        Some(text) => without_unit(text).1,
        None => heading.words().find(|word| ["cases", "pallets"].contains(word)).unwrap_or(""),
    };
    let unit = |k: usize| {
        let own = without_unit(grid.text(region.rows[k], column)).1;
        Some(unit_named(if own.is_empty() { headed } else { own }))
            .filter(|unit| !["", "piece"].contains(&unit.as_str()))
    };
    let is_foreign = |k: usize, _| unit(k).is_some_and(|unit| unit == "pallet" || kind == LotHeading::Pack);
    leave_out_values(region, column, values, is_foreign, "does not count units of stock", preview);
    if let Some(units) = region.headed(|own| own.is_of_units()).filter(|_| kind == LotHeading::Pack) {
        let is_a_pack = |k: usize, _| PACKS.contains(&unit_named(grid.text(region.rows[k], units)).as_str());
        leave_out_values(region, column, values, is_a_pack, "is the contents of one unit of stock", preview);
    }
    if let Some(unit) = (0..values.len()).filter(|k| values[*k].is_some()).find_map(unit) {
        let title = region.title(column);
        preview.notices.push(format!("\"{title}\" was not converted, so stock must be counted by the {unit} too."));
    }
}
