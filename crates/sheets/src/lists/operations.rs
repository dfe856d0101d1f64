//! Routings with operation numbers. Operations are steps, and the lines of one operation are its alternatives.

use super::routing::read_routing;
use crate::faults::Fault;
use crate::measures::{hours_in, tidy};
use crate::table::{Region, Repeats, keep_first_versions, read_quantities, tell_of_validity};
use crate::words::supply::{BASE_QUANTITY, OPERATION};
use crate::words::vocabulary::{IDENTIFIER, MACHINE};
use crate::words::{means_missing, plain};
use hedgeplan_editor::draft::Entry;
use hedgeplan_editor::import::{Choices, Obstacle, Preview};
use hedgeplan_editor::names::folded;
use hedgeplan_editor::numbers::parse_typed;
use hedgeplan_report::figures::count;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// `10`, `0010` or `Op 10`, in thousandths, so that an operation 15.5 can be put between two others.
fn operation_number(text: &str) -> Option<u64> {
    let digits = text.trim_start_matches(|c: char| c.is_alphabetic() || " -#".contains(c));
    let is_prefix = OPERATION.contains(&plain(&text[..text.len() - digits.len()]).as_str());
    parse_typed(digits)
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

pub(super) struct Columns {
    pub name: usize,
    pub operation: usize,
    /// `None` where the machines run across.
    pub machine: Option<usize>,
}

/// An entry for each product, with all its steps.
pub(super) fn read_operations(
    region: &mut Region,
    columns: &Columns,
    choices: &Choices,
    preview: &mut Preview,
) -> Result<Vec<Entry>, Obstacle> {
    let (grid, &Columns { name, operation, machine }) = (region.grid, columns);
    if machine.is_none() && region.headed(|own| own.is_one_of(MACHINE) || own.has_any(&["time"])).is_some() {
        return Err(Obstacle::new("no column names the machines; head one \"Machine\""));
    }
    preview.found.operation_column = Some(operation);
    preview.notices.push(format!(
        "Read \"{}\" as the order of steps. Machines with the same number are alternatives.",
        region.title(operation)
    ));
    let mut names = vec![""; grid.height()];
    region.rows.iter().for_each(|row| names[*row] = region.name(*row, name));
    keep_first_versions(region, |row| names[row], preview);
    let numbers = read_numbers(region, columns, preview)?;
    tell_of_validity(region, preview);

    let base =
        region.headed(|heading| heading.has_any(BASE_QUANTITY)).filter(|own| Some(*own) != choices.quantity_column);
    let mut lines = vec![Entry::default(); region.rows.len()];
    let labels: Vec<usize> = [name, operation].into_iter().chain(base).collect();
    read_routing(region, &labels, machine, &mut lines, choices, preview)?;
    let scales = scales(region, base, choices, preview)?;

    let (mut products, mut index) = (Vec::<(&str, BTreeMap<u64, Vec<(String, String)>>)>::new(), FxHashMap::default());
    let (mut idle, mut bad) = (Vec::new(), Vec::new());
    for ((&row, line), scale) in region.rows.iter().zip(lines).zip(scales) {
        let used: Vec<(&String, f64)> =
            line.usage.iter().filter_map(|(machine, usage)| Some((machine, usage.parse().ok()?))).collect();
        let Some(scale) = scale.filter(|_| !line.usage.is_empty() && used.iter().all(|own| own.1 > 0.0)) else {
            bad.push(row);
            continue;
        };
        idle.extend(used.is_empty().then_some(row));
        for (machine, usage) in used {
            let k = *index.entry(folded(names[row])).or_insert(products.len());
            products.extend((k == products.len()).then(|| (names[row], BTreeMap::new())));
            let (step, usage) = (products[k].1.entry(numbers[row]).or_default(), tidy(usage * scale).to_string());
            match step.iter().find(|own| folded(&own.0) == folded(machine)) {
                None => step.push((machine.clone(), usage)),
                Some(earlier) if earlier.1 == usage => {}
                Some(_) => {
                    let (place, product) = (grid.place(row, operation), names[row]);
                    return Err(Obstacle::new(format!(
                        "{place}: this operation of \"{product}\" on \"{machine}\" comes again with another time"
                    )));
                }
            }
        }
    }
    if let Some(row) = bad.first() {
        let cause = format!("row {}: it does not say how much capacity a unit takes", grid.line(*row) + 1);
        Fault::Unreadable.tolerate(bad.len(), region.rows.len(), &cause, preview)?;
    }
    if !idle.is_empty() {
        preview.notices.push(format!(
            "Left out {} that take no capacity: {}.",
            count(idle.len(), "line"),
            region.listed_rows(&idle)
        ));
    }
    let entry = |(name, steps): (&str, BTreeMap<_, _>)| Entry {
        name: name.into(),
        steps: steps.into_values().collect(),
        ..Entry::default()
    };
    Ok(products.into_iter().map(entry).collect())
}

/// By the grid's rows. A product with no numbers at all has one step, and a line that leaves both its product and its
/// number blank continues the operation above.
fn read_numbers(region: &mut Region, columns: &Columns, preview: &mut Preview) -> Result<Vec<u64>, Obstacle> {
    let (grid, &Columns { name, operation, .. }) = (region.grid, columns);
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

/// What each line's time is multiplied by: for its base quantity, and to hours where a column gives several units of
/// time. `None` if either cannot be read.
fn scales(
    region: &Region,
    base: Option<usize>,
    choices: &Choices,
    preview: &mut Preview,
) -> Result<Vec<Option<f64>>, Obstacle> {
    let (grid, mut scales) = (region.grid, vec![Some(1.0); region.rows.len()]);
    let Some(time) = preview.found.quantity_column.filter(|own| !region.heading(*own).is_rate()) else {
        return Ok(scales);
    };
    if let Some(column) = base {
        let bases = read_quantities(region, &[column], Repeats::ForEachRow, choices, preview)?.concat();
        let scale = |(row, base): (&usize, Option<f64>)| {
            base.or(means_missing(grid.text(*row, column)).then_some(1.0)).filter(|base| *base > 0.0).map(f64::recip)
        };
        scales = region.rows.iter().zip(bases).map(scale).collect();
        preview.notices.push(format!("Times were divided by \"{}\".", region.title(column)));
    } else if let Some(units) = region.heading(time).per_count() {
        scales.fill(Some(units.recip()));
        preview.notices.push(format!("Times were divided by {units}, as their heading says."));
    }
    let hours = |row: usize, column: usize| hours_in(grid.text(row, column));
    let units = region.columns_with(|own| region.profile(own).holds(|row| hours(row, own).is_some()));
    let Some(column) = units.into_iter().min_by_key(|own| (own.abs_diff(time), *own < time)) else { return Ok(scales) };
    if region.rows.windows(2).any(|pair| hours(pair[0], column) != hours(pair[1], column)) {
        for (scale, row) in scales.iter_mut().zip(&region.rows) {
            *scale = scale.zip(hours(*row, column)).map(|(scale, hours)| scale * hours);
        }
        preview
            .notices
            .push(format!("\"{}\" has several units of time, so all were read as hours.", region.title(column)));
    }
    Ok(scales)
}
