//! Columns of text that only label a product or a machine.

use crate::faults::left_out;
use crate::roles::label_headed;
use crate::table::Region;
use crate::words::means_missing;
use hedgeplan_core::scenario::fields::Range;
use hedgeplan_editor::draft::{Entry, Figure};
use hedgeplan_import::Preview;

/// For each label, the first column of text that has its heading.
pub(super) fn label_columns(region: &Region, name: usize, are_machines: bool) -> Vec<(usize, Figure)> {
    let mut claims: Vec<(usize, Figure)> = Vec::new();
    for column in region.columns_with(|column| column != name && region.profile(column).is_text()) {
        let is_new = |figure: &Figure| claims.iter().all(|(_, earlier)| earlier != figure);
        claims.extend(label_headed(region.heading(column), are_machines).filter(is_new).map(|figure| (column, figure)));
    }
    claims
}

/// Returns the claims that gave any value.
pub(super) fn read_labels(
    region: &Region,
    claims: Vec<(usize, Figure)>,
    entries: &mut [Entry],
    preview: &mut Preview,
) -> Vec<(usize, Figure)> {
    let mut read = Vec::new();
    for (column, figure) in claims {
        let texts = read_texts(region, column, figure, preview);
        read.extend(texts.iter().any(Option::is_some).then_some((column, figure)));
        for (entry, text) in entries.iter_mut().zip(texts) {
            entry.cells.extend(text.map(|text| (figure, vec![text])));
        }
    }
    read
}

/// By row. Those that are too long are left out.
fn read_texts(region: &Region, column: usize, figure: Figure, preview: &mut Preview) -> Vec<Option<String>> {
    let longest = match figure.definition().map(|definition| definition.range) {
        Some(Range::Characters(longest)) => longest,
        _ => usize::MAX,
    };
    let text = |row: usize| region.grid.text(row, column);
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
