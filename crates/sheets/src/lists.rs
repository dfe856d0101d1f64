//! Tables of products, machines and routings.

use crate::history::value_columns;
use crate::region::Region;
use crate::{dates, quantities, words};
use hedgeplan_formats::draft::{Entry, Figure};
use hedgeplan_formats::figures::some_of;
use hedgeplan_formats::import::{Choices, Contents, Obstacle, Preview, Purpose, Question};
use hedgeplan_formats::numbers::percent_text;

/// How a column's numbers are written into cells.
type Writer = fn(f64) -> String;
const PLAIN: Writer = |value| value.to_string();

/// Earlier entries claim a column first, so "holding cost" is not taken for another cost.
const PRODUCT_FIGURES: [(&[&str], Figure, Writer); 9] = [
    (&["holding", "carrying", "storage cost"], Figure::Holding, PLAIN),
    (&["backorder", "backlog cost"], Figure::Backorder, PLAIN),
    (&["margin", "contribution", "profit"], Figure::Margin, PLAIN),
    (&["end value", "salvage"], Figure::EndValue, PLAIN),
    (&["opening stock", "initial stock", "stock", "on hand", "onhand", "inventory"], Figure::Stock, PLAIN),
    (&["fill rate"], Figure::FillTarget, |value| if value > 1.0 { format!("{value}%") } else { percent_text(value) }),
    (&["cv"], Figure::Spread, percent_text),
    (&["sd", "standard deviation", "std dev", "stdev"], Figure::Spread, PLAIN),
    (&["forecast", "mean"], Figure::Forecast, PLAIN),
];
const MACHINE_FIGURES: [(&[&str], Figure, Writer); 2] =
    [(&["cost"], Figure::Cost, PLAIN), (&["capacity", "hours", "available"], Figure::Capacity, PLAIN)];

pub(crate) fn recognise(region: &Region, purpose: &Purpose) -> Contents {
    let columns = || region.columns.iter().copied();
    let has = |names: &[&str]| region.named(columns(), names).is_some();
    let tops_among = |known: &[String]| {
        columns().filter(|column| known.iter().any(|name| name.eq_ignore_ascii_case(region.top(*column)))).count()
    };
    let periods_across = columns().filter(|column| dates::is_period(region.top(*column))).count() > 1
        && tops_among(&purpose.machines) == 0;
    let has_dates = columns().any(|column| region.holds(column, |row| dates::is_date(region.grid.text(row, column))));
    let starts_with_machine =
        words::rank(region.top(region.columns[0]), words::MACHINE).is_some() && !has(&words::PRODUCT[..11]);
    let is_forecast = purpose.file_name.to_lowercase().contains("forecast")
        || (periods_across && 2 * tops_among(&purpose.periods) > purpose.periods.len());
    match () {
        _ if !has_dates && (starts_with_machine || (has(&["capacity"]) && !has(&words::PRODUCT[..11]))) => {
            Contents::Machines
        }
        _ if !has_dates
            && !periods_across
            && (tops_among(&purpose.machines) > 0 || (has(words::MACHINE) && has(words::USAGE))) =>
        {
            Contents::Routing
        }
        _ if !has_dates && !periods_across && PRODUCT_FIGURES.iter().any(|(names, ..)| has(names)) => {
            Contents::Products
        }
        _ if is_forecast => Contents::Forecast,
        _ => Contents::History,
    }
}

pub(crate) fn read(
    mut region: Region,
    contents: Contents,
    choices: &Choices,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    region.take_header(true, preview)?;
    let names = if contents == Contents::Machines { words::MACHINE } else { words::PRODUCT };
    let name =
        choices.product_column.or(region.named(region.columns.iter().copied(), names)).unwrap_or(region.columns[0]);
    preview.found.product_column = Some(name);
    let grid = region.grid;
    region.rows.retain(|row| !words::is_total(grid.text(*row, name)) && grid.filled(*row).nth(1).is_some());
    if let Some(row) = region.rows.iter().find(|row| grid.text(**row, name).is_empty()) {
        return Err(Obstacle::new(format!("{}: the name is missing", grid.place(*row, name))));
    }
    let mut entries: Vec<Entry> =
        region.rows.iter().map(|row| Entry { name: region.name(*row, name).into(), ..Entry::default() }).collect();
    match contents {
        Contents::Routing => read_routing(&region, name, &mut entries, choices, preview)?,
        Contents::Machines if region.columns.iter().any(|column| dates::is_period(region.top(*column))) => {
            let columns = value_columns(&region, name, true, preview)?;
            let values = quantities::read(&region, &columns, choices, preview)?;
            preview.patch.periods = columns.iter().map(|column| region.title(*column)).collect();
            for (k, entry) in entries.iter_mut().enumerate() {
                entry.cells.push((
                    Figure::Capacity,
                    values.iter().map(|values| values[k].map(PLAIN).unwrap_or_default()).collect(),
                ));
            }
        }
        Contents::Machines => read_figures(&region, name, &MACHINE_FIGURES, &mut entries, choices, preview)?,
        _ => read_figures(&region, name, &PRODUCT_FIGURES, &mut entries, choices, preview)?,
    }
    *(if contents == Contents::Machines { &mut preview.patch.machines } else { &mut preview.patch.products }) = entries;
    Ok(())
}

