//! Routings: a row for each product and machine, or a column for each machine.

use crate::roles::{holds_known_names, value_columns};
use crate::table::{Region, Repeats, read_quantities};
use crate::words::vocabulary::{MACHINE, USAGE};
use hedgeplan_editor::draft::Entry;
use hedgeplan_editor::import::{Choices, Obstacle, Preview, Purpose, Question};

/// The column that lists the machines, unless they run across.
pub(super) fn machine_column(region: &Region, labels: &[usize], purpose: &Purpose) -> Option<usize> {
    let lists_names = |column: usize| {
        let profile = region.profile(column);
        !labels.contains(&column)
            && (profile.is_text() || (profile.numbers && MACHINE.contains(&region.heading(column).plain())))
    };
    let candidates = region.columns_with(lists_names);
    let known = candidates.iter().copied().find(|column| holds_known_names(region, *column, &purpose.machines));
    known.or(region.named(candidates, MACHINE))
}

fn usage_column(region: &Region, names: &[usize]) -> Result<usize, Obstacle> {
    let is_per_unit = |column: usize| {
        let (heading, profile) = (region.heading(column), region.profile(column));
        let is_other = heading.has_any(&[
            "setup",
            "set",
            "changeover",
            "lead",
            "queue",
            "wait",
            "priority",
            "sequence",
            "step",
            "operators",
            "cost",
        ]);
        !names.contains(&column) && (profile.numbers || profile.times) && !profile.percents && !is_other
    };
    let candidates = region.columns_with(is_per_unit);
    let only = |columns: Vec<usize>| columns.first().copied().filter(|_| columns.len() == 1);
    let rate = candidates.iter().copied().find(|column| region.heading(*column).is_rate());
    let time = only(candidates.iter().copied().filter(|column| region.profile(*column).times).collect());
    (region.named(candidates.iter().copied(), USAGE).or(rate).or(time).or(only(candidates))).ok_or_else(|| {
        Obstacle::asking(Question::QuantityColumn, "it is not clear which column holds the capacity used per unit")
    })
}

/// `labels` are the columns that have another role.
pub(super) fn read_routing(
    region: &Region,
    labels: &[usize],
    machine: Option<usize>,
    entries: &mut [Entry],
    choices: &Choices,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let columns = match machine {
        Some(machine) => {
            vec![choices.quantity_column.map_or_else(|| usage_column(region, &[labels, &[machine]].concat()), Ok)?]
        }
        None => value_columns(region, labels, false, preview)?,
    };
    let is_rate = machine.is_some() && region.heading(columns[0]).is_rate();
    if machine.is_some() {
        preview.found.quantity_column = Some(columns[0]);
        let what = if is_rate {
            "a rate, so that a unit takes 1 / rate of capacity"
        } else {
            "the capacity that a unit takes"
        };
        preview.notices.push(format!("Read \"{}\" as {what}.", region.title(columns[0])));
    }
    // In a table, 0 is how people write "cannot".
    let text =
        |usage: f64| if usage == 0.0 { String::new() } else { (if is_rate { 1.0 / usage } else { usage }).to_string() };
    for (column, values) in
        columns.iter().zip(read_quantities(region, &columns, Repeats::ForEachRow, choices, preview)?)
    {
        for ((entry, row), usage) in entries.iter_mut().zip(&region.rows).zip(values) {
            let machine =
                machine.map_or_else(|| region.title(*column), |machine| region.name(*row, machine).to_owned());
            entry.usage.extend(usage.map(|usage| (machine, text(usage))));
        }
    }
    Ok(())
}
