//! Reading a Hedgeplan workbook.

use super::layout::*;
use crate::files::{Book, sheet_list};
use crate::grid::{Grid, column_letters};
use crate::words::plain;
use hedgeplan_core::scenario::{
    DemandKind, DemandSpec, Lists, MachineSpec, Periods, ProductSpec, Scenario, Series, limits,
};
use hedgeplan_editor::draft::Setting;
use hedgeplan_editor::names::folded;
use hedgeplan_editor::numbers::{Notation, parse, parse_percent, parse_typed};
use hedgeplan_formats::{ReadError, check_file_size};
use serde_json::json;
use std::collections::{HashMap, HashSet};

/// Judged by sheet names alone, so that a large file of another kind is not unpacked twice.
pub(crate) fn is_hedgeplan_workbook(bytes: &[u8]) -> bool {
    let names = sheet_list(bytes).unwrap_or_default().to_lowercase();
    [PLANT, PRODUCTS, DEMAND].iter().all(|name| names.contains(&format!("name=\"{}\"", name.to_lowercase())))
}

/// An input sheet. Row 0 is its header.
struct Sheet {
    name: &'static str,
    grid: Grid,
}

/// The first column that holds a period's own figure.
const FIRST_PERIOD: usize = 3;

impl Sheet {
    fn open(book: &mut Book, name: &'static str, first_header: &str) -> Result<Self, ReadError> {
        let grid = match book.sheet_names().iter().find(|own| own.trim().eq_ignore_ascii_case(name)) {
            Some(own) => book.values(own).map_err(|obstacle| ReadError(obstacle.cause))?,
            None if [DISCRETE, OWN_PLAN].contains(&name) => Grid::default(),
            None => {
                return Err(ReadError(format!("this is not a whole Hedgeplan workbook: it has no sheet \"{name}\"")));
            }
        };
        let mut sheet = Self { name, grid };
        let header =
            (0..sheet.grid.height().min(10)).find(|row| plain(sheet.grid.text(*row, 0)) == plain(first_header));
        sheet.grid.drop_rows_above(header.unwrap_or(0));
        if sheet.grid.height() > 0 && plain(sheet.grid.text(0, 0)) != plain(first_header) {
            return Err(sheet.error(0, 0, format!("the header must start in column A with \"{first_header}\"")));
        }
        Ok(sheet)
    }

    fn rows(&self) -> impl Iterator<Item = usize> {
        (1..self.grid.height()).filter(|row| self.grid.filled(*row).next().is_some())
    }

    fn error(&self, row: usize, column: usize, cause: impl std::fmt::Display) -> ReadError {
        ReadError(format!(
            "sheet \"{}\", cell {}{}: {cause}",
            self.name,
            column_letters(column),
            self.grid.line(row) + 1
        ))
    }

    fn number(&self, row: usize, column: usize) -> Result<Option<f64>, ReadError> {
        let text = self.grid.text(row, column);
        match (self.grid.native_number(row, column), parse(text, Notation::Point), parse(text, Notation::Comma)) {
            _ if text.is_empty() => Ok(None),
            (None, Some(one), Some(other)) if one != other => {
                Err(self.error(row, column, format!("the text \"{text}\" could be two numbers; enter it as a number")))
            }
            (native, ..) => (native.or(parse_typed(text)).or(parse_percent(text)).map(Some))
                .ok_or_else(|| self.error(row, column, format!("\"{text}\" is not a number"))),
        }
    }

    /// `None` for a row with no figures.
    fn series(&self, row: usize, periods: usize) -> Result<Option<Series>, ReadError> {
        let all = self.number(row, FIRST_PERIOD - 1)?;
        if let Some(column) = self.grid.filled(row).find(|column| *column >= FIRST_PERIOD + periods) {
            return Err(self.error(
                row,
                column,
                format!("this is past the {periods} periods that the {DEMAND} sheet's header names"),
            ));
        }
        if self.grid.filled(row).all(|column| column < FIRST_PERIOD) {
            return Ok(all.map(Series::All));
        }
        let own = |column| {
            self.number(row, column)?
                .or(all)
                .ok_or_else(|| self.error(row, column, format!("a number is needed here or under \"{ALL_PERIODS}\"")))
        };
        (FIRST_PERIOD..FIRST_PERIOD + periods)
            .map(own)
            .collect::<Result<_, _>>()
            .map(|values| Some(Series::Each(values)))
    }

    /// Which of `labels` the row's Figure cell holds.
    fn figure(&self, row: usize, labels: &[&str]) -> Result<usize, ReadError> {
        let text = self.grid.text(row, 1);
        let unknown = || {
            self.error(row, 1, format!("\"{text}\" is not a figure of this sheet; use one of: {}", labels.join(", ")))
        };
        labels.iter().position(|label| plain(label) == plain(text)).ok_or_else(unknown)
    }

    fn lookup(&self, row: usize, column: usize, known: &Names, list: &str) -> Result<usize, ReadError> {
        let name = self.grid.raw(row, column);
        known
            .find(name)
            .ok_or_else(|| self.error(row, column, format!("\"{name}\" is not listed in the sheet \"{list}\"")))
    }

    fn set_once<T>(&self, row: usize, slot: &mut Option<T>, value: Option<T>) -> Result<(), ReadError> {
        if slot.is_some() && value.is_some() {
            return Err(self.error(row, 1, "this figure is given twice"));
        }
        *slot = value.or(slot.take());
        Ok(())
    }
}

/// Finds a name exactly or, failing that, in any letter case and spacing.
struct Names(HashMap<String, usize>, HashMap<String, usize>);

impl Names {
    fn new<'a>(names: impl Iterator<Item = &'a String> + Clone) -> Self {
        Self(names.clone().cloned().zip(0..).collect(), names.map(|name| folded(name)).zip(0..).collect())
    }

    fn find(&self, name: &str) -> Option<usize> {
        self.0.get(name).or_else(|| self.1.get(&folded(name))).copied()
    }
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
    let known = [NAME, RATIO, FILL_RATE, FORMAT_LABEL].map(row_of);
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
