//! Writing a Hedgeplan workbook.

use super::layout::*;
use hedgeplan_core::scenario::{Lists, Scenario, Series};
use hedgeplan_editor::draft::Setting;
use hedgeplan_formats::ReadError;
use hedgeplan_report::table::{Cell, Table};
use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Workbook, XlsxError};
use serde_json::json;

const GUIDE: [&str; 7] = [
    "Edit the sheets from Plant to Own plan, and any History, then open this file in Hedgeplan. The result sheets after them are not read.",
    "A figure under \"All periods\" applies wherever a period's own cell is blank. The Demand sheet's header names the periods.",
    "A product needs a row in Products, a Forecast with a Standard deviation or a Coefficient of variation, and a row in Routing.",
    "Demand types are lognormal, normal, gamma, poisson (a Forecast only) and discrete (Values and Weights, on their own sheet).",
    "Margins and costs may list Margin, Holding cost and Backorder cost. Without a holding cost, the ratio above sets it.",
    "Machines lists each one's Capacity and, if you like, its Cost per unit used. Routing gives the capacity that one unit takes.",
    "Fill-rate targets are shares, such as 0.95. Solver settings may be left blank.",
];

/// `results` become sheets of their own, named by their titles.
pub fn write_workbook(scenario: &Scenario, results: &[Table]) -> Result<Vec<u8>, ReadError> {
    let tables = input_tables(scenario).into_iter().chain(super::history::table(scenario));
    let tables = tables.chain(results.iter().map(Table::flattened));
    save(tables).map_err(|error| ReadError(format!("the workbook cannot be written: {error}")))
}

fn number(value: Option<f64>) -> Cell {
    value.map_or(Cell::Empty, Cell::Number)
}

fn series_row(owner: &str, figure: &str, series: &Series) -> Vec<Cell> {
    let values: Vec<Cell> = match series {
        Series::All(value) => vec![Cell::Number(*value)],
        Series::Each(values) => [Cell::Empty].into_iter().chain(values.iter().copied().map(Cell::Number)).collect(),
    };
    [Cell::text(owner), Cell::text(figure)].into_iter().chain(values).collect()
}

fn plant_table(scenario: &Scenario) -> Table {
    let setting = |(setting, name): (Setting, &'static str)| {
        let text = setting.text(&scenario.settings);
        // A seed can have more digits than a cell's number keeps.
        (name, text.parse().ok().filter(|number| *number < 1e14).map_or(Cell::Text(text), Cell::Number))
    };
    let fields = [
        (NAME, Cell::text(&scenario.name)),
        (RATIO, number(scenario.margin_to_holding)),
        (FILL_RATE, number(scenario.fill_rate_target)),
        (FORMAT_LABEL, Cell::Number(FORMAT.into())),
    ];
    let mut rows: Vec<Vec<Cell>> = fields
        .into_iter()
        .chain(Setting::ALL.map(setting))
        .chain([
            (PERSISTENCE, number(scenario.correlation.map(|own| own.periods))),
            (TOGETHERNESS, number(scenario.correlation.map(|own| own.products))),
        ])
        .map(|(label, value)| vec![Cell::text(label), value])
        .collect();
    rows.iter_mut().zip(GUIDE).for_each(|(row, line)| row.push(Cell::text(line)));
    Table { rows, ..Table::new(PLANT, ["Field", "Value", "How to use this workbook"]) }
}

fn input_tables(scenario: &Scenario) -> Vec<Table> {
    let labels = scenario.periods.labels();
    let by_period = |title, owner, figure| {
        Table::new(title, [owner, figure, ALL_PERIODS].into_iter().chain(labels.iter().map(String::as_str)))
    };
    let (mut demand, mut costs) = (by_period(DEMAND, "Product", "Figure"), by_period(COSTS, "Product", "Figure"));
    let mut specs = scenario.products.clone();
    for (sheet, label, field) in PRODUCT_SERIES {
        let rows =
            specs.iter_mut().filter_map(|spec| field(spec).take().map(|series| series_row(&spec.name, label, &series)));
        (if sheet == DEMAND { &mut demand } else { &mut costs }).rows.extend(rows);
    }
    let mut machines = by_period(MACHINES, "Machine", "Figure");
    machines
        .rows
        .extend(scenario.machines.iter().map(|machine| series_row(&machine.name, CAPACITY, &machine.capacity)));
    machines.rows.extend(
        scenario
            .machines
            .iter()
            .filter_map(|machine| Some(series_row(&machine.name, MACHINE_COST, machine.cost.as_ref()?))),
    );

    let (mut products, mut routing) = (
        Table::new(PRODUCTS, ["Product", DEMAND_TYPE].into_iter().chain(PRODUCT_NUMBERS.map(|(header, _)| header))),
        Table::new(ROUTING, ["Product", "Machine", "Usage per unit"]),
    );
    let (mut discrete, mut own_plan) = (
        Table::new(DISCRETE, ["Product", "Figure", "Period number (blank: all)", "List"]),
        by_period(OWN_PLAN, "Product", "Machine"),
    );
    for spec in &mut specs {
        let numbers = PRODUCT_NUMBERS.map(|(_, field)| number(*field(spec)));
        let (name, kind) =
            (|| Cell::text(&spec.name), Cell::text(json!(spec.demand.kind).as_str().unwrap_or_default()));
        products.rows.push([name(), kind].into_iter().chain(numbers).collect());
        routing.rows.extend(
            spec.usage.0.iter().map(|(machine, usage)| vec![name(), Cell::text(machine), Cell::Number(*usage)]),
        );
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
    vec![plant_table(scenario), products, demand, costs, machines, routing, discrete, own_plan]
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
