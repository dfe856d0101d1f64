//! Writing a Hedgeplan workbook.

use super::layout::*;
use super::rows::{by_period, number, series_row};
use super::{lots, stages};
use hedgeplan_core::scenario::{Lists, Scenario};
use hedgeplan_editor::draft::Setting;
use hedgeplan_formats::ReadError;
use hedgeplan_report::table::{Cell, Table};
use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Workbook, XlsxError};
use serde_json::json;

const GUIDE: [&str; 7] = [
    "Edit the sheets from Plant to Own plan, and any History, then open this file in Hedgeplan. The result sheets before them are not read.",
    "A figure under \"All periods\" applies wherever a period's own cell is blank. The Demand sheet's header names the periods.",
    "A product needs a row in Products, a Forecast with a Standard deviation or a Coefficient of variation, and a row in Routing.",
    "Demand types are lognormal, normal, gamma, poisson (a Forecast only) and discrete (Values and Weights, on their own sheet).",
    "Margins and costs may list Margin, Holding cost and Backorder cost. Without a holding cost, the ratio above sets it.",
    "Machines lists each one's Capacity and, if you like, its Cost per unit used. Routing gives the capacity that one unit takes.",
    "Fill-rate targets are shares, such as 0.95. Solver settings may be left blank.",
];

const GUIDE_TO_STAGES: [&str; 6] = [
    "A product with a Unit cost, under Margins and costs, and no row in Routing is bought. A component's Demand type may be none.",
    "Lead time is in whole periods, and Yield is a share, such as 0.95. Machines may list Overtime and its Overtime premium.",
    "In Routing, a unit passes every Step in order, on any one machine of that step. Leave Step blank if there is only one.",
    "Bill of materials gives the quantity of each component that starting one unit takes.",
    "Orders and locks may list Due in, Firm orders and Locked starts. A blank period has no order, and is not locked.",
    "In Own plan, a row with no machine is all that is started or ordered of its product.",
];

const GUIDE_TO_LOTS: [&str; 3] = [
    "Margins and costs may list a Set-up cost, and Set-up times the capacity that a machine loses, in each period with a run.",
    "In Products, a period's start is 0 or at least the Minimum lot, and a multiple of the Lot multiple. 0 is no rule.",
    "Whole units is yes or no. With yes, a blank Lot multiple is 1.",
];

const GUIDE_TO_LABELS: &str =
    "The Currency, a product's Family and a machine's Unit, which goes under \"All periods\", only label results.";

/// `results` become sheets of their own, named by their titles. They come first, since most who open it want those.
pub fn write_workbook(scenario: &Scenario, results: &[Table]) -> Result<Vec<u8>, ReadError> {
    let inputs = input_tables(scenario).into_iter().chain(super::history::table(scenario));
    write_tables(results.iter().map(Table::flattened).chain(inputs))
}

pub(crate) fn write_tables(tables: impl Iterator<Item = Table>) -> Result<Vec<u8>, ReadError> {
    save(tables).map_err(|error| ReadError(format!("the workbook cannot be written: {error}")))
}

fn has_families(scenario: &Scenario) -> bool {
    scenario.products.iter().any(|product| !product.family.is_empty())
}

