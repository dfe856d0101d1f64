//! Tables of products, machines and routings.

use crate::history::{period_columns, value_columns};
use crate::region::Region;
use crate::{dates, quantities, words};
use hedgeplan_editor::draft::{Entry, Figure};
use hedgeplan_editor::import::{Choices, Contents, Obstacle, Preview, Purpose, Question};
use hedgeplan_editor::numbers::percent_text;
use std::collections::HashMap;

/// How a column's numbers are written into cells.
type Writer = fn(f64) -> String;
const PLAIN: Writer = |value| value.to_string();

/// Earlier entries claim a column first, so "holding cost" is not taken for another cost.
const PRODUCT_FIGURES: [(&[&str], Figure, Writer); 9] = [
    (&["holding", "carrying", "storage cost"], Figure::Holding, PLAIN),
    (&["backorder cost", "backlog cost", "backorder penalty"], Figure::Backorder, PLAIN),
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
    let periods_across = period_columns(region, &region.columns[1..]).len() > 1 && tops_among(&purpose.machines) == 0;
    let has_dates = columns().any(|column| {
        let is_headed_so = words::is_one_of(region.top(column), words::DATE);
        region.holds(column, |row| {
            dates::is_date(region.grid.text(row, column))
                || (is_headed_so && dates::is_period(region.grid.text(row, column)))
        })
    });
    let quantities = || {
        columns()
            .map(|column| region.top(column))
            .filter(|top| words::rank(top, words::QUANTITY).is_some() && !words::is_false_quantity(top))
    };
    let lists_only_forecasts =
        quantities().next().is_some() && quantities().all(|top| words::has_any(top, &["forecast"]));
    let starts_with_machine =
        words::rank(region.top(region.columns[0]), words::MACHINE).is_some() && !has(words::SURELY_PRODUCT);
    let is_forecast = purpose.file_name.to_lowercase().contains("forecast")
        || lists_only_forecasts
        || (periods_across && 2 * tops_among(&purpose.periods) > purpose.periods.len());
    let has_figure = |figures: &[(&[&str], Figure, Writer)]| figures.iter().any(|(names, ..)| has(names));
    // Beside a margin or a stock and no quantity, a date only says when the row was last changed.
    let has_dates =
        has_dates && (quantities().next().is_some() || !has(words::PRODUCT) || !has_figure(&PRODUCT_FIGURES[..5]));
    let has_usage = has(words::USAGE) || columns().any(|column| words::is_rate(region.top(column)));
    match () {
        _ if (starts_with_machine && !has_dates) || (has(&["capacity"]) && !has(words::SURELY_PRODUCT)) => {
            Contents::Machines
        }
        _ if !has_dates
            && !periods_across
            && (tops_among(&purpose.machines) > 0 || (has(words::MACHINE) && has_usage)) =>
        {
            Contents::Routing
        }
        _ if !has_dates && !periods_across && has_figure(&PRODUCT_FIGURES) => Contents::Products,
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
        Contents::Machines if !period_columns(&region, &region.columns).is_empty() => {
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
    let mut seen = HashMap::new();
    for (entry, row) in entries.iter().zip(&region.rows) {
        let key = (entry.name.to_lowercase(), entry.usage.first().map(|usage| usage.0.to_lowercase()));
        if seen
            .insert(key, entry)
            .is_some_and(|earlier| (&earlier.cells, &earlier.usage) != (&entry.cells, &entry.usage))
        {
            return Err(Obstacle::new(format!(
                "{}: \"{}\" comes again with other figures; give it one row, with any periods across",
                grid.place(*row, name),
                entry.name
            )));
        }
    }
    *(if contents == Contents::Machines { &mut preview.patch.machines } else { &mut preview.patch.products }) = entries;
    Ok(())
}

fn has_percent_signs(region: &Region, column: usize) -> bool {
    region.sample(column).any(|row| region.grid.text(row, column).ends_with('%'))
}

/// "Safety stock", "Cost centre" and a margin in percent only sound like the figures that are needed.
fn only_sounds_like(figure: Figure, region: &Region, column: usize) -> bool {
    let top = region.top(column);
    match figure {
        Figure::Margin | Figure::Holding | Figure::Backorder => top.contains('%') || has_percent_signs(region, column),
        Figure::Stock => words::has_any(
            top,
            &["safety", "value", "cost", "min", "minimum", "max", "maximum", "target", "days", "cover", "code"],
        ),
        Figure::Capacity => words::has_any(top, &["shift"]),
        Figure::Cost => words::has_any(top, &["center", "centre", "code"]),
        _ => false,
    }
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
        let is_usable = |column: &usize| !only_sounds_like(*figure, region, *column);
        if let Some(column) = region.named(unclaimed.iter().copied().filter(is_usable), names) {
            unclaimed.retain(|other| *other != column);
            // Under "CV (%)", a bare 30 is 30%.
            let is_in_percent =
                names[0] == "cv" && region.top(column).contains('%') && !has_percent_signs(region, column);
            claimed.push((column, *figure, if is_in_percent { |value| format!("{value}%") } else { *writer }));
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
        preview.notices.push(format!("Columns left out: {}.", region.listed(&unclaimed)));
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
            let is_per_unit =
                |column: usize| !words::has_any(region.top(column), &["setup", "set", "changeover", "lead"]);
            let numbers: Vec<usize> = others()
                .filter(|column| *column != machine && region.holds_numbers(*column) && is_per_unit(*column))
                .collect();
            let usage = choices
                .quantity_column
                .or(region.named(numbers.iter().copied(), words::USAGE))
                .or(numbers.iter().copied().find(|column| words::is_rate(region.top(*column))))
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
    let is_rate = machine.is_some() && words::is_rate(region.top(columns[0]));
    if machine.is_some() {
        let what = if is_rate {
            "a rate, so that a unit takes 1 / rate of capacity"
        } else {
            "the capacity that a unit takes"
        };
        preview.notices.push(format!("Read \"{}\" as {what}.", region.title(columns[0])));
    }
    for (column, values) in columns.iter().zip(quantities::read(region, &columns, choices, preview)?) {
        for ((entry, row), usage) in entries.iter_mut().zip(&region.rows).zip(values) {
            let machine =
                machine.map_or_else(|| region.title(*column), |machine| region.name(*row, machine).to_owned());
            // In a table, 0 is how people write "cannot".
            let text = |usage: f64| {
                if usage == 0.0 { String::new() } else { (if is_rate { 1.0 / usage } else { usage }).to_string() }
            };
            entry.usage.extend(usage.map(|usage| (machine, text(usage))));
        }
    }
    Ok(())
}
