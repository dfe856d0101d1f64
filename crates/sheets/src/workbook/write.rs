//! Writing a Hedgeplan workbook.

use super::formats::Formats;
use super::layout::*;
use super::rows::{by_period, number, series_row};
use super::{fields, lots, sources, stages};
use hedgeplan_core::scenario::fields::{Row, Shape, format};
use hedgeplan_core::scenario::{Lists, ProductSpec, Scenario};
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
    "A product with a Unit cost, under Margins and costs, and no row in Routing or Bill of materials is bought. A component's Demand type may be none.",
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

const GUIDE_TO_DESCRIPTIONS: &str = "Products may have the columns Description and Unit, and Margins and costs may list a Price. No plan depends on them.";

const GUIDE_TO_SOURCES: &str = "Sources remembers how your files were read, so that next week's need no questions. Do not edit it. Deleting the sheet only forgets that.";

/// `results` become sheets of their own, named by their titles. They come first, since most who open it want those.
pub fn write_workbook(scenario: &Scenario, results: &[Table]) -> Result<Vec<u8>, ReadError> {
    let inputs =
        input_tables(scenario).into_iter().chain(super::history::table(scenario)).chain(sources::table(scenario));
    write_tables(results.iter().map(Table::flattened).chain(inputs))
}

pub(crate) fn write_tables(tables: impl Iterator<Item = Table>) -> Result<Vec<u8>, ReadError> {
    save(tables).map_err(|error| ReadError(format!("the workbook cannot be written: {error}")))
}

fn plant_table(scenario: &Scenario, formats: &Formats) -> Table {
    let [has_stages, has_lots, has_labels] =
        [format::STAGES, format::LOTS, format::LABELS].map(|format| formats.has(format));
    let setting = |(setting, name): (Setting, &'static str)| {
        let text = setting.text(&scenario.settings);
        // A seed can have more digits than a cell's number keeps.
        (name, text.parse().ok().filter(|number| *number < 1e14).map_or(Cell::Text(text), Cell::Number))
    };
    let fields = [
        (NAME, Cell::text(&scenario.name)),
        (RATIO, number(scenario.margin_to_holding)),
        (FILL_RATE, number(scenario.fill_rate_target)),
        (FORMAT_LABEL, Cell::Number(formats.newest().into())),
    ];
    let mut rows: Vec<Vec<Cell>> = fields
        .into_iter()
        .chain(has_lots.then(|| (WHOLE_UNITS, Cell::text(if scenario.whole_units { "yes" } else { "no" }))))
        .chain(has_labels.then(|| (CURRENCY, Cell::text(&scenario.currency))))
        .chain(Setting::ALL.map(setting))
        .chain([
            (PERSISTENCE, number(scenario.correlation.map(|correlation| correlation.periods))),
            (TOGETHERNESS, number(scenario.correlation.map(|correlation| correlation.products))),
        ])
        .map(|(label, value)| vec![Cell::text(label), value])
        .collect();
    let guide = GUIDE.into_iter().chain(GUIDE_TO_STAGES.into_iter().filter(|_| has_stages));
    let guide =
        guide.chain(GUIDE_TO_LOTS.into_iter().filter(|_| has_lots)).chain(has_labels.then_some(GUIDE_TO_LABELS));
    let guide = guide.chain(formats.has(format::SOURCES).then_some(GUIDE_TO_DESCRIPTIONS));
    let guide = Vec::from_iter(guide.chain(scenario.sources.is_some().then_some(GUIDE_TO_SOURCES)));
    rows.resize(rows.len().max(guide.len()), vec![Cell::Empty; 2]);
    rows.iter_mut().zip(guide).for_each(|(row, line)| row.push(Cell::text(line)));
    Table { rows, ..Table::new(PLANT, ["Field", "Value", "How to use this workbook"]) }
}

