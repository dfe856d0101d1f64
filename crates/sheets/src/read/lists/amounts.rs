//! A column of amounts that the rest of its table can do without.

use crate::faults::left_out;
use crate::measures::without_unit;
use crate::table::{Region, Repeats, read_quantities};
use hedgeplan_editor::numbers::{Notation, telltale};
use hedgeplan_import::{Mapping, Obstacle, Preview, Question};

/// By row, and none of them negative. A column that cannot be read is left out, and any question about it offered.
pub(super) fn read_amounts(
    region: &Region,
    column: usize,
    mapping: &Mapping,
    preview: &mut Preview,
) -> Vec<Option<f64>> {
    let mut read = |mapping: &Mapping| read_quantities(region, &[column], Repeats::ForEachRow, mapping, preview);
    let values = read(mapping).or_else(|obstacle| match notation_of_table(region) {
        Some(notation) if obstacle.question == Some(Question::Notation) => {
            let mut settled = mapping.clone();
            settled.notation = Some(notation);
            read(&settled)
        }
        _ => Err(obstacle),
    });
    let mut values = values.map(|values| values.concat()).unwrap_or_else(|Obstacle { cause, question, .. }| {
        preview.offers.extend(question.filter(|question| !preview.offers.contains(question)));
        preview.notices.push(format!("\"{}\" was left out: {cause}.", region.title(column)));
        vec![None; region.rows.len()]
    });
    let is_share = |k: usize| region.grid.text(region.rows[k], column).ends_with('%');
    leave_out_values(
        region,
        column,
        &mut values,
        |k, value| value < 0.0 || is_share(k),
        "is not an amount of 0 or more",
        preview,
    );
    values
}

/// `is_bad` is given each value's position among the region's rows, and the value.
pub(super) fn leave_out_values(
    region: &Region,
    column: usize,
    values: &mut [Option<f64>],
    is_bad: impl Fn(usize, f64) -> bool,
    cause: &str,
    preview: &mut Preview,
) {
    let bad = Vec::from_iter((0..values.len()).filter(|k| values[*k].is_some_and(|value| is_bad(*k, value))));
    bad.iter().for_each(|k| values[*k] = None);
    if let Some(row) = bad.first().map(|k| region.rows[*k]) {
        let first = format!("{}: \"{}\" {cause}", region.grid.place(row, column), region.grid.text(row, column));
        preview.notices.push(left_out(bad.len(), "value", &first));
    }
}

/// An ERP writes 0 where it has no rule. A blank cell says that, where a multiple of 0 would overrule whole units.
pub(super) fn cell_text(amount: f64) -> String {
    if amount == 0.0 { String::new() } else { amount.to_string() }
}

/// What the table's columns of numbers all show, if any does.
fn notation_of_table(region: &Region) -> Option<Notation> {
    let columns = region.columns_with(|column| region.profile(column).numbers && !region.heading(column).is_of_names());
    let cells = columns.iter().flat_map(|column| region.rows.iter().map(|row| region.grid.text(*row, *column)));
    let mut signs = cells.filter_map(|text| telltale(without_unit(text).0));
    signs.next().filter(|first| signs.all(|other| other == *first))
}
