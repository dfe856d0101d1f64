//! Reading a Hedgeplan workbook.

use super::layout::*;
use super::sheet::{FIRST_PERIOD, Names, Sheet};
use crate::files::{Book, sheet_list};
use crate::words::plain;
use hedgeplan_core::scenario::{
    ByMachine, Correlation, DemandKind, DemandSpec, Lists, MachineSpec, Periods, ProductSpec, Scenario, limits,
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
    super::stages::read(book, &mut scenario, &product_names)?;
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
    Ok(scenario)
}

fn plant(sheet: &Sheet) -> Result<Scenario, ReadError> {
    let row_of = |label: &str| sheet.rows().find(|row| plain(sheet.grid.text(*row, 0)) == plain(label));
    let number = |label: &str| row_of(label).map_or(Ok(None), |row| sheet.number(row, 1));
    if let Some(format) = number(FORMAT_LABEL)?.filter(|format| *format > FORMAT_WITH_LABELS.into()) {
        return Err(ReadError(format!("this workbook is in format {format}, from a newer Hedgeplan")));
    }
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

fn product(sheet: &Sheet, row: usize) -> Result<ProductSpec, ReadError> {
    let column = |usual: usize, header: &str| {
        sheet.column_headed(header).ok_or_else(|| sheet.error(0, usual, format!("the column \"{header}\" is missing")))
    };
    let kind_column = column(1, DEMAND_TYPE)?;
    let typed = sheet.grid.text(row, kind_column);
    let kind = match plain(typed).replace(' ', "").as_str() {
        _ if typed.is_empty() => Ok(DemandKind::LogNormal),
        "nodemand" => Ok(DemandKind::None),
        name => serde_json::from_value(json!(name)),
    };
    let mut product = ProductSpec::new(
        sheet.grid.raw(row, 0),
        DemandSpec::new(kind.map_err(|error| sheet.error(row, kind_column, error))?),
    );
    product.family = sheet.column_headed(FAMILY).map_or("", |column| sheet.grid.text(row, column)).into();
    for (usual, (header, field)) in (2..).zip(PRODUCT_NUMBERS) {
        *field(&mut product) = sheet.number(row, column(usual, header)?)?;
    }
    for (header, field) in STAGE_NUMBERS.into_iter().chain(LOT_NUMBERS) {
        *field(&mut product) = sheet.column_headed(header).map_or(Ok(None), |column| sheet.number(row, column))?;
    }
    Ok(product)
}

/// Steps follow the order of their numbers, which may have gaps, as operation numbers do.
fn routing(sheet: &Sheet, scenario: &mut Scenario, products: &Names, machines: &Names) -> Result<(), ReadError> {
    let (step_column, mut in_steps) = (sheet.column_headed(STEP), Vec::new());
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
        scenario.products[step[0].0].steps.push(ByMachine(step.iter().map(|own| own.2.clone()).collect()));
    }
    Ok(())
}

fn machines(sheet: &Sheet, periods: usize) -> Result<Vec<MachineSpec>, ReadError> {
    limits::refusal(0, sheet.rows().map(|row| sheet.grid.raw(row, 0)).collect::<HashSet<_>>().len(), 0)
        .map_or(Ok(()), |cause| Err(ReadError(cause)))?;
    let (mut machines, mut other_rows, mut unit_rows) = (Vec::new(), Vec::new(), Vec::new());
    let labels = Vec::from_iter([CAPACITY].into_iter().chain(MACHINE_SERIES.map(|(label, _)| label)).chain([UNIT]));
    for row in sheet.rows() {
        let figure = sheet.figure(row, &labels)?;
        if figure == 0 {
            let capacity = sheet
                .series(row, periods)?
                .ok_or_else(|| sheet.error(row, FIRST_PERIOD - 1, "the capacity is needed"))?;
            machines.push(MachineSpec::new(sheet.grid.raw(row, 0), capacity));
        } else if labels[figure] == UNIT {
            unit_rows.push(row);
        } else {
            other_rows.push((row, MACHINE_SERIES[figure - 1].1));
        }
    }
    let names = Names::new(machines.iter().map(|machine| &machine.name));
    for (row, field) in other_rows {
        sheet.set_once(
            row,
            field(&mut machines[sheet.lookup(row, 0, &names, MACHINES)?]),
            sheet.series(row, periods)?,
        )?;
    }
    for row in unit_rows {
        if let Some(column) = sheet.grid.filled(row).find(|column| *column >= FIRST_PERIOD) {
            return Err(sheet.error(
                row,
                column,
                format!("a machine has one unit, which goes under \"{ALL_PERIODS}\""),
            ));
        }
        let unit = &mut machines[sheet.lookup(row, 0, &names, MACHINES)?].unit;
        if !unit.is_empty() {
            return Err(sheet.error(row, 1, "this figure is given twice"));
        }
        *unit = sheet.grid.text(row, FIRST_PERIOD - 1).into();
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