fn plant_table(scenario: &Scenario, has_stages: bool, has_lots: bool) -> Table {
    let has_units = scenario.machines.iter().any(|machine| !machine.unit.is_empty());
    let has_labels = !scenario.currency.is_empty() || has_units || has_families(scenario);
    let format = match (has_lots, has_stages) {
        _ if has_labels => FORMAT_WITH_LABELS,
        (true, _) => FORMAT_WITH_LOTS,
        (false, true) => FORMAT_WITH_STAGES,
        (false, false) => FORMAT,
    };
    let setting = |(setting, name): (Setting, &'static str)| {
        let text = setting.text(&scenario.settings);
        // A seed can have more digits than a cell's number keeps.
        (name, text.parse().ok().filter(|number| *number < 1e14).map_or(Cell::Text(text), Cell::Number))
    };
    let fields = [
        (NAME, Cell::text(&scenario.name)),
        (RATIO, number(scenario.margin_to_holding)),
        (FILL_RATE, number(scenario.fill_rate_target)),
        (FORMAT_LABEL, Cell::Number(format.into())),
    ];
    let mut rows: Vec<Vec<Cell>> = fields
        .into_iter()
        .chain(has_lots.then(|| (WHOLE_UNITS, Cell::text(if scenario.whole_units { "yes" } else { "no" }))))
        .chain(has_labels.then(|| (CURRENCY, Cell::text(&scenario.currency))))
        .chain(Setting::ALL.map(setting))
        .chain([
            (PERSISTENCE, number(scenario.correlation.map(|own| own.periods))),
            (TOGETHERNESS, number(scenario.correlation.map(|own| own.products))),
        ])
        .map(|(label, value)| vec![Cell::text(label), value])
        .collect();
    let guide = GUIDE.into_iter().chain(GUIDE_TO_STAGES.into_iter().filter(|_| has_stages));
    let guide =
        guide.chain(GUIDE_TO_LOTS.into_iter().filter(|_| has_lots)).chain(has_labels.then_some(GUIDE_TO_LABELS));
    rows.iter_mut().zip(guide).for_each(|(row, line)| row.push(Cell::text(line)));
    Table { rows, ..Table::new(PLANT, ["Field", "Value", "How to use this workbook"]) }
}

fn machine_table(scenario: &Scenario) -> Table {
    let (mut table, mut specs) = (by_period(scenario, MACHINES, "Machine", "Figure"), scenario.machines.clone());
    table.rows.extend(specs.iter().map(|machine| series_row(&machine.name, CAPACITY, &machine.capacity)));
    for machine in specs.iter().filter(|machine| !machine.unit.is_empty()) {
        table.rows.push([machine.name.as_str(), UNIT, &machine.unit].map(Cell::text).into());
    }
    for (label, field) in MACHINE_SERIES {
        table.rows.extend(
            specs.iter_mut().filter_map(|own| field(own).take().map(|series| series_row(&own.name, label, &series))),
        );
    }
    table
}

fn routing_table(scenario: &Scenario, has_stages: bool) -> Table {
    let mut table =
        Table::new(ROUTING, ["Product", "Machine", "Usage per unit"].into_iter().chain(has_stages.then_some(STEP)));
    for product in &scenario.products {
        for (step, usage) in [(None, &product.usage)].into_iter().chain((1..).map(Some).zip(&product.steps)) {
            let row = |(machine, usage): &(String, f64)| {
                vec![
                    Cell::text(&product.name),
                    Cell::text(machine),
                    Cell::Number(*usage),
                    number(step.map(|k: u32| k.into())),
                ]
            };
            table.rows.extend(usage.0.iter().map(row));
        }
    }
    table
}

