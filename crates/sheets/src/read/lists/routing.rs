//! Routings: a row for each product and machine, or a column for each machine.

use super::amounts::cell_text;
use super::lots::read_lots_of_lines;
use super::routing_lines::{Lines, tolerate_unclear};
use super::rows::{keep_named, refuse_contradictions};
use super::setup_times::{SetupTimes, read_setup_times};
use super::steps::{gather_steps, number_operations};
use super::time_units::Stated;
use crate::known::Known;
use crate::measures::is_not_zero;
use crate::read::required::required;
use crate::read::versions::{keep_current, keep_first_versions};
use crate::table::{Region, Repeats, read_quantities};
use crate::words::{means_missing, means_yes};
use hedgeplan_editor::draft::Entry;
use hedgeplan_editor::names::folded;
use hedgeplan_editor::numbers::tidy;
use hedgeplan_import::{ClockUnit, Mapping, Obstacle, Preview, Question, Role, Several};
use hedgeplan_report::figures::count;

pub(crate) fn read_routing(
    region: &mut Region,
    mapping: &Mapping,
    known: &Known,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let name = required(mapping, Role::Product)?;
    let machine = mapping.column(Role::Machine);
    let operation = mapping.column(Role::Operation);
    let continued = machine.or(operation).map(|inner| name.min(inner));
    keep_named(region, &Vec::from_iter([name].into_iter().chain(machine)), continued, mapping, preview)?;
    let mut names = vec![""; region.grid.height()];
    region.rows.iter().for_each(|row| names[*row] = region.name(*row, name));
    let same = Vec::from_iter(operation.into_iter().chain(machine));
    keep_current(region, |row| names[row], &same, (mapping, known.purpose), preview)?;
    keep_first_versions(region, |row| names[row], mapping, preview);
    let numbers = number_operations(region, name, mapping, preview)?;
    region.require_rows()?;

    let lines = read_lines(region, name, mapping, known, preview)?;
    // A whole plant's routing is all that there is of a product's machines, where a single table may add one.
    let replaces_machines = known.purpose.is_of_a_load && lines.has_usage;
    let mut entries = if operation.is_some() || mapping.several_machines == Some(Several::Steps) || replaces_machines {
        gather_steps(region, lines, &numbers, mapping, preview)?
    } else {
        tolerate_unclear(region, &lines.unscaled, preview)?;
        refuse_contradictions(region, name, &lines.entries)?;
        lines.entries
    };
    read_lots_of_lines(region, name, &mut entries, mapping, preview);
    preview.patch.products = entries;
    // Beside machines that the scenario has, another heading may be anything.
    let across = mapping.columns_of(Role::Across);
    preview.patch.adds_machines =
        mapping.across.is_none() && !across.iter().any(|column| known.machines.has_name(region.top(*column)));
    Ok(())
}

fn read_lines(
    region: &Region,
    name: usize,
    mapping: &Mapping,
    known: &Known,
    preview: &mut Preview,
) -> Result<Lines, Obstacle> {
    let entries =
        region.rows.iter().map(|row| Entry { name: region.name(*row, name).into(), ..Entry::default() }).collect();
    let mut lines = Lines { entries, has_usage: false, unscaled: Vec::new() };
    let across = mapping.columns_of(Role::Across);
    if mapping.across == Some(Role::SetupTime) {
        let SetupTimes { times, clock } = read_setup_times(region, &across, Stated::Nothing, mapping, known, preview);
        for (column, times) in across.iter().zip(times) {
            for (entry, time) in lines.entries.iter_mut().zip(times) {
                entry.setup_times.extend(time.map(|time| (region.title(*column), cell_text(time))));
            }
        }
        preview.patch.clock = clock;
        return Ok(lines);
    }

    let run = mapping.column(Role::Usage).or(mapping.column(Role::Rate));
    let columns = run.map_or(across, |run| vec![run]);
    let unit = match (columns.is_empty(), mapping.has(Role::SetupTime) && !mapping.has(Role::Count)) {
        (false, _) => read_usage(region, &columns, &mut lines, mapping, preview)?,
        (true, false) if mapping.has(Role::Count) || !known.operations.is_empty() => {
            look_up_times(region, name, &mut lines, mapping, known, preview)?
        }
        (true, _) => Stated::Nothing,
    };
    preview.patch.clock = unit.clock();
    if let Some(column) = mapping.column(Role::SetupTime) {
        let SetupTimes { times, clock } = read_setup_times(region, &[column], unit, mapping, known, preview);
        preview.patch.clock = if lines.has_usage { unit.clock() } else { clock };
        for ((entry, row), time) in lines.entries.iter_mut().zip(&region.rows).zip(times.concat()) {
            let machines = match mapping.column(Role::Machine) {
                Some(machine) => vec![region.name(*row, machine).to_owned()],
                None => entry
                    .usage
                    .iter()
                    .filter(|(_, usage)| !usage.is_empty())
                    .map(|(machine, _)| machine.clone())
                    .collect(),
            };
            entry.setup_times.extend(machines.into_iter().filter_map(|machine| Some((machine, cell_text(time?)))));
        }
    }
    Ok(lines)
}

