//! Routings with operation numbers. Operations are steps, and the lines of one operation are its alternatives.

use super::amounts::cell_text;
use super::routing::tolerate_unclear;
use super::routing_columns::Columns;
use crate::faults::Fault;
use crate::measures::tidy;
use crate::table::{Region, keep_first_versions, tell_of_validity};
use crate::words::supply::OPERATION;
use crate::words::vocabulary::{IDENTIFIER, MACHINE};
use crate::words::{Heading, means_missing, plain};
use hedgeplan_editor::draft::Entry;
use hedgeplan_editor::names::folded;
use hedgeplan_editor::numbers::parse_written;
use hedgeplan_import::{Choices, Obstacle, Preview};
use hedgeplan_report::figures::{count, some_of};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// `10`, `0010` or `Op 10`, in thousandths, so that an operation 15.5 can be put between two others.
fn operation_number(text: &str) -> Option<u64> {
    let digits = text.trim_start_matches(|c: char| c.is_alphabetic() || " -#".contains(c));
    let is_prefix = OPERATION.contains(&plain(&text[..text.len() - digits.len()]).as_str());
    parse_written(digits)
        .filter(|number| *number >= 0.0 && (is_prefix || digits.len() == text.len()))
        .map(|number| (number * 1000.0).round() as u64)
}

/// "Operation no" and "Op seq" over numbers, but not "Operation time", nor an operation's name.
pub(super) fn operation_column(region: &Region, name: usize, choices: &Choices) -> Option<usize> {
    let is_numbered = |own: usize| {
        let is_harmless =
            |word: &str| [OPERATION, IDENTIFIER, &["routing", "process"]].iter().any(|names| names.contains(&word));
        own != name
            && Some(own) != choices.quantity_column
            && region.heading(own).words().all(is_harmless)
            && region.profile(own).holds(|row| operation_number(region.grid.text(row, own)).is_some())
    };
    let rank = |own: &usize| OPERATION.iter().position(|word| region.heading(*own).has_any(&[word]));
    choices.operation_column.or(region
        .columns_with(is_numbered)
        .into_iter()
        .filter(|own| rank(own).is_some())
        .min_by_key(rank))
}

/// What the lines of one product say, by operation number.
#[derive(Default)]
struct Operations {
    steps: BTreeMap<u64, Vec<(String, String)>>,
    setups: BTreeMap<u64, Vec<(String, String)>>,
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

/// An entry for each product, with all its steps.
pub(super) fn read_operations(
    region: &mut Region,
    columns: &Columns,
    operation: usize,
    choices: &Choices,
    preview: &mut Preview,
) -> Result<Vec<Entry>, Obstacle> {
    let grid = region.grid;
    let is_of_a_list = |own: &Heading| own.is_one_of(MACHINE) || (own.has_any(&["time"]) && !own.is_of_lots());
    if columns.machine.is_none() && region.headed(is_of_a_list).is_some() {
        return Err(Obstacle::new("no column names the machines; head one \"Machine\""));
    }
    preview.found.operation_column = Some(operation);
    preview.notices.push(format!(
        "Read \"{}\" as the order of steps. Machines with the same number are alternatives.",
        region.title(operation)
    ));
    let mut names = vec![""; grid.height()];
    region.rows.iter().for_each(|row| names[*row] = region.name(*row, columns.name));
    keep_first_versions(region, |row| names[row], preview);
    let numbers = read_numbers(region, columns.name, operation, preview)?;
    tell_of_validity(region, preview);
    let lines = columns.read_lines(region, choices, preview)?;

    let (mut products, mut index) = (Vec::<(&str, Operations)>::new(), FxHashMap::default());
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
        let k = *index.entry(folded(names[row])).or_insert(products.len());
        products.extend((k == products.len()).then(|| (names[row], Operations::default())));
        let again = |machine: String| {
            let (place, product) = (grid.place(row, operation), names[row]);
            Obstacle::new(format!(
                "{place}: this operation of \"{product}\" on \"{machine}\" comes again with another time"
            ))
        };
        let Operations { steps, setups } = &mut products[k].1;
        for (machine, usage) in used {
            add_time(steps.entry(numbers[row]).or_default(), machine, tidy(usage).to_string()).map_err(again)?;
        }
        for (machine, time) in line.setup_times {
            add_time(setups.entry(numbers[row]).or_default(), &machine, time).map_err(again)?;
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

fn entries(products: Vec<(&str, Operations)>, preview: &mut Preview) -> Vec<Entry> {
    let (mut entries, mut summed) = (Vec::new(), Vec::new());
    for (name, operations) in products {
        let (setup_times, has_added) = operations.setup_times();
        summed.extend(has_added.then(|| name.to_owned()));
        let steps = operations.steps.into_values().collect();
        entries.push(Entry { name: name.into(), steps, setup_times, ..Entry::default() });
    }
    if !summed.is_empty() {
        let names = some_of(&summed);
        preview.notices.push(format!("Set-up times were added up where a machine does several operations: {names}."));
    }
    entries
}

/// By the grid's rows. A product with no numbers at all has one step, and a line that leaves both its product and its
/// number blank continues the operation above.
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
