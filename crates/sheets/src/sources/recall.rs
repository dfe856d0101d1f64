//! Knowing a table by its headings, whatever its file is called and in whatever order its columns come.

use super::names::heading_of;
use crate::grid::Grid;
use crate::guess::period_columns;
use crate::known::Known;
use crate::mapped::contents_of;
use crate::table::Region;
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Contents, Filter, Mapping, Obstacle, Preview, Question, Role, Source, base_name};
use hedgeplan_report::figures::some_of;
use rustc_hash::FxHashSet;

/// A table that has this share of a source's headings, and the source this share of the table's, may be that source.
const MOSTLY: f64 = 0.6;

/// How a table's columns compare with a source's.
struct Comparison {
    /// For each of the source's columns, the table's.
    places: Vec<Option<usize>>,
    /// Headings that only the table has, and only the source.
    added: Vec<String>,
    missing: Vec<String>,
}

/// The position of the source that the table is a fresh export of, and that source's mapping for it. The obstacle asks
/// which of several it is, or about columns that have changed. Saying what the table holds settles either.
pub(crate) fn recall(
    grid: &Grid,
    name: &str,
    said: &Mapping,
    known: &Known,
) -> Result<Option<(usize, Mapping)>, Obstacle> {
    let sources = &known.sources.tables;
    let is_named_alike = |index: &usize| folded(&sources[*index].name) == folded(base_name(name));
    let mut regions: Vec<(Option<usize>, Option<Region>)> = Vec::new();
    let mut comparisons = Vec::new();
    for (index, source) in sources
        .iter()
        .enumerate()
        .filter(|(_, source)| said.contents.is_none_or(|said| source.contents() == Some(said)))
    {
        let first_row = said.first_row.or(source.mapping.first_row);
        if regions.iter().all(|(row, _)| *row != first_row) {
            let mut start = Mapping::default();
            start.first_row = first_row;
            regions.push((first_row, Region::find(grid, &start, &mut Preview::default()).ok()));
        }
        let region = regions.iter().find(|(row, _)| *row == first_row).and_then(|(_, region)| region.as_ref());
        // Letters say nothing of what a table is.
        let may_be_it = source.mapping.has_header != Some(false) || is_named_alike(&index);
        comparisons
            .extend(region.filter(|_| may_be_it).and_then(|region| Some((index, compare(region, source, known)?))));
    }

    let is_same = |comparison: &Comparison| comparison.added.is_empty() && comparison.missing.is_empty();
    let seems = || contents_of(grid, said, known);
    let (mut same, mut changed): (Vec<_>, Vec<_>) =
        comparisons.into_iter().partition(|(_, comparison)| is_same(comparison));
    // A forecast and a history may have the very same layout.
    same.retain(|(index, _)| {
        let source = &sources[*index];
        is_named_alike(index)
            || !source.runs_across()
            || source.contents() != Some(Contents::History)
            || seems() != Some(Contents::Forecast)
    });
    if same.len() > 1 {
        let shared = Vec::from_iter(same.iter().map(|(index, _)| sources[*index].words_shared_with(name)));
        let closest =
            Vec::from_iter((0..same.len()).filter(|position| Some(&shared[*position]) == shared.iter().max()));
        let by_name =
            same.iter().position(|(index, _)| is_named_alike(index)).or((closest.len() == 1).then(|| closest[0]));
        // It may be any one warehouse's or all of them, so it is asked what it replaces, as a new table is.
        let holds_the_same = |(index, _): &(usize, _)| sources[*index].contents() == sources[same[0].0].contents();
        if by_name.is_none() && same.iter().all(holds_the_same) {
            return Ok(None);
        }
        let by_contents = || {
            seems().and_then(|contents| same.iter().position(|(index, _)| sources[*index].contents() == Some(contents)))
        };
        let Some(position) = by_name.or_else(by_contents) else {
            let names = Vec::from_iter(same.iter().map(|(index, _)| sources[*index].name.clone()));
            return Err(Obstacle::asking(
                Question::Contents,
                format!("it has the headings of each of {}", some_of(&names)),
            ));
        };
        same = vec![same.swap_remove(position)];
    }
    if let Some((index, comparison)) = same.pop() {
        return Ok(Some((index, mapping_for(&sources[index], &comparison))));
    }

    changed.retain(|(index, comparison)| is_named_alike(index) || is_mostly_alike(comparison));
    let closest = changed
        .into_iter()
        .min_by_key(|(index, comparison)| (!is_named_alike(index), comparison.added.len() + comparison.missing.len()));
    match closest {
        Some((index, comparison)) if said.contents.is_some() => {
            Ok(Some((index, mapping_for(&sources[index], &comparison))))
        }
        Some((index, comparison)) => Err(ask_about_change(&sources[index], &comparison)),
        None => Ok(None),
    }
}