/// Returns the unit of the usages.
fn read_usage(
    region: &Region,
    columns: &[usize],
    lines: &mut Lines,
    mapping: &Mapping,
    preview: &mut Preview,
) -> Result<Stated, Obstacle> {
    lines.has_usage = true;
    let is_rate = mapping.role(columns[0]) == Role::Rate;
    let values = read_quantities(region, columns, Repeats::ForEachRow, mapping, preview)?;
    let mut scales = per_unit(region, columns[0], mapping, preview)?;
    let unit = match mapping.role(columns[0]) {
        Role::Usage => to_one_unit(region, columns[0], &mut scales, mapping, preview),
        _ => mapping.unit(columns[0]).into(),
    };
    let machine = |row: usize, column: usize| {
        mapping
            .column(Role::Machine)
            .map_or_else(|| region.title(column), |machine| region.name(row, machine).to_owned())
    };
    let mut fixed = Vec::new();
    for (k, (entry, &row)) in lines.entries.iter_mut().zip(&region.rows).enumerate() {
        let Some((for_a_unit, in_one_unit)) = scales[k] else {
            lines.unscaled.push(row);
            continue;
        };
        let is_fixed = mapping.column(Role::FixedTime).is_some_and(|column| means_yes(region.name(row, column)));
        fixed.extend(is_fixed.then_some(row));
        for (column, time) in columns.iter().zip(&values).filter_map(|(column, values)| Some((*column, values[k]?))) {
            // In a table, 0 is how people write "cannot".
            let usage = match time {
                0.0 => String::new(),
                _ if is_fixed => String::new(),
                _ if is_rate => time.recip().to_string(),
                _ if for_a_unit * in_one_unit == 1.0 => time.to_string(),
                _ => tidy(time * for_a_unit * in_one_unit).to_string(),
            };
            entry.usage.push((machine(row, column), usage));
            entry.setup_times.extend(is_fixed.then(|| (machine(row, column), cell_text(tidy(time * in_one_unit)))));
        }
    }
    if !fixed.is_empty() {
        let lines = count(fixed.len(), "line");
        preview.notices.push(format!(
            "A fixed time was read as a set-up time, and not for each unit, in {lines}: {}.",
            region.listed_rows(&fixed)
        ));
    }
    Ok(unit)
}

/// For each line, what turns its time into that for one unit, and then into the table's unit. `None` if that cannot be read.
type Scales = Vec<Option<(f64, f64)>>;

fn per_unit(region: &Region, times: usize, mapping: &Mapping, preview: &mut Preview) -> Result<Scales, Obstacle> {
    let Some(column) = mapping.column(Role::Base) else {
        let units = mapping.at(times).and_then(|column| column.per);
        preview.notices.extend(units.map(|units| format!("Times were divided by {units}, as their heading says.")));
        return Ok(vec![Some((units.map_or(1.0, f64::recip), 1.0)); region.rows.len()]);
    };
    let bases = read_quantities(region, &[column], Repeats::ForEachRow, mapping, preview)?.concat();
    let scale = |(row, base): (&usize, Option<f64>)| {
        let base = base.or(means_missing(region.grid.text(*row, column)).then_some(1.0));
        base.filter(|base| *base > 0.0).map(|base| (base.recip(), 1.0))
    };
    preview.notices.push(format!("Times were divided by \"{}\".", region.title(column)));
    Ok(region.rows.iter().zip(bases).map(scale).collect())
}

/// Times in one unit stay in it, since capacity may be in it too. Several become hours. Returns the unit.
fn to_one_unit(region: &Region, times: usize, scales: &mut Scales, mapping: &Mapping, preview: &mut Preview) -> Stated {
    let units = Stated::in_rows(region, times, Role::RunTimeUnit, mapping);
    let has_time = |k: &usize| is_not_zero(region.grid.text(region.rows[*k], times));
    let mut stated = (0..units.len()).filter(has_time).map(|k| units[k]).filter(|unit| *unit != Stated::Nothing);
    let first = stated.next().unwrap_or(mapping.unit(times).into());
    if stated.all(|other| other == first) {
        return first;
    }
    for k in (0..units.len()).filter(has_time) {
        scales[k] = scales[k]
            .zip(units[k].clock())
            .map(|((for_a_unit, _), clock)| (for_a_unit, clock.measured_in(ClockUnit::Hours)));
    }
    preview.notices.push(format!("\"{}\" has several units of time, so all were read as hours.", region.title(times)));
    Stated::Unit(ClockUnit::Hours)
}

/// Where each line names an operation, whose times are in a table of operations.
fn look_up_times(
    region: &Region,
    name: usize,
    lines: &mut Lines,
    mapping: &Mapping,
    known: &Known,
    preview: &mut Preview,
) -> Result<Stated, Obstacle> {
    let machine = required(mapping, Role::Machine)?;
    if known.operations.is_empty() {
        let cause = "no column holds the times; if they are in a table of operations, load that with it";
        return Err(Obstacle::asking(Question::Column(Role::Usage), cause));
    }
    lines.has_usage = true;
    let counts =
        read_quantities(region, &mapping.columns_of(Role::Count), Repeats::ForEachRow, mapping, preview)?.concat();
    for (k, (entry, &row)) in lines.entries.iter_mut().zip(&region.rows).enumerate() {
        let Some(times) = known.operations.get(&folded(region.grid.text(row, name))) else { continue };
        let count = counts.get(k).copied().flatten().unwrap_or(1.0);
        let timed = |hours: f64| (region.name(row, machine).to_owned(), cell_text(tidy(hours * count)));
        entry.usage.push(timed(times.per_unit));
        entry.setup_times.push(timed(times.per_run));
    }
    preview.notices.push("Times were taken from the table of operations.".into());
    Ok(Stated::Unit(ClockUnit::Hours))
}
