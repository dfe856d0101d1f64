//! Choosing lines by the values in a column.

use super::region::Region;
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Filter, Mapping, Obstacle, Preview};
use hedgeplan_report::figures::{count, some_of};
use rustc_hash::{FxHashMap, FxHashSet};

/// More values than this are not ticked off by hand.
const MOST_LISTED: usize = 200;

/// A column's values with their numbers of lines, the most common first.
pub(crate) fn values_of<'a>(region: &Region<'a>, column: usize) -> Vec<(&'a str, usize)> {
    let mut lines: FxHashMap<&str, usize> = FxHashMap::default();
    region.rows.iter().for_each(|row| *lines.entry(region.name(*row, column)).or_default() += 1);
    let mut values: Vec<_> = lines.into_iter().collect();
    values.sort_unstable_by_key(|(value, lines)| (std::cmp::Reverse(*lines), *value));
    values
}

pub(crate) fn quoted<'a>(values: impl Iterator<Item = &'a str>) -> String {
    let one = |value: &str| if value.is_empty() { "blank".into() } else { format!("\"{value}\"") };
    some_of(&values.map(one).collect::<Vec<_>>())
}

fn lets_through(filter: &Filter, value: &str) -> bool {
    let value = folded(value);
    filter.values.iter().any(|named| folded(named) == value) == filter.keeps
}

impl Region<'_> {
    pub fn passes(&self, row: usize, filter: &Filter) -> bool {
        lets_through(filter, self.name(row, filter.column))
    }

    /// Once the filters have been applied.
    pub fn require_rows(&self) -> Result<(), Obstacle> {
        if self.rows.is_empty() { Err(Obstacle::new("the filter leaves no lines")) } else { Ok(()) }
    }
}

pub(crate) fn apply_filters(region: &mut Region, mapping: &Mapping, preview: &mut Preview) {
    preview.mapping.listed_column = mapping.listed_column.or(mapping.filters.first().map(|filter| filter.column));
    if let Some(column) = preview.mapping.listed_column {
        let values = values_of(region, column).into_iter().take(MOST_LISTED);
        preview.values = values.map(|(value, lines)| (value.to_owned(), lines)).collect();
    }
    for filter in &mapping.filters {
        let values = values_of(region, filter.column).into_iter().map(|(value, _)| value);
        let unwanted = Vec::from_iter(values.filter(|value| !lets_through(filter, value)));
        let set: FxHashSet<&str> = unwanted.iter().copied().collect();
        let left_out = region.take_rows(|region, row| set.contains(region.name(row, filter.column)));
        if !left_out.is_empty() {
            let lines = count(left_out.len(), "line");
            let title = region.title(filter.column);
            preview.notices.push(format!("Left out {lines} where \"{title}\" is {}.", quoted(unwanted.into_iter())));
        }
    }
}