/// `None` if one has periods or products across and the other has not.
fn compare(region: &Region, source: &Source, known: &Known) -> Option<Comparison> {
    let has_header = source.mapping.has_header != Some(false);
    let mut left =
        Vec::from_iter(region.columns.iter().map(|column| (*column, folded(&heading_of(region, *column, has_header)))));
    let mut take = |heading: &str| {
        let heading = folded(heading);
        Some(left.remove(left.iter().position(|(_, other)| *other == heading)?).0)
    };
    let places = Vec::from_iter(source.columns.iter().map(|column| take(&column.heading)));
    // Beside periods, a column such as "Total 2026" comes and goes.
    let is_missed = |role: Role| role != Role::Unused || !source.runs_across();
    let missing =
        source.columns.iter().zip(&places).filter(|(column, place)| place.is_none() && is_missed(column.role));
    let missing = missing.map(|(column, _)| column.heading.clone()).collect();
    if !source.runs_across() {
        let added = left
            .iter()
            .filter(|(_, heading)| !heading.is_empty())
            .map(|(column, _)| heading_of(region, *column, has_header));
        return Some(Comparison { places, added: added.collect(), missing });
    }
    let columns = Vec::from_iter(left.iter().map(|(column, _)| *column));
    let is_alike = match source.has_periods_across {
        true => !has_header || !region.measures.is_empty() || !period_columns(region, &columns).is_empty(),
        false => {
            let before: FxHashSet<String> = source.across.iter().map(|heading| folded(heading)).collect();
            let is_known = |heading: &String| {
                before.contains(heading)
                    || (source.contents() != Some(Contents::Routing) && known.products.has_name(heading))
            };
            2 * left.iter().filter(|(_, heading)| is_known(heading)).count() >= left.len().max(1)
        }
    };
    is_alike.then_some(Comparison { places, added: Vec::new(), missing })
}

fn is_mostly_alike(comparison: &Comparison) -> bool {
    let shared = comparison.places.iter().flatten().count();
    let most = comparison.places.len().max(shared + comparison.added.len());
    shared > 1 && shared as f64 >= MOSTLY * most as f64
}

fn ask_about_change(source: &Source, comparison: &Comparison) -> Obstacle {
    let listed = |what: &str, headings: &[String]| {
        (!headings.is_empty()).then(|| {
            format!("{what} {}", some_of(&Vec::from_iter(headings.iter().map(|heading| format!("\"{heading}\"")))))
        })
    };
    let changes = Vec::from_iter(
        listed("no longer has", &comparison.missing).into_iter().chain(listed("now has", &comparison.added)),
    );
    let kind = source.contents().map_or("", Contents::title).to_lowercase();
    let cause =
        format!("it looks like {} ({kind}), but its columns have changed: it {}", source.name, changes.join(", and "));
    Obstacle::asking(Question::Changed(source.contents().unwrap_or(Contents::Products)), cause)
}

fn mapping_for(source: &Source, comparison: &Comparison) -> Mapping {
    let place = |kept: usize| comparison.places.get(kept).copied().flatten();
    let mut mapping = source.mapping.clone();
    mapping.columns =
        source.columns.iter().enumerate().filter_map(|(kept, column)| Some((place(kept)?, column.column()))).collect();
    // A column that was passed over for one that has gone is judged afresh.
    mapping.columns.retain(|(_, column)| comparison.missing.is_empty() || column.role != Role::Unused);
    mapping.apart = source.mapping.apart.iter().filter_map(|kept| place(*kept)).collect();
    let filter = |filter: &Filter| Some(Filter { column: place(filter.column)?, ..filter.clone() });
    mapping.filters = source.mapping.filters.iter().filter_map(filter).collect();
    mapping
}
