//! Reading a Hedgeplan workbook.

use super::layout::*;
use super::sheet::{FIRST_PERIOD, Names, Sheet};
use super::{fields, formats};
use crate::files::{Book, sheet_list};
use crate::words::plain;
use hedgeplan_core::scenario::fields::{Row, format};
use hedgeplan_core::scenario::{
    ByMachine, Correlation, DemandKind, DemandSpec, Lists, MachineSpec, Periods, ProductSpec, Scenario, Series, limits,
};
use hedgeplan_editor::draft::Setting;
use hedgeplan_editor::numbers::is_sum;
use hedgeplan_formats::{ReadError, check_file_size};
use serde_json::json;
use std::collections::HashSet;

/// Judged by sheet names alone, so that a large file of another kind is not unpacked twice.
pub(crate) fn is_hedgeplan_workbook(bytes: &[u8]) -> bool {
    let names = sheet_list(bytes).unwrap_or_default().to_lowercase();
    [PLANT, PRODUCTS, DEMAND].iter().all(|name| names.contains(&format!("name=\"{}\"", name.to_lowercase())))
}

/// Reads the sheets' shape. [`Scenario::validate`] checks their meaning.
pub fn read_workbook(bytes: &[u8]) -> Result<Scenario, ReadError> {
    check_file_size(bytes.len() as u64)?;
    let book = &mut Book::open(bytes).map_err(|obstacle| ReadError(obstacle.cause))?;
    let plant_sheet = Sheet::open(book, PLANT, "Field")?;
    let format = stated_format(&plant_sheet)?;
    let mut scenario = plant(&plant_sheet)?;
    let products = Sheet::open(book, PRODUCTS, "Product")?;
    let demand = Sheet::open(book, DEMAND, "Product")?;
    let width = if demand.grid.height() > 0 { demand.grid.width(0) } else { 0 };
    let labels: Vec<String> = (FIRST_PERIOD..width).map(|column| demand.grid.raw(0, column).to_owned()).collect();
    let periods = labels.len();
    scenario.periods =
        Some(Periods::Count(periods)).filter(|count| count.labels() == labels).unwrap_or(Periods::Labels(labels));
    limits::refusal(products.rows().count(), 0, periods).map_or(Ok(()), |cause| Err(ReadError(cause)))?;

    scenario.products = read_products(&products)?;
    scenario.machines = machines(&Sheet::open(book, MACHINES, "Machine")?, periods)?;
    let product_names = Names::new(scenario.products.iter().map(|product| &product.name));
    let machine_names = Names::new(scenario.machines.iter().map(|machine| &machine.name));
    // Either of these two sheets may hold the other's rows.
    for sheet in [demand, Sheet::open(book, COSTS, "Product")?] {
        product_rows(&sheet, &fields::of_products_in(COSTS), &DEMAND_SERIES, &mut scenario, &product_names)?;
    }
    routing(&Sheet::open(book, ROUTING, "Product")?, &mut scenario, &product_names, &machine_names)?;
    let own_plan = Sheet::open(book, OWN_PLAN, "Product")?;
    for row in own_plan.rows() {
        let product = &mut scenario.products[own_plan.lookup(row, 0, &product_names, PRODUCTS)?];
        if own_plan.grid.text(row, 1).is_empty() {
            own_plan.set_once(row, &mut product.own_starts, own_plan.series(row, periods)?)?;
        } else {
            let machine = scenario.machines[own_plan.lookup(row, 1, &machine_names, MACHINES)?].name.clone();
            product.own_plan.0.extend(own_plan.series(row, periods)?.map(|made| (machine, made)));
        }
    }
    super::stages::read_bill(&Sheet::open(book, BILL, "Product")?, &mut scenario, &product_names)?;
    let orders = Sheet::open(book, ORDERS, "Product")?;
    product_rows(&orders, &fields::of_products_in(ORDERS), &[], &mut scenario, &product_names)?;
    super::lots::read(&Sheet::open(book, SETUP_TIMES, "Product")?, &mut scenario, &product_names, &machine_names)?;
    let discrete = Sheet::open(book, DISCRETE, "Product")?;
    for row in discrete.rows() {
        let demand = &mut scenario.products[discrete.lookup(row, 0, &product_names, PRODUCTS)?].demand;
        add_list(
            &discrete,
            row,
            if discrete.figure(row, &[VALUES, WEIGHTS])? == 0 { &mut demand.values } else { &mut demand.weights },
        )?;
    }
    super::history::read(&Sheet::open(book, HISTORY, "Product")?, &mut scenario, &product_names)?;
    // In an earlier format, a sheet of that name is the user's own.
    if format >= format::SOURCES.into() {
        scenario.sources = super::sources::read(&Sheet::open(book, SOURCES, "Part")?)?;
    }
    Ok(scenario)
}