fn input_tables(scenario: &Scenario) -> Vec<Table> {
    let (has_stages, has_lots) = (stages::are_in(scenario), lots::are_in(scenario));
    let by_period = |title, owner, figure| by_period(scenario, title, owner, figure);
    let (mut demand, mut costs) = (by_period(DEMAND, "Product", "Figure"), by_period(COSTS, "Product", "Figure"));
    let mut specs = scenario.products.clone();
    for (sheet, label, field) in PRODUCT_SERIES {
        let rows =
            specs.iter_mut().filter_map(|spec| field(spec).take().map(|series| series_row(&spec.name, label, &series)));
        (if sheet == DEMAND { &mut demand } else { &mut costs }).rows.extend(rows);
    }
    let further = [(has_stages, STAGE_NUMBERS), (has_lots, LOT_NUMBERS)].into_iter().filter(|own| own.0);
    let columns = Vec::from_iter(PRODUCT_NUMBERS.into_iter().chain(further.flat_map(|own| own.1)));
    let has_families = has_families(scenario);
    let headers = columns.iter().map(|(header, _)| *header).chain(has_families.then_some(FAMILY));
    let mut products = Table::new(PRODUCTS, ["Product", DEMAND_TYPE].into_iter().chain(headers));
    let (mut discrete, mut own_plan) = (
        Table::new(DISCRETE, ["Product", "Figure", "Period number (blank: all)", "List"]),
        by_period(OWN_PLAN, "Product", "Machine"),
    );
    for spec in &mut specs {
        let numbers = Vec::from_iter(columns.iter().map(|(_, field)| number(*field(spec))));
        let (name, kind) =
            (|| Cell::text(&spec.name), Cell::text(json!(spec.demand.kind).as_str().unwrap_or_default()));
        let family = has_families.then(|| Cell::text(&spec.family));
        products.rows.push([name(), kind].into_iter().chain(numbers).chain(family).collect());
        own_plan.rows.extend(spec.own_starts.iter().map(|starts| series_row(&spec.name, "", starts)));
        own_plan.rows.extend(spec.own_plan.0.iter().map(|(machine, made)| series_row(&spec.name, machine, made)));
        for (label, lists) in [(VALUES, &spec.demand.values), (WEIGHTS, &spec.demand.weights)] {
            let row = |period, list: &Vec<f64>| {
                [name(), Cell::text(label), number(period)]
                    .into_iter()
                    .chain(list.iter().copied().map(Cell::Number))
                    .collect()
            };
            match lists {
                Some(Lists::All(list)) => discrete.rows.push(row(None, list)),
                Some(Lists::Each(lists)) => {
                    discrete.rows.extend(lists.iter().zip(1..).map(|(list, period)| row(Some(f64::from(period)), list)))
                }
                None => {}
            }
        }
    }
    let (machines, routing) = (machine_table(scenario), routing_table(scenario, has_stages));
    let mut tables = vec![plant_table(scenario, has_stages, has_lots), products, demand, costs, machines, routing];
    tables.extend(has_lots.then(|| lots::table(scenario)));
    tables.extend(has_stages.then(|| stages::tables(scenario)).into_iter().flatten());
    tables.extend([discrete, own_plan]);
    tables
}

fn save(tables: impl Iterator<Item = Table>) -> Result<Vec<u8>, XlsxError> {
    // Text format keeps a name such as =1+1 or 007 as text even after it is edited.
    let text = Format::new().set_num_format("@");
    let heading = text.clone().set_bold().set_background_color("#E8EEF4").set_border_bottom(FormatBorder::Thin);
    let (over_numbers, share) = (heading.clone().set_align(FormatAlign::Right), Format::new().set_num_format("0.0%"));
    let mut workbook = Workbook::new();
    for table in tables {
        let sheet = workbook.add_worksheet().set_name(&table.title)?.set_freeze_panes(1, 1)?;
        for (k, header) in table.headers.iter().enumerate() {
            let texts = table
                .rows
                .iter()
                .filter_map(|row| if let Some(Cell::Text(text)) = row.get(k) { Some(text) } else { None });
            let format = if k > 1 && texts.clone().next().is_none() { &over_numbers } else { &heading };
            let widest = texts.chain([header]).map(|text| text.chars().count()).max().unwrap_or(0);
            sheet
                .write_string_with_format(0, k as u16, header, format)?
                .set_column_width(k as u16, widest.clamp(9, 48) as f64 + 2.0)?;
        }
        for (row, cells) in (1..).zip(&table.rows) {
            for (k, cell) in cells.iter().enumerate() {
                let column = u16::try_from(k).map_err(|_| XlsxError::RowColumnLimitError)?;
                match (cell, cell.value()) {
                    (Cell::Text(words), _) => sheet.write_string_with_format(row, column, words, &text)?,
                    (Cell::Share(value), _) => sheet.write_number_with_format(row, column, *value, &share)?,
                    (Cell::Rounded(value, decimals), _) => {
                        let pattern = if *decimals > 0 {
                            format!("#,##0.{}", "0".repeat(*decimals as usize))
                        } else {
                            "#,##0".into()
                        };
                        sheet.write_number_with_format(row, column, *value, &Format::new().set_num_format(pattern))?
                    }
                    (_, Some(value)) => sheet.write_number(row, column, value)?,
                    (_, None) => sheet,
                };
            }
        }
    }
    workbook.save_to_buffer()
}
