//! Choosing lines by the values in a column.

use super::region::Region;
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Choices, Filter, Obstacle, Preview};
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

fn quoted<'a>(values: impl Iterator<Item = &'a str>) -> String {
    let one = |value: &str| if value.is_empty() { "blank".into() } else { format!("\"{value}\"") };
    some_of(&values.map(one).collect::<Vec<_>>())
}

/// Applies the chosen filters, and those `suggested` for columns that have no chosen one.
pub(crate) fn apply_filters(
    region: &mut Region,
    suggested: Vec<Filter>,
    choices: &Choices,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let is_open = |filter: &Filter| choices.filters.iter().all(|chosen| chosen.column != filter.column);
    let filters: Vec<Filter> = choices.filters.iter().cloned().chain(suggested.into_iter().filter(is_open)).collect();
    preview.found.listed_column = choices.listed_column.or(filters.first().map(|filter| filter.column));
    if let Some(column) = preview.found.listed_column {
        let values = values_of(region, column).into_iter().take(MOST_LISTED);
        preview.values = values.map(|(value, lines)| (value.to_owned(), lines)).collect();
    }
    preview.found.filters.clone_from(&filters);
    // Each is checked against the whole table, whatever the others leave out.
    let unwanted: Vec<Vec<&str>> = filters.iter().map(|filter| unwanted(region, filter)).collect::<Result<_, _>>()?;
    for (filter, unwanted) in filters.iter().zip(unwanted) {
        let set: FxHashSet<&str> = unwanted.iter().copied().collect();
        let left_out = region.take_rows(|region, row| set.contains(region.name(row, filter.column)));
        if !left_out.is_empty() {
            let (lines, title) = (count(left_out.len(), "line"), region.title(filter.column));
            preview.notices.push(format!("Left out {lines} where \"{title}\" is {}.", quoted(unwanted.into_iter())));
        }
    }
    if region.rows.is_empty() { Err(Obstacle::new("the filter leaves no lines")) } else { Ok(()) }
}

fn unwanted<'a>(region: &Region<'a>, filter: &Filter) -> Result<Vec<&'a str>, Obstacle> {
    let values: Vec<(&str, String)> =
        values_of(region, filter.column).into_iter().map(|own| (own.0, folded(own.0))).collect();
    let (named, present): (FxHashSet<String>, FxHashSet<&String>) =
        (filter.values.iter().map(|value| folded(value)).collect(), values.iter().map(|own| &own.1).collect());
    // A mistyped value would otherwise change nothing, and say nothing.
    if let Some(absent) = filter.values.iter().find(|value| !present.contains(&folded(value))) {
        let (title, values) = (region.title(filter.column), quoted(values.iter().map(|own| own.0)));
        return Err(Obstacle::new(format!("no line has \"{absent}\" under \"{title}\"; its values are {values}")));
    }
    Ok(values.iter().filter(|own| named.contains(&own.1) != filter.keeps).map(|own| own.0).collect())
}
