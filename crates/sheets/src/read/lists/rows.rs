//! From a table of master data to an entry for each of its rows.

use super::figures::{read_by_period, read_figures};
use super::operations::{operation_column, read_operations};
use super::routing_columns::Columns;
use crate::faults::Fault;
use crate::roles::{holds_known_names, name_column, period_columns, titled};
use crate::table::{Continuation, Region, apply_filters};
use crate::words::{self, LotHeading, vocabulary};
use hedgeplan_editor::draft::{Entry, Figure};
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Choices, Contents, Obstacle, Preview, Purpose};
use std::collections::HashMap;

pub(crate) fn read_list(
    mut region: Region,
    contents: Contents,
    choices: &Choices,
    purpose: &Purpose,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    region.take_header(true, preview)?;
    let name = choices.product_column.map_or_else(|| names_in(&region, contents, purpose), Ok)?;
    preview.found.product_column = Some(name);
    let is_routing = contents == Contents::Routing;
    let operation = is_routing.then(|| operation_column(&region, name, choices)).flatten();
    let routing = is_routing.then(|| Columns::new(&region, name, operation, choices, purpose));
    let machine = routing.as_ref().and_then(|columns| columns.machine);
    let grid = region.grid;
    region.rows.retain(|row| {
        let is_machine_named = machine.is_some_and(|machine| !grid.text(*row, machine).is_empty());
        !words::is_total(grid.text(*row, name)) && (is_machine_named || grid.filled(*row).nth(1).is_some())
    });
    if region.rows.is_empty() {
        return Err(Obstacle::new("no row has both a name and a figure"));
    }
    if let Some(inner) = machine.or(operation) {
        continue_names(&mut region, name.min(inner));
    }
    apply_filters(&mut region, Vec::new(), choices, preview)?;
    for column in [name].into_iter().chain(machine) {
        let cause = |row| format!("{}: the name is missing", grid.place(row, column));
        region.leave_out(Fault::Blank, |region, row| region.name(row, column).is_empty(), cause, preview)?;
    }
    let mut entries = match (&routing, operation) {
        (Some(columns), Some(operation)) => read_operations(&mut region, columns, operation, choices, preview)?,
        (Some(columns), None) => columns.read_routing(&region, choices, preview)?,
        (None, _) => read_rows(&region, name, contents, choices, purpose, preview)?,
    };
    if operation.is_none() {
        refuse_contradictions(&region, name, &entries)?;
    }
    if let Some(columns) = routing {
        columns.read_lots(&region, &mut entries, choices, preview);
    }
    *(if contents == Contents::Machines { &mut preview.patch.machines } else { &mut preview.patch.products }) = entries;
    Ok(())
}

/// Of a table with a row for each product or machine.
fn read_rows(
    region: &Region,
    name: usize,
    contents: Contents,
    choices: &Choices,
    purpose: &Purpose,
    preview: &mut Preview,
) -> Result<Vec<Entry>, Obstacle> {
    let mut entries: Vec<Entry> =
        region.rows.iter().map(|row| Entry { name: region.name(*row, name).into(), ..Entry::default() }).collect();
    let has_periods = !period_columns(region, &region.columns).is_empty();
    if contents == Contents::Machines && has_periods {
        read_by_period(region, name, Figure::Capacity, &mut entries, choices, preview)?;
    } else if let Some(title) = titled(region, purpose, LotHeading::SetupCost).filter(|_| has_periods) {
        preview.notices.push(format!("The figures were read as set-up costs, as \"{}\" says.", title.text));
        read_by_period(region, name, Figure::SetupCost, &mut entries, choices, preview)?;
    } else {
        read_figures(region, name, contents, &mut entries, choices, purpose, preview)?;
    }
    Ok(entries)
}

fn names_in(region: &Region, contents: Contents, purpose: &Purpose) -> Result<usize, Obstacle> {
    let filled = region.columns_with(|column| !region.profile(column).is_empty());
    let is_of_machines = |column: usize| region.heading(column).is_one_of(vocabulary::MACHINE);
    let column = match contents {
        Contents::Machines => (filled.iter().copied())
            .find(|own| region.profile(*own).is_text() && holds_known_names(region, *own, &purpose.machines))
            .or(region.named(
                filled.iter().copied().filter(|own| is_of_machines(*own) || region.profile(*own).is_text()),
                vocabulary::MACHINE,
            )),
        _ => name_column(region, &purpose.products)?.filter(|own| !is_of_machines(*own)),
    };
    let is_possible = |column: &usize| contents == Contents::Machines || !is_of_machines(*column);
    Ok(column.or(filled.iter().copied().find(is_possible)).unwrap_or(region.columns[0]))
}

/// In a routing, a blank in the outer of the two columns of names continues the name above.
fn continue_names(region: &mut Region, column: usize) {
    let mut first_lines: Vec<u32> = (0..region.grid.height() as u32).collect();
    for pair in region.rows.windows(2).filter(|pair| region.grid.text(pair[1], column).is_empty()) {
        first_lines[pair[1]] = first_lines[pair[0]];
    }
    region.continuation = Continuation { first_lines, columns: vec![column] };
}

fn refuse_contradictions(region: &Region, name: usize, entries: &[Entry]) -> Result<(), Obstacle> {
    let mut seen = HashMap::new();
    for (entry, row) in entries.iter().zip(&region.rows) {
        let key = (folded(&entry.name), entry.usage.first().or(entry.setup_times.first()).map(|own| folded(&own.0)));
        let figures = |entry: &Entry| {
            let times = entry.usage.iter().chain(&entry.setup_times).map(|own| &own.1).chain(&entry.common_setup_time);
            (entry.cells.clone(), Vec::from_iter(times.cloned()))
        };
        if seen.insert(key, entry).is_some_and(|earlier| figures(earlier) != figures(entry)) {
            return Err(Obstacle::new(format!(
                "{}: \"{}\" comes again with other figures; give it one row, with any periods across",
                region.grid.place(*row, name),
                entry.name
            )));
        }
    }
    Ok(())
}