fn labelled_row(sheet: &Sheet, label: &str) -> Option<usize> {
    sheet.rows().find(|row| plain(sheet.grid.text(*row, 0)) == plain(label))
}

/// It refuses one that is newer than this build.
fn stated_format(sheet: &Sheet) -> Result<f64, ReadError> {
    match labelled_row(sheet, FORMAT_LABEL).map_or(Ok(None), |row| sheet.number(row, 1))? {
        Some(format) if format > formats::newest_known().into() => {
            Err(ReadError(format!("this workbook is in format {format}, from a newer Hedgeplan")))
        }
        stated => Ok(stated.unwrap_or(format::FIRST.into())),
    }
}

fn plant(sheet: &Sheet) -> Result<Scenario, ReadError> {
    let row_of = |label: &str| labelled_row(sheet, label);
    let number = |label: &str| row_of(label).map_or(Ok(None), |row| sheet.number(row, 1));
    let mut scenario = Scenario::new(row_of(NAME).map_or("", |row| sheet.grid.raw(row, 1)), Periods::Count(0));
    (scenario.margin_to_holding, scenario.fill_rate_target) = (number(RATIO)?, number(FILL_RATE)?);
    let (periods, products) = (number(PERSISTENCE)?, number(TOGETHERNESS)?);
    scenario.correlation =
        periods.or(products).map(|_| Correlation::new(periods.unwrap_or(0.0), products.unwrap_or(0.0)));
    scenario.whole_units = row_of(WHOLE_UNITS).map_or(Ok(false), |row| sheet.yes_or_no(row, 1))?;
    scenario.currency = row_of(CURRENCY).map_or("", |row| sheet.grid.text(row, 1)).into();
    let known = [NAME, CURRENCY, RATIO, FILL_RATE, FORMAT_LABEL, PERSISTENCE, TOGETHERNESS, WHOLE_UNITS].map(row_of);
    for row in sheet.rows().filter(|row| !known.contains(&Some(*row)) && !sheet.grid.text(*row, 1).is_empty()) {
        let setting = Setting::ALL.into_iter().find(|(_, name)| plain(name) == plain(sheet.grid.text(row, 0)));
        let (setting, _) = setting
            .ok_or_else(|| sheet.error(row, 0, format!("\"{}\" is not a known field", sheet.grid.text(row, 0))))?;
        let text = sheet.grid.text(row, 1);
        if is_sum(text) {
            return Err(sheet.error(row, 1, format!("\"{text}\" is text, and not a formula or a value")));
        }
        setting.write(&mut scenario.settings, text).map_err(|cause| sheet.error(row, 1, cause))?;
    }
    Ok(scenario)
}

fn read_products(sheet: &Sheet) -> Result<Vec<ProductSpec>, ReadError> {
    if sheet.rows().next().is_none() {
        return Ok(Vec::new());
    }
    let missing = |usual: usize, header: &str| sheet.error(0, usual, format!("the column \"{header}\" is missing"));
    let kind_column = sheet.column_headed(DEMAND_TYPE).ok_or_else(|| missing(1, DEMAND_TYPE))?;
    let mut columns = Vec::new();
    for (usual, (definition, slot)) in (2..).zip(fields::of_products_in(PRODUCTS)) {
        match sheet.column_headed(definition.title) {
            Some(column) => columns.push((column, slot)),
            None if definition.format == format::FIRST => return Err(missing(usual, definition.title)),
            None => {}
        }
    }
    let product = |row: usize| {
        let kind =
            demand_kind(sheet.grid.text(row, kind_column)).map_err(|error| sheet.error(row, kind_column, error))?;
        let mut product = ProductSpec::new(sheet.grid.raw(row, 0), DemandSpec::new(kind));
        columns.iter().try_for_each(|(column, slot)| sheet.read_cell(row, *column, slot, &mut product))?;
        Ok(product)
    };
    sheet.rows().map(product).collect()
}

