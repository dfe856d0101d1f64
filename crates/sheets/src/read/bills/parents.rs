//! Whose component each line is. It is settled before any line is left out, since the lines above tell.

use super::columns::BillColumns;
use crate::table::{Continuation, Region};
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Mapping, Obstacle, Preview, Role};
use hedgeplan_report::figures::count;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Default)]
pub(super) struct Parent<'a> {
    /// Empty if the file does not tell.
    pub name: &'a str,
    /// In an indented bill, the row that has the parent itself. A sub-assembly has one for each of its uses.
    pub row: Option<usize>,
    /// Whether the line only names a product, whose components follow.
    pub is_heading: bool,
}

/// By the grid's rows.
pub(super) fn find_parents<'a>(
    region: &mut Region<'a>,
    columns: &BillColumns,
    mapping: &Mapping,
    preview: &mut Preview,
) -> Result<Vec<Parent<'a>>, Obstacle> {
    let mut parents = vec![Parent::default(); region.grid.height()];
    if let Some(parent) = columns.parent {
        carry_parents(region, parent, columns, mapping, preview);
        region.rows.iter().for_each(|row| parents[*row].name = region.name(*row, parent));
        for pair in region.rows.windows(2) {
            let is_continued = parents[pair[0]].name == parents[pair[1]].name;
            let is_first = !region.grid.text(pair[0], parent).is_empty();
            parents[pair[0]].is_heading = is_first
                && is_continued
                && region.name(pair[0], columns.component).is_empty()
                && !has_own_quantity(region, pair, columns);
        }
    }
    if let Some(level) = columns.level {
        follow_levels(region, level, columns, &mut parents)?;
    }
    Ok(parents)
}

/// Among lines that each name their parent, one with a quantity has lost its component.
fn has_own_quantity(region: &Region, pair: &[usize], columns: &BillColumns) -> bool {
    let is_named = columns.parent.is_some_and(|parent| !region.grid.text(pair[1], parent).is_empty());
    is_named && !region.grid.text(pair[0], columns.quantity).is_empty()
}

/// A blank continues the parent above only in a file that does not repeat its parents. Otherwise it is a gap.
fn carry_parents(region: &mut Region, parent: usize, columns: &BillColumns, mapping: &Mapping, preview: &mut Preview) {
    let grid = region.grid;
    let versions = mapping.columns_of(Role::Version);
    // Two bills of one parent may differ only in which is active.
    let states = mapping.columns_of(Role::Status).into_iter().filter(|column| *column < columns.component);
    let of_a_bill = Vec::from_iter([parent].into_iter().chain(versions.iter().copied()).chain(states));
    let key = |row: usize| Vec::from_iter(of_a_bill.iter().map(|column| grid.text(row, *column)));
    let (mut first_lines, mut carried) = (Vec::from_iter(0..grid.height() as u32), 0);
    for pair in region.rows.windows(2) {
        if grid.text(pair[1], parent).is_empty() {
            first_lines[pair[1]] = first_lines[pair[0]];
            carried += 1;
        } else if key(pair[0]) == key(pair[1]) && !grid.is_merged_with_above(pair[1], parent) {
            return;
        }
    }
    if carried > 0 {
        let of_the_line = [Role::Level, Role::Quantity, Role::ExtendedQuantity, Role::Scrap, Role::ScrapFactor];
        let of_the_parent = |column: usize| {
            (column < columns.component && !of_the_line.contains(&mapping.role(column)))
                || column == parent
                || versions.contains(&column)
        };
        region.continuation = Continuation { first_lines, columns: region.columns_with(of_the_parent) };
        preview.notices.push(format!("The parent was carried down to {} that name none.", count(carried, "line")));
    }
}

/// `2`, `..2`, `**2`, or the second level of an outline, as in `1.3`. A spreadsheet makes `0.1` of `.1`.
fn depth(text: &str, is_outline: bool) -> Option<usize> {
    if is_outline {
        let parts = || text.trim_end_matches('.').split('.');
        return parts().all(|part| part.parse::<u32>().is_ok()).then(|| if text == "0" { 0 } else { parts().count() });
    }
    let text = text.strip_prefix("0.").or(text.strip_prefix("0,")).unwrap_or(text);
    let digits = text.trim_start_matches(|c: char| c.is_whitespace() || ".…*-_+>'L".contains(c));
    digits
        .split_once(['.', ','])
        .filter(|own| own.1.bytes().all(|byte| byte == b'0'))
        .map_or(digits, |own| own.0)
        .parse::<u8>()
        .ok()
        .map(usize::from)
}

/// A wrong level would hang the lines after it on the wrong parent, so it refuses the file.
fn follow_levels<'a>(
    region: &Region<'a>,
    level: usize,
    columns: &BillColumns,
    parents: &mut [Parent<'a>],
) -> Result<(), Obstacle> {
    let (grid, name) = (region.grid, |row: usize| region.name(row, columns.component));
    let rows: Vec<usize> = region.rows.iter().copied().filter(|row| !parents[*row].is_heading).collect();
    let is_nested = |row: &usize| {
        grid.text(*row, level)
            .split_once('.')
            .is_some_and(|(top, rest)| [top, rest].iter().all(|own| own.starts_with(|c| ('1'..='9').contains(&c))))
    };
    let is_outline = rows.iter().any(is_nested);
    let refusal = |row: usize, cause: &str| {
        Obstacle::new(format!(
            "{}: level \"{}\" {cause}, so its parent is not clear",
            grid.place(row, level),
            grid.text(row, level)
        ))
    };
    // The lines that the current one may hang under, each with its depth.
    let mut open: Vec<(usize, usize)> = Vec::new();
    let (mut above, mut fault, mut names_own_parents) = (Vec::new(), None, false);
    for &row in &rows {
        let Some(depth) = depth(grid.text(row, level), is_outline) else {
            // Above the first level, such as in a row of units, it misleads no other line.
            if !open.is_empty() {
                fault.get_or_insert_with(|| refusal(row, "is not a number"));
            }
            above.push(None);
            continue;
        };
        open.truncate(open.partition_point(|own| own.0 < depth));
        if open.last().is_some_and(|own| own.0 + 1 < depth) {
            fault.get_or_insert_with(|| refusal(row, "skips one"));
        }
        // A column of parents may have each line's own, or only the product at the top.
        if let Some(&(_, top)) = open.first().filter(|_| !parents[row].name.is_empty()) {
            let is_top = |other: &str| folded(other) == folded(parents[row].name);
            let names_the_top = is_top(parents[top].name) || (open.len() > 1 && is_top(name(top)));
            names_own_parents |= !names_the_top;
        }
        above.push(open.last().map(|own| own.1));
        open.push((depth, row));
    }
    if let Some(fault) = fault.filter(|_| !names_own_parents) {
        return Err(fault);
    }
    let mut last_row_of: FxHashMap<String, usize> = FxHashMap::default();
    for (k, &row) in rows.iter().enumerate() {
        let own = parents[row].name;
        let has_children = above.get(k + 1) == Some(&Some(row));
        parents[row] = match above[k] {
            None if own.is_empty() || folded(own) == folded(name(row)) => {
                // Where every line names its own parent, one with none is a product at the top, wherever its lines are.
                Parent { name: "", row: None, is_heading: has_children || names_own_parents }
            }
            _ if names_own_parents && !own.is_empty() => {
                Parent { row: last_row_of.get(&folded(own)).copied(), ..parents[row] }
            }
            Some(above) => Parent { name: name(above), row: Some(above), is_heading: false },
            None => parents[row],
        };
        last_row_of.insert(folded(name(row)), row);
    }
    Ok(())
}
