//! The figures of products and machines.

use crate::roles::{FigureColumn, claim_figures, value_columns};
use crate::table::{Region, Repeats, read_quantities};
use hedgeplan_editor::draft::{Entry, Figure};
use hedgeplan_editor::import::{Choices, Obstacle, Preview};

/// A column for each figure.
pub(super) fn read_figures(
    region: &Region,
    name: usize,
    figures: &[FigureColumn],
    entries: &mut [Entry],
    choices: &Choices,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let mut others = region.columns_with(|column| column != name);
    let (columns, claimed): (Vec<usize>, Vec<FigureColumn>) =
        claim_figures(region, &others, figures).into_iter().unzip();
    if claimed.is_empty() {
        let known: Vec<&str> = figures.iter().map(|own| own.names[0]).collect();
        let percents = region.columns_with(|column| region.profile(column).percents);
        let why = if percents.is_empty() {
            String::new()
        } else {
            format!(" ({} is in percent, not per unit)", region.listed(&percents))
        };
        return Err(Obstacle::new(format!(
            "no column was recognised{why}; head them with any of: {}",
            known.join(", ")
        )));
    }
    let as_what = |(column, own): (&usize, &FigureColumn)| {
        format!("\"{}\" as {}", region.title(*column), own.figure.title().to_lowercase())
    };
    preview.notices.push(format!("Read {}.", columns.iter().zip(&claimed).map(as_what).collect::<Vec<_>>().join(", ")));
    others.retain(|column| !columns.contains(column));
    if !others.is_empty() {
        preview.notices.push(format!("Columns left out: {}.", region.listed(&others)));
    }
    for (own, values) in claimed.iter().zip(read_quantities(region, &columns, Repeats::ForEachRow, choices, preview)?) {
        for (entry, value) in entries.iter_mut().zip(values) {
            entry.cells.extend(value.map(|value| (own.figure, vec![(own.write)(value)])));
        }
    }
    Ok(())
}

/// A column for each period.
pub(super) fn read_capacities(
    region: &Region,
    name: usize,
    entries: &mut [Entry],
    choices: &Choices,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let columns = value_columns(region, &[name], true, preview)?;
    let values = read_quantities(region, &columns, Repeats::ForEachRow, choices, preview)?;
    preview.patch.periods = columns.iter().map(|column| region.title(*column)).collect();
    for (k, entry) in entries.iter_mut().enumerate() {
        let row = values.iter().map(|values| values[k].map(|value| value.to_string()).unwrap_or_default());
        entry.cells.push((Figure::Capacity, row.collect()));
    }
    Ok(())
}