fn demand_kind(typed: &str) -> Result<DemandKind, serde_json::Error> {
    match plain(typed).replace(' ', "").as_str() {
        _ if typed.is_empty() => Ok(DemandKind::LogNormal),
        "nodemand" => Ok(DemandKind::None),
        name => serde_json::from_value(json!(name)),
    }
}

/// Reads a sheet in which each row is one of these figures of a product.
fn product_rows(
    sheet: &Sheet,
    plain_fields: &[&Row<ProductSpec>],
    of_demand: &[(&str, DemandField)],
    scenario: &mut Scenario,
    names: &Names,
) -> Result<(), ReadError> {
    let periods = scenario.periods.count();
    let labels = Vec::from_iter(of_demand.iter().map(|(label, _)| *label).chain(fields::titles(plain_fields)));
    for row in sheet.rows() {
        let product = &mut scenario.products[sheet.lookup(row, 0, names, PRODUCTS)?];
        let figure = sheet.figure(row, &labels)?;
        match of_demand.get(figure) {
            Some((_, field)) => sheet.set_once(row, field(&mut product.demand), sheet.series(row, periods)?)?,
            None => sheet.read_row(row, periods, plain_fields[figure - of_demand.len()], product)?,
        }
    }
    Ok(())
}

/// Steps follow the order of their numbers, which may have gaps, as operation numbers do.
fn routing(sheet: &Sheet, scenario: &mut Scenario, products: &Names, machines: &Names) -> Result<(), ReadError> {
    let step_column = sheet.column_headed(STEP);
    let mut in_steps = Vec::new();
    for row in sheet.rows() {
        let machine = scenario.machines[sheet.lookup(row, 1, machines, MACHINES)?].name.clone();
        let product = sheet.lookup(row, 0, products, PRODUCTS)?;
        let usage = sheet.number(row, 2)?.ok_or_else(|| sheet.error(row, 2, "the usage is needed"))?;
        match step_column.map_or(Ok(None), |column| sheet.number(row, column))? {
            Some(step) => in_steps.push((product, step, (machine, usage))),
            None => scenario.products[product].usage.0.push((machine, usage)),
        }
    }
    in_steps.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    for step in in_steps.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
        scenario.products[step[0].0].steps.push(ByMachine(step.iter().map(|(_, _, usage)| usage.clone()).collect()));
    }
    Ok(())
}

fn machines(sheet: &Sheet, periods: usize) -> Result<Vec<MachineSpec>, ReadError> {
    limits::refusal(0, sheet.rows().map(|row| sheet.grid.raw(row, 0)).collect::<HashSet<_>>().len(), 0)
        .map_or(Ok(()), |cause| Err(ReadError(cause)))?;
    let plain_fields = fields::of_machines();
    let labels = fields::titles(&plain_fields);
    let mut machines = Vec::new();
    let mut other_rows = Vec::new();
    for row in sheet.rows() {
        match sheet.figure(row, &labels)? {
            0 => {
                let mut machine = MachineSpec::new(sheet.grid.raw(row, 0), Series::All(0.0));
                sheet.read_row(row, periods, plain_fields[0], &mut machine)?;
                machines.push(machine);
            }
            figure => other_rows.push((row, plain_fields[figure])),
        }
    }
    let names = Names::new(machines.iter().map(|machine| &machine.name));
    for (row, field) in other_rows {
        sheet.read_row(row, periods, field, &mut machines[sheet.lookup(row, 0, &names, MACHINES)?])?;
    }
    Ok(machines)
}

fn add_list(sheet: &Sheet, row: usize, lists: &mut Option<Lists>) -> Result<(), ReadError> {
    let list: Vec<f64> = (3..sheet.grid.width(row))
        .filter_map(|column| sheet.number(row, column).transpose())
        .collect::<Result<_, _>>()?;
    match (sheet.number(row, 2)?, &mut *lists) {
        (None, None) => *lists = Some(Lists::All(list)),
        (Some(1.0), None) => *lists = Some(Lists::Each(vec![list])),
        (Some(period), Some(Lists::Each(lists))) if period == (lists.len() + 1) as f64 => lists.push(list),
        _ => {
            return Err(sheet.error(
                row,
                2,
                "give one list with this cell blank, or one for each period, numbered in order from 1",
            ));
        }
    }
    Ok(())
}
