//! The figures of products and machines.

use super::labels::{label_columns, read_labels};
use super::lots::{claim_lots, read_lots};
use super::overtime::{claim_overtime, is_of_overtime, read_overtime};
use super::setup_times::{read_setup_times, setup_time_column};
use super::sourcing::{claim_sourcing, read_sourcing};
use super::unit_costs::PRICE_UNIT;
use crate::details::{Details, Owners};
use crate::roles::{FigureColumn, MACHINE_FIGURES, PRODUCT_FIGURES, claim_figures, value_columns};
use crate::table::{Region, Repeats, read_quantities};
use hedgeplan_core::scenario::fields::Place;
use hedgeplan_editor::draft::{Column, Entry, Figure, MACHINE_COLUMNS, PRODUCT_COLUMNS};
use hedgeplan_import::{Choices, Contents, Obstacle, Preview, Purpose, Question};

/// A column for each figure.
pub(super) fn read_figures(
    region: &Region,
    name: usize,
    contents: Contents,
    entries: &mut [Entry],
    choices: &Choices,
    purpose: &Purpose,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let are_machines = contents == Contents::Machines;
    let figures = if are_machines { &MACHINE_FIGURES } else { &PRODUCT_FIGURES };
    let of_lots = region.columns_with(|column| column != name && region.heading(column).is_of_lots());
    let labels = label_columns(region, name, are_machines);
    let usual = region.columns_with(|column| {
        let is_label = labels.iter().any(|(label, _)| *label == column);
        column != name && !is_label && !is_of_overtime(region.heading(column)) && !of_lots.contains(&column)
    });
    let (columns, claimed): (Vec<usize>, Vec<FigureColumn>) =
        claim_figures(region, &usual, figures).into_iter().unzip();
    let mut others = region.columns_with(|column| column != name && !columns.contains(&column));
    let free = Vec::from_iter(others.iter().copied().filter(|column| !of_lots.contains(column)));
    let further = if are_machines { claim_overtime(region, &free) } else { claim_sourcing(region, &free) };
    let lots = if are_machines { Vec::new() } else { claim_lots(region, &of_lots, false) };
    let setups = setup_time_column(region, &of_lots);
    let is_any_recognised = !(claimed.is_empty() && further.is_empty() && lots.is_empty() && setups.is_none());
    let first_notice = preview.notices.len();
    for (claim, values) in claimed.iter().zip(read_quantities(region, &columns, Repeats::ForEachRow, choices, preview)?)
    {
        for (entry, value) in entries.iter_mut().zip(values) {
            entry.cells.extend(value.map(|value| (claim.figure, vec![(claim.write)(value)])));
        }
    }
    let mut lots = read_lots(region, &lots, entries, choices, preview);
    lots.extend(setups.and_then(|column| read_common_setups(region, column, are_machines, entries, choices, preview)));
    let mut further = match are_machines {
        true => read_overtime(region, further, entries, choices, preview)?,
        false => read_sourcing(region, further, entries, choices, purpose, preview)?,
    };
    let details =
        if are_machines { Details::default() } else { read_details(region, &free, entries, choices, preview)? };
    further.extend(read_labels(region, labels, entries, preview));
    if !is_any_recognised && details.columns.is_empty() && further.is_empty() {
        return Err(nothing_recognised(region, are_machines, preview));
    }
    let has_costs = further.iter().any(|(_, figure)| *figure == Figure::UnitCost);
    others.retain(|column| {
        further.iter().all(|(taken, _)| taken != column)
            && !details.columns.contains(column)
            && lots.iter().all(|(taken, _)| taken != column)
            && !(has_costs && region.heading(*column).is_one_of(PRICE_UNIT))
    });
    let read: Vec<String> = (columns.into_iter().zip(claimed.iter().map(|claim| claim.figure)).chain(further))
        .map(|(column, figure)| (column, figure.title()))
        .chain(lots)
        .map(|(column, what)| format!("\"{}\" as {}", region.title(column), what.to_lowercase()))
        .collect();
    if read.is_empty() && details.columns.is_empty() {
        let why = preview.notices.split_off(first_notice).join(" ");
        let cause = format!("no figure could be taken from it. {why}").trim_end_matches(['.', ' ']).to_owned();
        return Err(match preview.found.reads_costs_of_made {
            Some(false) => Obstacle::asking(Question::CostsOfMade, cause),
            _ => preview.offers.first().map_or(Obstacle::new(&cause), |question| Obstacle::asking(*question, &cause)),
        });
    }
    let left_out = (!others.is_empty()).then(|| format!("Columns left out: {}.", region.listed(&others)));
    let read = (!read.is_empty()).then(|| format!("Read {}.", read.join(", ")));
    preview.notices.splice(first_notice..first_notice, read.into_iter().chain(left_out));
    Ok(())
}

