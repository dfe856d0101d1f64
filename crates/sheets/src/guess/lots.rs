//! The columns of a product's set-up cost, minimum lot and multiple.

use crate::measures::{unit_named, without_unit};
use crate::table::Region;
use crate::words::{Heading, LotHeading};
use hedgeplan_editor::draft::Figure;
use hedgeplan_import::{Preview, Role};

/// One column at most for each figure, and one for a fixed lot.
pub(super) fn propose_lots(region: &Region, candidates: &[usize], is_routing: bool, preview: &mut Preview) {
    use LotHeading::*;
    let first = |kinds: &[LotHeading]| {
        let is_of =
            |column: usize, kind| region.heading(column).about_lots() == Some(kind) && region.profile(column).numbers;
        kinds.iter().find_map(|kind| Some((candidates.iter().copied().find(|column| is_of(*column, *kind))?, *kind)))
    };
    let has_maximum = region.headed(|heading| heading.has_any(&["max", "maximum"]) && !heading.is_of_lots()).is_some();
    let least: &[LotHeading] = if has_maximum { &[Minimum] } else { &[Minimum, BareMinimum] };
    let mut claims = Vec::from_iter([least, &[Multiple, Pack, Pallet], &[Fixed]].into_iter().filter_map(first));
    // Beside real rules, or in a routing, a bare "Lot size" is what costs or times were worked out for.
    if claims.is_empty() && !is_routing {
        claims.extend(first(&[BareSize]));
    }
    for (column, kind) in first(&[SetupCost]).into_iter().chain(claims) {
        let role = match kind {
            SetupCost => Role::Field(Figure::SetupCost),
            Minimum | BareMinimum => Role::Field(Figure::MinLot),
            Multiple | Pallet => Role::Field(Figure::LotMultiple),
            Pack => Role::Pack,
            _ => Role::FixedLot,
        };
        let title = region.title(column);
        // Nothing says how many units there are on a pallet, and a pack in grams says what is in one unit.
        match counted_in(region.heading(column)).filter(|_| kind != SetupCost) {
            Some(unit) if unit == "pallet" || kind == Pack => {
                preview.notices.push(format!("\"{title}\" does not count units of stock."));
            }
            unit => {
                let notice =
                    |unit| format!("\"{title}\" was not converted, so stock must be counted by the {unit} too.");
                preview.notices.extend(unit.map(notice));
                preview.mapping.offer(role, [column]);
            }
        }
    }
}

/// Any unit but pieces that the heading names.
fn counted_in(heading: &Heading) -> Option<String> {
    let in_brackets =
        heading.text.split_once(['(', '[']).map(|(_, rest)| format!("1 {}", rest.trim_end_matches([')', ']'])));
    let unit = match &in_brackets {
        Some(text) => without_unit(text).1,
        None => heading.words().find(|word| ["cases", "pallets"].contains(word))?,
    };
    Some(unit_named(unit)).filter(|unit| !["", "piece"].contains(&unit.as_str()))
}