fn product_table(scenario: &Scenario, formats: &Formats) -> Table {
    // A blank column of numbers is there to be filled in, once the plant has anything of its format.
    let is_written = |(definition, slot): &&Row<ProductSpec>| match definition.shape {
        Shape::Text => scenario.products.iter().any(|product| slot.is_given_in(product)),
        _ => formats.has(definition.format),
    };
    let columns = Vec::from_iter(fields::of_products_in(PRODUCTS).into_iter().filter(is_written));
    let row = |product: &ProductSpec| {
        let kind = json!(product.demand.kind);
        let leading = [product.name.as_str(), kind.as_str().unwrap_or_default()].map(Cell::text);
        leading.into_iter().chain(columns.iter().flat_map(|(_, slot)| fields::cells(slot, product))).collect()
    };
    let headers = ["Product", DEMAND_TYPE].into_iter().chain(fields::titles(&columns));
    Table { rows: scenario.products.iter().map(row).collect(), ..Table::new(PRODUCTS, headers) }
}

fn demand_table(scenario: &Scenario) -> Table {
    let mut table = by_period(scenario, DEMAND, "Product", "Figure");
    let mut demands = Vec::from_iter(scenario.products.iter().map(|product| (&product.name, product.demand.clone())));
    for (label, field) in DEMAND_SERIES {
        table.rows.extend(
            demands.iter_mut().filter_map(|(name, demand)| Some(series_row(name, label, field(demand).as_ref()?))),
        );
    }
    table
}

fn cost_table(scenario: &Scenario) -> Table {
    let mut table = by_period(scenario, COSTS, "Product", "Figure");
    for field in fields::of_products_in(COSTS) {
        table.rows.extend(scenario.products.iter().filter_map(|product| fields::row(&product.name, product, field)));
    }
    table
}

fn machine_table(scenario: &Scenario) -> Table {
    let mut table = by_period(scenario, MACHINES, "Machine", "Figure");
    for field in fields::of_machines() {
        table.rows.extend(scenario.machines.iter().filter_map(|machine| fields::row(&machine.name, machine, field)));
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

fn discrete_table(scenario: &Scenario) -> Table {
    let mut table = Table::new(DISCRETE, ["Product", "Figure", "Period number (blank: all)", "List"]);
    for product in &scenario.products {
        for (label, lists) in [(VALUES, &product.demand.values), (WEIGHTS, &product.demand.weights)] {
            let row = |period, list: &Vec<f64>| {
                let leading = [Cell::text(&product.name), Cell::text(label), number(period)];
                leading.into_iter().chain(list.iter().copied().map(Cell::Number)).collect()
            };
            match lists {
                Some(Lists::All(list)) => table.rows.push(row(None, list)),
                Some(Lists::Each(lists)) => {
                    table.rows.extend(lists.iter().zip(1..).map(|(list, period)| row(Some(f64::from(period)), list)))
                }
                None => {}
            }
        }
    }
    table
}

fn own_plan_table(scenario: &Scenario) -> Table {
    let mut table = by_period(scenario, OWN_PLAN, "Product", "Machine");
    for ProductSpec { name, own_starts, own_plan, .. } in &scenario.products {
        table.rows.extend(own_starts.iter().map(|starts| series_row(name, "", starts)));
        table.rows.extend(own_plan.0.iter().map(|(machine, made)| series_row(name, machine, made)));
    }
    table
}

fn input_tables(scenario: &Scenario) -> Vec<Table> {
    let formats = Formats::of(scenario);
    let has_stages = formats.has(format::STAGES);
    let mut tables = vec![
        plant_table(scenario, &formats),
        product_table(scenario, &formats),
        demand_table(scenario),
        cost_table(scenario),
        machine_table(scenario),
        routing_table(scenario, has_stages),
    ];
    tables.extend(formats.has(format::LOTS).then(|| lots::table(scenario)));
    tables.extend(has_stages.then(|| stages::bill_table(scenario)));
    let orders = stages::order_table(scenario);
    tables.extend((has_stages || !orders.rows.is_empty()).then_some(orders));
    tables.extend([discrete_table(scenario), own_plan_table(scenario)]);
    tables
}

fn save(tables: impl Iterator<Item = Table>) -> Result<Vec<u8>, XlsxError> {
    // Text format keeps a name such as =1+1 or 007 as text even after it is edited.
    let text = Format::new().set_num_format("@");
    let heading = text.clone().set_bold().set_background_color("#E8EEF4").set_border_bottom(FormatBorder::Thin);
    let over_numbers = heading.clone().set_align(FormatAlign::Right);
    let share = Format::new().set_num_format("0.0%");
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