/// Once the entries have their other figures.
fn read_details(
    region: &Region,
    free: &[usize],
    entries: &mut [Entry],
    choices: &Choices,
    preview: &mut Preview,
) -> Result<Details, Obstacle> {
    let names = Vec::from_iter(entries.iter().map(|entry| entry.name.clone()));
    let by_row = Vec::from_iter((0..entries.len()).map(Some));
    let details =
        Details::read(region, free, (Owners { by_row: &by_row, names: &names }, None), entries, choices, preview)?;
    details.add_to(entries);
    Ok(details)
}

/// Returns the column and what it was read as, if it gave any value. A 0 leaves the times that a routing gave.
fn read_common_setups(
    region: &Region,
    column: usize,
    are_machines: bool,
    entries: &mut [Entry],
    choices: &Choices,
    preview: &mut Preview,
) -> Option<(usize, &'static str)> {
    let times = read_setup_times(region, &[column], region.heading(column), None, choices, preview).concat();
    for (entry, time) in entries.iter_mut().zip(times) {
        entry.common_setup_time = time.filter(|time| *time > 0.0).map(|time| time.to_string());
    }
    let what = match are_machines {
        true => "the set-up time of each product that a machine makes",
        false => "the set-up time on each of a product's machines",
    };
    entries.iter().any(|entry| entry.common_setup_time.is_some()).then_some((column, what))
}

fn titles_in_grid<Spec>(columns: &[Column<Spec>]) -> Vec<String> {
    let in_grid = columns.iter().filter(|column| column.definition.place != Place::Apart);
    in_grid.map(|column| column.definition.title.to_lowercase()).collect()
}

fn nothing_recognised(region: &Region, are_machines: bool, preview: &Preview) -> Obstacle {
    let mut known = match are_machines {
        true => titles_in_grid(&MACHINE_COLUMNS),
        false => [vec!["forecast".into(), "sd".into(), "cv".into()], titles_in_grid(&PRODUCT_COLUMNS)].concat(),
    };
    known.push("set-up time".into());
    let percents = region.columns_with(|column| region.profile(column).percents);
    let why = if percents.is_empty() {
        String::new()
    } else {
        format!(" ({} is in percent, not per unit)", region.listed(&percents))
    };
    let cause = format!("no column was recognised{why}; head them with any of: {}", known.join(", "));
    match &preview.prices {
        Some(prices) => {
            Obstacle::asking(Question::Margins, format!("{cause}; or take margins from \"{}\"", prices.price))
        }
        None => Obstacle::new(cause),
    }
}

/// A column for each period.
pub(super) fn read_by_period(
    region: &Region,
    name: usize,
    figure: Figure,
    entries: &mut [Entry],
    choices: &Choices,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let columns = value_columns(region, &[name], true, preview)?;
    let values = read_quantities(region, &columns, Repeats::ForEachRow, choices, preview)?;
    preview.patch.periods = columns.iter().map(|column| region.title(*column)).collect();
    for (k, entry) in entries.iter_mut().enumerate() {
        let row = values.iter().map(|values| values[k].map(|value| value.to_string()).unwrap_or_default());
        entry.cells.push((figure, row.collect()));
    }
    Ok(())
}
