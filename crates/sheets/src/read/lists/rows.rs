//! What all tables of master data share: an entry for each row that has a name.

use crate::faults::{Fault, left_out};
use crate::table::{Continuation, Region, Repeats, apply_filters, read_quantities};
use crate::words::{is_total, means_missing};
use hedgeplan_core::scenario::fields::{Range, Shape};
use hedgeplan_editor::draft::{Entry, Figure};
use hedgeplan_editor::names::folded;
use hedgeplan_editor::numbers::percent_text;
use hedgeplan_import::{Mapping, Obstacle, Preview, Role};
use std::collections::HashMap;

/// Leaves the rows that pass the filters and have a name in each of these columns. A blank in `continued` repeats the name above.
pub(super) fn keep_named(
    region: &mut Region,
    names: &[usize],
    continued: Option<usize>,
    mapping: &Mapping,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let grid = region.grid;
    let is_bare_list = region.rows.iter().all(|row| grid.filled(*row).nth(1).is_none());
    region.rows.retain(|row| {
        let has_second_name = names.get(1).is_some_and(|column| !grid.text(*row, *column).is_empty());
        !is_total(grid.text(*row, names[0])) && (has_second_name || is_bare_list || grid.filled(*row).nth(1).is_some())
    });
    if let Some(column) = continued {
        let mut first_lines: Vec<u32> = (0..grid.height() as u32).collect();
        for pair in region.rows.windows(2).filter(|pair| grid.text(pair[1], column).is_empty()) {
            first_lines[pair[1]] = first_lines[pair[0]];
        }
        region.continuation = Continuation { first_lines, columns: vec![column] };
    }
    if region.rows.is_empty() {
        return Err(Obstacle::new("no row has both a name and a figure"));
    }
    apply_filters(region, mapping, preview);
    region.require_rows()?;
    for &column in names {
        let cause = |row| format!("{}: the name is missing", grid.place(row, column));
        region.leave_out(Fault::Blank, |region, row| region.name(row, column).is_empty(), cause, preview)?;
    }
    Ok(())
}

pub(super) fn entries_named(region: &Region, name: usize) -> Vec<Entry> {
    region.rows.iter().map(|row| Entry { name: region.name(*row, name).into(), ..Entry::default() }).collect()
}

pub(super) fn put_numbers(entries: &mut [Entry], figure: Figure, values: impl IntoIterator<Item = Option<f64>>) {
    // 95 and 0.95 are both 95%.
    let text = |value: f64| match figure.shape() {
        Some(Shape::Share) if value > 1.0 => format!("{value}%"),
        Some(Shape::Share) => percent_text(value),
        _ => value.to_string(),
    };
    for (entry, value) in entries.iter_mut().zip(values) {
        entry.cells.extend(value.map(|value| (figure, vec![text(value)])));
    }
}

/// The fields that need no other column, but for those that are read `apart`.
pub(super) fn read_plain_fields(
    region: &Region,
    apart: &[Figure],
    entries: &mut [Entry],
    mapping: &Mapping,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let fields = mapping.columns.iter().filter_map(|(index, column)| match column.role {
        Role::Field(figure) if !apart.contains(&figure) => Some((*index, figure)),
        _ => None,
    });
    let (labels, numbers): (Vec<_>, Vec<_>) = fields.partition(|(_, figure)| figure.shape() == Some(Shape::Text));
    let columns = Vec::from_iter(numbers.iter().map(|(column, _)| *column));
    for ((_, figure), values) in
        numbers.into_iter().zip(read_quantities(region, &columns, Repeats::ForEachRow, mapping, preview)?)
    {
        put_numbers(entries, figure, values);
    }
    for (column, figure) in labels {
        for (entry, text) in entries.iter_mut().zip(read_texts(region, column, figure, preview)) {
            entry.cells.extend(text.map(|text| (figure, vec![text])));
        }
    }
    Ok(())
}

/// By row. Those that are too long are left out.
fn read_texts(region: &Region, column: usize, figure: Figure, preview: &mut Preview) -> Vec<Option<String>> {
    let longest = match figure.definition().map(|definition| definition.range) {
        Some(Range::Characters(longest)) => longest,
        _ => usize::MAX,
    };
    let text = |row: usize| region.name(row, column);
    let is_too_long = |row: usize| text(row).chars().count() > longest;
    let too_long = Vec::from_iter(region.rows.iter().copied().filter(|row| is_too_long(*row)));
    if let Some(&row) = too_long.first() {
        let cause = format!("{}: it has more than {longest} characters", region.grid.place(row, column));
        preview.notices.push(left_out(too_long.len(), "value", &cause));
    }
    region
        .rows
        .iter()
        .map(|&row| (!means_missing(text(row)) && !is_too_long(row)).then(|| text(row).to_owned()))
        .collect()
}

/// A column for each period.
pub(super) fn read_by_period(
    region: &Region,
    figure: Figure,
    entries: &mut [Entry],
    mapping: &Mapping,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let columns = mapping.columns_of(Role::Across);
    let values = read_quantities(region, &columns, Repeats::ForEachRow, mapping, preview)?;
    preview.patch.periods = columns.iter().map(|column| region.title(*column)).collect();
    for (k, entry) in entries.iter_mut().enumerate() {
        let row = values.iter().map(|values| values[k].map(|value| value.to_string()).unwrap_or_default());
        entry.cells.push((figure, row.collect()));
    }
    Ok(())
}

/// There is an entry for each row. Labels may differ, and so may stock, which is summed.
pub(super) fn refuse_contradictions(region: &Region, name: usize, entries: &[Entry]) -> Result<(), Obstacle> {
    let figures = |entry: &Entry| {
        let numbers = entry.cells.iter().filter(|(figure, _)| figure.holds_numbers() && *figure != Figure::Stock);
        let times = entry.usage.iter().chain(&entry.setup_times).map(|(_, time)| time).chain(&entry.common_setup_time);
        (Vec::from_iter(numbers.cloned()), Vec::from_iter(times.cloned()))
    };
    let mut seen = HashMap::new();
    for (entry, row) in entries.iter().zip(&region.rows) {
        let machine = entry.usage.first().or(entry.setup_times.first()).map(|(machine, _)| folded(machine));
        if seen.insert((folded(&entry.name), machine), entry).is_some_and(|earlier| figures(earlier) != figures(entry))
        {
            return Err(Obstacle::new(format!(
                "{}: \"{}\" comes again with other figures; give it one row, with any periods across, or filter the rows",
                region.grid.place(*row, name),
                entry.name
            )));
        }
    }
    Ok(())
}