fn read_figures(
    region: &Region,
    name: usize,
    figures: &[(&[&str], Figure, Writer)],
    entries: &mut [Entry],
    choices: &Choices,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let mut unclaimed: Vec<usize> = region.columns.iter().copied().filter(|column| *column != name).collect();
    let mut claimed = Vec::new();
    for (names, figure, writer) in figures {
        // A margin in percent is not the money per unit that is needed.
        let is_usable = |column: &usize| {
            *figure != Figure::Margin
                || !region.sample(*column).any(|row| region.grid.text(row, *column).ends_with('%'))
                    && !region.top(*column).contains('%')
        };
        if let Some(column) = region.named(unclaimed.iter().copied().filter(is_usable), names) {
            unclaimed.retain(|other| *other != column);
            claimed.push((column, *figure, writer));
        }
    }
    if claimed.is_empty() {
        let known: Vec<&str> = figures.iter().map(|(names, ..)| names[0]).collect();
        return Err(Obstacle::new(format!("no column was recognised; head them with any of: {}", known.join(", "))));
    }
    let uses: Vec<String> = claimed
        .iter()
        .map(|(column, figure, _)| format!("\"{}\" as {}", region.title(*column), figure.title().to_lowercase()))
        .collect();
    preview.notices.push(format!("Read {}.", uses.join(", ")));
    if !unclaimed.is_empty() {
        preview.notices.push(format!(
            "Columns left out: {}.",
            some_of(&unclaimed.iter().map(|column| format!("\"{}\"", region.title(*column))).collect::<Vec<_>>())
        ));
    }
    let values = quantities::read(region, &claimed.iter().map(|claim| claim.0).collect::<Vec<_>>(), choices, preview)?;
    for ((_, figure, writer), values) in claimed.iter().zip(values) {
        entries
            .iter_mut()
            .zip(values)
            .for_each(|(entry, value)| entry.cells.extend(value.map(|value| (*figure, vec![writer(value)]))));
    }
    Ok(())
}

/// A row for each product and machine, or a column for each machine.
fn read_routing(
    region: &Region,
    name: usize,
    entries: &mut [Entry],
    choices: &Choices,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let others = || region.columns.iter().copied().filter(|column| *column != name);
    let is_listing = |column: &usize| {
        !region.holds_numbers(*column) || words::MACHINE.contains(&words::plain(region.top(*column)).as_str())
    };
    let machine = region
        .named(others().filter(|column| region.sample(*column).next().is_some()).filter(is_listing), words::MACHINE);
    let columns = match machine {
        Some(machine) => {
            let numbers: Vec<usize> =
                others().filter(|column| *column != machine && region.holds_numbers(*column)).collect();
            let usage = choices
                .quantity_column
                .or(region.named(numbers.iter().copied(), words::USAGE))
                .or((numbers.len() == 1).then(|| numbers[0]));
            preview.found.quantity_column = usage;
            vec![usage.ok_or_else(|| {
                Obstacle::asking(
                    Question::QuantityColumn,
                    "it is not clear which column holds the capacity used per unit",
                )
            })?]
        }
        None => value_columns(region, name, false, preview)?,
    };
    for (column, values) in columns.iter().zip(quantities::read(region, &columns, choices, preview)?) {
        for ((entry, row), usage) in entries.iter_mut().zip(&region.rows).zip(values) {
            let machine =
                machine.map_or_else(|| region.title(*column), |machine| region.name(*row, machine).to_owned());
            // In a table, 0 is how people write "cannot".
            entry
                .usage
                .extend(usage.map(|usage| (machine, if usage == 0.0 { String::new() } else { usage.to_string() })));
        }
    }
    Ok(())
}
