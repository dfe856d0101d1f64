//! Several lines for one parent and component: in two places of one bill, or in one bill that is listed twice.

use super::columns::BillColumns;
use super::parents::Parent;
use crate::read::versions::validity_columns;
use crate::table::Region;
use hedgeplan_editor::draft::Entry;
use hedgeplan_editor::names::folded;
use hedgeplan_editor::numbers::tidy;
use hedgeplan_import::{Mapping, Obstacle, Preview, Question, Role};
use hedgeplan_report::figures::count;
use rustc_hash::{FxHashMap, FxHashSet};

/// Two listings of a bill agree if they are within this share of each other, since exports round.
const EXPORTS_ROUND_BY: f64 = 0.01;

/// Lines that are alike in every cell are two uses of a component, unless they share a position too.
pub(super) fn leave_out_duplicates(region: &mut Region, parents: &[Parent], mapping: &Mapping, preview: &mut Preview) {
    let are_read = mapping.reads_duplicates.unwrap_or(!mapping.has(Role::Line));
    let mut seen = FxHashSet::default();
    let cells = |row: usize| Vec::from_iter(region.columns.iter().map(|column| region.name(row, *column)));
    let alike: Vec<usize> =
        region.rows.iter().copied().filter(|row| !seen.insert((parents[*row].row, cells(*row)))).collect();
    if alike.is_empty() {
        return;
    }
    preview.mapping.reads_duplicates = Some(are_read);
    if !are_read {
        preview.notices.push(format!(
            "Left out {}: {}.",
            count(alike.len(), "duplicate line"),
            region.listed_rows(&alike)
        ));
        region.rows.retain(|row| alike.binary_search(row).is_err());
    }
}

/// A component's lines within one listing of a bill.
struct Listing {
    first_row: usize,
    amount: f64,
}

/// An entry for each parent, in the file's order.
pub(super) fn gather(
    region: &Region,
    columns: &BillColumns,
    (parents, amounts): (&[Parent], &[f64]),
    mapping: &Mapping,
    preview: &mut Preview,
) -> Result<Vec<Entry>, Obstacle> {
    let (grid, validity) = (region.grid, validity_columns(mapping));
    let component = |row: usize| region.name(row, columns.component);
    let refusal = |row: usize, earlier: usize, cause: &str| {
        let (place, parent) = (grid.place(row, columns.component), parents[row].name);
        Obstacle::new(format!(
            "{place}: \"{parent}\" has \"{}\" in row {} too, {cause}",
            component(row),
            grid.line(earlier) + 1
        ))
    };
    let (mut listings, mut index, mut summed) = (Vec::<Listing>::new(), FxHashMap::default(), Vec::new());
    for &row in &region.rows {
        let k = *index
            .entry((folded(parents[row].name), folded(component(row)), parents[row].row))
            .or_insert(listings.len());
        let Some(listing) = listings.get_mut(k) else {
            listings.push(Listing { first_row: row, amount: amounts[row] });
            continue;
        };
        let differs = |column: usize| region.name(row, column) != region.name(listing.first_row, column);
        if validity.iter().copied().any(differs) && !mapping.column(Role::Line).is_some_and(differs) {
            let cause = refusal(row, listing.first_row, "for other dates, and it is not clear which holds").cause;
            return Err(Obstacle::asking(Question::FirstDay, cause));
        }
        listing.amount += amounts[row];
        summed.push(row);
    }
    if !summed.is_empty() {
        let (lines, rows) = (count(summed.len(), "line"), region.listed_rows(&summed));
        preview.notices.push(format!("Added {lines} to an earlier one for the same parent and component: {rows}."));
    }
    let (mut entries, mut entry_of, mut first_listings) =
        (Vec::<Entry>::new(), FxHashMap::default(), FxHashMap::default());
    for listing in &listings {
        let (row, name) = (listing.first_row, parents[listing.first_row].name);
        let k = *entry_of.entry(folded(name)).or_insert_with(|| {
            entries.push(Entry { name: name.into(), ..Entry::default() });
            entries.len() - 1
        });
        let first: &Listing = first_listings.entry((k, folded(component(row)))).or_insert(listing);
        if first.first_row == row {
            entries[k].components.push((component(row).into(), tidy(listing.amount).to_string()));
        } else if (listing.amount - first.amount).abs() > EXPORTS_ROUND_BY * first.amount {
            return Err(refusal(
                row,
                first.first_row,
                "in another quantity; quantities must be for one unit of the parent",
            ));
        }
    }
    Ok(entries)
}
