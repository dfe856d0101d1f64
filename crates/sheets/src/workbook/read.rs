//! Reading a Hedgeplan workbook.

use super::layout::*;
use super::sheet::{FIRST_PERIOD, Names, Sheet};
use crate::files::{Book, sheet_list};
use crate::words::plain;
use hedgeplan_core::scenario::{
    Correlation, DemandKind, DemandSpec, Lists, MachineSpec, Periods, ProductSpec, Scenario, limits,
};
use hedgeplan_editor::draft::Setting;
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
    let mut scenario = plant(&Sheet::open(book, PLANT, "Field")?)?;
    let (products, demand) = (Sheet::open(book, PRODUCTS, "Product")?, Sheet::open(book, DEMAND, "Product")?);
    let width = if demand.grid.height() > 0 { demand.grid.width(0) } else { 0 };
    let labels: Vec<String> = (FIRST_PERIOD..width).map(|column| demand.grid.raw(0, column).to_owned()).collect();
    let periods = labels.len();
    scenario.periods =
        Some(Periods::Count(periods)).filter(|count| count.labels() == labels).unwrap_or(Periods::Labels(labels));
    limits::refusal(products.rows().count(), 0, periods).map_or(Ok(()), |cause| Err(ReadError(cause)))?;

    scenario.products = products.rows().map(|row| product(&products, row)).collect::<Result<_, _>>()?;
    scenario.machines = machines(&Sheet::open(book, MACHINES, "Machine")?, periods)?;
    let product_names = Names::new(scenario.products.iter().map(|product| &product.name));
    let machine_names = Names::new(scenario.machines.iter().map(|machine| &machine.name));
    for sheet in [demand, Sheet::open(book, COSTS, "Product")?] {
        let labels = PRODUCT_SERIES.map(|(_, label, _)| label);
        for row in sheet.rows() {
            let product = &mut scenario.products[sheet.lookup(row, 0, &product_names, PRODUCTS)?];
            sheet.set_once(row, PRODUCT_SERIES[sheet.figure(row, &labels)?].2(product), sheet.series(row, periods)?)?;
        }
    }
    for sheet in [Sheet::open(book, ROUTING, "Product")?, Sheet::open(book, OWN_PLAN, "Product")?] {
        for row in sheet.rows() {
            let machine = scenario.machines[sheet.lookup(row, 1, &machine_names, MACHINES)?].name.clone();
            let product = &mut scenario.products[sheet.lookup(row, 0, &product_names, PRODUCTS)?];
            if sheet.name == ROUTING {
                product
                    .usage
                    .0
                    .push((machine, sheet.number(row, 2)?.ok_or_else(|| sheet.error(row, 2, "the usage is needed"))?));
            } else {
                product.own_plan.0.extend(sheet.series(row, periods)?.map(|made| (machine, made)));
            }
        }
    }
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
    Ok(scenario)
}

fn plant(sheet: &Sheet) -> Result<Scenario, ReadError> {
    let row_of = |label: &str| sheet.rows().find(|row| plain(sheet.grid.text(*row, 0)) == plain(label));
    let number = |label: &str| row_of(label).map_or(Ok(None), |row| sheet.number(row, 1));
    if let Some(format) = number(FORMAT_LABEL)?.filter(|format| *format > FORMAT.into()) {
        return Err(ReadError(format!("this workbook is in format {format}, from a newer Hedgeplan")));
    }
    let mut scenario = Scenario::new(row_of(NAME).map_or("", |row| sheet.grid.raw(row, 1)), Periods::Count(0));
    (scenario.margin_to_holding, scenario.fill_rate_target) = (number(RATIO)?, number(FILL_RATE)?);
    let (periods, products) = (number(PERSISTENCE)?, number(TOGETHERNESS)?);
    scenario.correlation =
        periods.or(products).map(|_| Correlation::new(periods.unwrap_or(0.0), products.unwrap_or(0.0)));
    let known = [NAME, RATIO, FILL_RATE, FORMAT_LABEL, PERSISTENCE, TOGETHERNESS].map(row_of);
    for row in sheet.rows().filter(|row| !known.contains(&Some(*row)) && !sheet.grid.text(*row, 1).is_empty()) {
        let setting = Setting::ALL.into_iter().find(|(_, name)| plain(name) == plain(sheet.grid.text(row, 0)));
        let (setting, _) = setting
            .ok_or_else(|| sheet.error(row, 0, format!("\"{}\" is not a known field", sheet.grid.text(row, 0))))?;
        setting.write(&mut scenario.settings, sheet.grid.text(row, 1)).map_err(|cause| sheet.error(row, 1, cause))?;
    }
    Ok(scenario)
}

fn product(sheet: &Sheet, row: usize) -> Result<ProductSpec, ReadError> {
    let column = |usual: usize, header: &str| {
        let found = (0..sheet.grid.width(0)).find(|column| plain(sheet.grid.text(0, *column)) == plain(header));
        found.ok_or_else(|| sheet.error(0, usual, format!("the column \"{header}\" is missing")))
    };
    let kind_column = column(1, DEMAND_TYPE)?;
    let typed = sheet.grid.text(row, kind_column);
    let kind = if typed.is_empty() {
        Ok(DemandKind::LogNormal)
    } else {
        serde_json::from_value(json!(plain(typed).replace(' ', "")))
    };
    let mut product = ProductSpec::new(
        sheet.grid.raw(row, 0),
        DemandSpec::new(kind.map_err(|error| sheet.error(row, kind_column, error))?),
    );
    for (usual, (header, field)) in (2..).zip(PRODUCT_NUMBERS) {
        *field(&mut product) = sheet.number(row, column(usual, header)?)?;
    }
    Ok(product)
}

fn machines(sheet: &Sheet, periods: usize) -> Result<Vec<MachineSpec>, ReadError> {
    limits::refusal(0, sheet.rows().map(|row| sheet.grid.raw(row, 0)).collect::<HashSet<_>>().len(), 0)
        .map_or(Ok(()), |cause| Err(ReadError(cause)))?;
    let (mut machines, mut cost_rows) = (Vec::new(), Vec::new());
    for row in sheet.rows() {
        if sheet.figure(row, &[CAPACITY, MACHINE_COST])? == 0 {
            let capacity = sheet
                .series(row, periods)?
                .ok_or_else(|| sheet.error(row, FIRST_PERIOD - 1, "the capacity is needed"))?;
            machines.push(MachineSpec::new(sheet.grid.raw(row, 0), capacity));
        } else {
            cost_rows.push(row);
        }
    }
    let names = Names::new(machines.iter().map(|machine| &machine.name));
    for row in cost_rows {
        sheet.set_once(
            row,
            &mut machines[sheet.lookup(row, 0, &names, MACHINES)?].cost,
            sheet.series(row, periods)?,
        )?;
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
