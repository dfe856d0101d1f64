//! From a routing's lines to each product's steps. The lines of one operation are its alternatives.

use super::amounts::cell_text;
use super::routing_lines::{Lines, tolerate_unclear};
use crate::faults::Fault;
use crate::measures::operation_number;
use crate::table::Region;
use crate::words::means_missing;
use hedgeplan_editor::draft::Entry;
use hedgeplan_editor::names::folded;
use hedgeplan_editor::numbers::tidy;
use hedgeplan_import::{Mapping, Obstacle, Preview, Role, Several};
use hedgeplan_report::figures::{count, some_of};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// An operation's number and then, where each machine of a row is a step, the machine's place in the row.
type Position = (u64, usize);

/// What the lines of one product say, by operation number.
#[derive(Default)]
struct Operations {
    steps: BTreeMap<Position, Vec<(String, String)>>,
    setups: BTreeMap<Position, Vec<(String, String)>>,
}

impl Operations {
    /// A machine has one set-up time for a product, so those of its operations add up. Says whether any did.
    fn setup_times(&self) -> (Vec<(String, String)>, bool) {
        let (mut sums, mut has_added) = (Vec::<(&String, f64)>::new(), false);
        for (machine, time) in self.setups.values().flatten() {
            let time = time.parse().unwrap_or(0.0);
            match sums.iter_mut().find(|own| folded(own.0) == folded(machine)) {
                Some((_, sum)) => (has_added, *sum) = (has_added || (*sum > 0.0 && time > 0.0), *sum + time),
                None => sums.push((machine, time)),
            }
        }
        (sums.into_iter().map(|(machine, sum)| (machine.clone(), cell_text(tidy(sum)))).collect(), has_added)
    }
}

/// The error is a machine that the operation already has, with another time.
fn add_time(operation: &mut Vec<(String, String)>, machine: &str, time: String) -> Result<(), String> {
    match operation.iter().find(|own| folded(&own.0) == folded(machine)) {
        None => operation.push((machine.into(), time)),
        Some(earlier) if earlier.1 == time => {}
        Some(_) => return Err(machine.into()),
    }
    Ok(())
}

/// An entry for each product, with all its steps. `numbers` is by the grid's rows.
pub(super) fn gather_steps(
    region: &Region,
    lines: Lines,
    numbers: &[u64],
    mapping: &Mapping,
    preview: &mut Preview,
) -> Result<Vec<Entry>, Obstacle> {
    let is_each_a_step = !mapping.has(Role::Operation) && mapping.several_machines == Some(Several::Steps);
    let column = mapping.column(Role::Operation).or(mapping.column(Role::Product)).unwrap_or(0);
    let (mut products, mut index) = (Vec::<(String, Operations)>::new(), FxHashMap::default());
    let (mut idle, mut bad) = (Vec::new(), Vec::new());
    for (&row, line) in region.rows.iter().zip(lines.entries) {
        let used: Vec<(&String, f64)> =
            line.usage.iter().filter_map(|(machine, usage)| Some((machine, usage.parse().ok()?))).collect();
        let has_setup = line.setup_times.iter().any(|own| !own.1.is_empty());
        if lines.has_usage && (line.usage.is_empty() || used.iter().any(|own| own.1 <= 0.0)) {
            bad.push(row);
            continue;
        } else if lines.has_usage && used.is_empty() && !has_setup {
            idle.push(row);
            continue;
        }
        let k = *index.entry(folded(&line.name)).or_insert(products.len());
        products.extend((k == products.len()).then(|| (line.name.clone(), Operations::default())));
        let again = |machine: String| {
            let place = region.grid.place(row, column);
            let product = &line.name;
            Obstacle::new(format!(
                "{place}: this operation of \"{product}\" on \"{machine}\" comes again with another time"
            ))
        };
        let Operations { steps, setups } = &mut products[k].1;
        let position = |place: usize| (numbers[row], if is_each_a_step { place } else { 0 });
        for (place, (machine, usage)) in used.into_iter().enumerate() {
            add_time(steps.entry(position(place)).or_default(), machine, tidy(usage).to_string()).map_err(again)?;
        }
        for (machine, time) in &line.setup_times {
            add_time(setups.entry(position(0)).or_default(), machine, time.clone()).map_err(again)?;
        }
    }
    tolerate_unclear(region, &bad, preview)?;
    if !idle.is_empty() {
        preview.notices.push(format!(
            "Left out {} that take no capacity: {}.",
            count(idle.len(), "line"),
            region.listed_rows(&idle)
        ));
    }
    Ok(entries(products, preview))
}

fn entries(products: Vec<(String, Operations)>, preview: &mut Preview) -> Vec<Entry> {
    let (mut entries, mut summed) = (Vec::new(), Vec::new());
    for (name, operations) in products {
        let (setup_times, has_added) = operations.setup_times();
        summed.extend(has_added.then(|| name.clone()));
        let steps = operations.steps.into_values().collect();
        entries.push(Entry { name, steps, setup_times, ..Entry::default() });
    }
    if !summed.is_empty() {
        let names = some_of(&summed);
        preview.notices.push(format!("Set-up times were added up where a machine does several operations: {names}."));
    }
    entries
}

/// By the grid's rows: the place of each line's step. Operations that have names come in the order of the table.
pub(super) fn number_operations(
    region: &mut Region,
    name: usize,
    mapping: &Mapping,
    preview: &mut Preview,
) -> Result<Vec<u64>, Obstacle> {
    let height = region.grid.height();
    let Some(operation) = mapping.column(Role::Operation) else {
        let is_each_a_step = mapping.several_machines == Some(Several::Steps);
        return Ok((0..height as u64).map(|row| if is_each_a_step { row } else { 0 }).collect());
    };
    let title = region.title(operation);
    preview.notices.push(format!("Each \"{title}\" is a step. Machines with the same one are alternatives."));
    if region.profile(operation).holds(|row| operation_number(region.grid.text(row, operation)).is_some()) {
        return read_numbers(region, name, operation, preview);
    }
    let mut numbers = vec![0; height];
    let mut first_rows = FxHashMap::default();
    let mut above = "";
    for &row in &region.rows {
        above = Some(region.grid.text(row, operation)).filter(|text| !text.is_empty()).unwrap_or(above);
        numbers[row] = *first_rows.entry((folded(region.name(row, name)), folded(above))).or_insert(row as u64);
    }
    Ok(numbers)
}

/// A product with no numbers at all has one step, and a line that leaves both its product and its number blank continues
/// the operation above.
fn read_numbers(
    region: &mut Region,
    name: usize,
    operation: usize,
    preview: &mut Preview,
) -> Result<Vec<u64>, Obstacle> {
    let grid = region.grid;
    let is_blank = |row: usize| means_missing(grid.text(row, operation));
    let numbered: FxHashSet<String> =
        region.rows.iter().filter(|row| !is_blank(**row)).map(|row| folded(region.name(*row, name))).collect();
    let (mut numbers, mut above) = (vec![None; grid.height()], None);
    for &row in &region.rows {
        numbers[row] = match is_blank(row) {
            false => operation_number(grid.text(row, operation)),
            true if !numbered.contains(&folded(region.name(row, name))) => Some(0),
            true => above.filter(|_| grid.text(row, name).is_empty()),
        };
        above = numbers[row];
    }
    let cause =
        |row| format!("{}: \"{}\" is not an operation number", grid.place(row, operation), grid.text(row, operation));
    region.leave_out(Fault::Unreadable, |_, row| numbers[row].is_none(), cause, preview)?;
    Ok(numbers.into_iter().map(Option::unwrap_or_default).collect())
}
