//! The standard tables of a report, a rolling run and a study.

use crate::figures::{period_name, supported_decimals, with_unit};
use crate::periods::{by_period, labelled};
use crate::stages::{self, overtime_used};
use crate::table::{Cell, Table};
use crate::{lots, orders};
use hedgeplan_core::study::{Outcome, Row, Summary, Tour};
use hedgeplan_core::{Estimate, Method, MethodResult, Plant, Report};

fn gain_cell(method: Method, gain: Option<Estimate>) -> Cell {
    gain.filter(|_| method != Method::Det).map_or(Cell::Empty, Cell::Estimate)
}

pub fn comparison(report: &Report) -> Table {
    let headers = [
        "Method",
        "Expected profit",
        "Gain over DET",
        "Bad-case profit",
        "Fill rate",
        "Average stock",
        "Lost sales per period",
    ];
    let row = |MethodResult { solution, score, .. }: &MethodResult| {
        vec![
            Cell::text(solution.method.label()),
            Cell::Estimate(score.profit),
            gain_cell(solution.method, report.gain(solution.method, Method::Det)),
            Cell::Rounded(score.percentile(5), supported_decimals(score.profit.scaled(3.0))),
            Cell::Share(score.fill_rate.mean),
            Cell::Number(score.average_stock),
            Cell::Number(score.average_lost_sales),
        ]
    };
    Table { rows: report.results.iter().map(row).collect(), ..Table::new("Comparison", headers) }
        .with_unit(&report.plant.currency, &headers[1..4])
}

/// What is started or ordered, over all machines.
pub fn starts_by_product(plant: &Plant, result: &MethodResult) -> Table {
    let rows =
        plant.products.iter().enumerate().map(|(i, own)| labelled(&[&own.name], &result.solution.plan.production(i)));
    Table { rows: rows.collect(), ..by_period(result.solution.method.label(), plant, &["Product"]) }
}

/// One row for each product, step and machine, and one for each product that needs no machine.
pub fn schedule(plant: &Plant, result: &MethodResult) -> Table {
    let (mut table, plan) =
        (by_period(result.solution.method.label(), plant, &["Product", "Machine"]), &result.solution.plan);
    for (i, product) in plant.products.iter().enumerate() {
        for (r, route) in product.routes.iter().enumerate() {
            let name = &plant.machines[route.machine].name;
            let place =
                if product.steps().count() > 1 { format!("{name} (step {})", route.step + 1) } else { name.clone() };
            table.rows.push(labelled(&[&product.name, &place], plan.quantities(i, r)));
        }
        if product.routes.is_empty() {
            let place = if stages::is_purchased(product) { "(bought)" } else { "(no machine)" };
            table.rows.push(labelled(&[&product.name, place], &plan.production(i)));
        }
    }
    table
}

pub fn machine_load(plant: &Plant, result: &MethodResult) -> Table {
    let mut table = by_period("Machine load", plant, &["Machine", "Figure"]);
    let overtime = overtime_used(plant, result).unwrap_or_default();
    for (m, (machine, load)) in plant.machines.iter().zip(&result.score.load).enumerate() {
        table.rows.push(labelled(&[&machine.name, &with_unit("Used", &machine.unit)], load));
        table.rows.push(labelled(&[&machine.name, &with_unit("Capacity", &machine.unit)], &machine.capacity));
        let used = overtime.get(m).filter(|_| !machine.overtime.is_empty());
        table
            .rows
            .extend(used.map(|used| labelled(&[&machine.name, &with_unit("Overtime used", &machine.unit)], used)));
    }
    table
}

pub fn capacity_value(report: &Report) -> Option<Table> {
    let values = report.result(Method::Sbo)?.solution.capacity_value.as_ref()?;
    let rows = report
        .plant
        .machines
        .iter()
        .zip(values)
        .map(|(machine, values)| labelled(&[&with_unit(&machine.name, &machine.unit)], values))
        .collect();
    Some(Table {
        rows,
        ..by_period(
            &with_unit("Profit from one more unit of capacity", &report.plant.currency),
            &report.plant,
            &["Machine"],
        )
    })
}

const SUMMARY_HEADERS: [&str; 5] = ["Average stock", "Lost sales per period", "Fill rate", "Stock left", "Status"];

fn summary_cells(summary: &Summary) -> [Cell; 5] {
    [
        Cell::Number(summary.average_stock),
        Cell::Number(summary.average_lost_sales),
        Cell::Share(summary.fill_rate),
        Cell::Number(summary.stock_left),
        Cell::text(summary.status.label()),
    ]
}

pub fn rolling(outcome: &Outcome) -> Table {
    let row = |summary: &Summary| {
        let gain = gain_cell(summary.method, outcome.gain(summary.method, Method::Det));
        [Cell::text(summary.method.label()), Cell::Estimate(summary.profit), gain]
            .into_iter()
            .chain(summary_cells(summary))
            .collect()
    };
    let headers = ["Method", "Expected profit", "Gain over DET"].into_iter().chain(SUMMARY_HEADERS);
    Table { rows: outcome.summaries.iter().map(row).collect(), ..Table::new("Rolling horizon", headers) }
}

/// Which study a list of rows came from; it decides what their columns mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StudyKind {
    Ratio,
    Grid,
    WrongForecast,
    SampleSize,
    Capacity,
}

pub fn study(kind: StudyKind, rows: &[Row]) -> Table {
    let (title, group, x, gain) = match kind {
        StudyKind::Ratio => ("By margin-to-holding ratio", None, "Ratio", "Gain over DET"),
        StudyKind::Grid => ("The paper's 84 cases", Some("Case"), "Ratio", "Gain over DET"),
        StudyKind::WrongForecast => ("Wrong forecast", Some("What happened"), "Forecast", "Against the right forecast"),
        StudyKind::SampleSize => ("By sample size", None, "Paths", "Gain over DET"),
        StudyKind::Capacity => ("Profit against capacity", None, "Share of today's capacity", "Gain over today"),
    };
    let extra: &[&str] = if kind == StudyKind::SampleSize { &["In-sample profit", "Milliseconds"] } else { &[] };
    let headers = group
        .into_iter()
        .chain([x, "Method", "Expected profit", gain])
        .chain(extra.iter().copied())
        .chain(SUMMARY_HEADERS);
    let cells = |row: &Row| {
        let summary = &row.summary;
        let (x, gain) = match kind {
            StudyKind::WrongForecast if row.x == 0.0 => (Cell::text("right"), Cell::Empty),
            StudyKind::WrongForecast => (Cell::text("wrong"), Cell::Estimate(row.gain)),
            StudyKind::Capacity => (Cell::Share(row.x), Cell::Estimate(row.gain)),
            _ => (Cell::Number(row.x), gain_cell(summary.method, Some(row.gain))),
        };
        let fitted = summary
            .fitted_profit
            .map_or(Cell::Empty, |profit| Cell::Rounded(profit, supported_decimals(summary.profit)));
        (group.map(|_| Cell::text(&row.group)).into_iter())
            .chain([x, Cell::text(summary.method.label()), Cell::Estimate(summary.profit), gain])
            .chain([fitted, Cell::Number(1000.0 * summary.seconds)].into_iter().take(extra.len()))
            .chain(summary_cells(summary))
            .collect()
    };
    Table { rows: rows.iter().map(cells).collect(), ..Table::new(title, headers) }
}

/// Of a wrong-forecast study's rows, those where this method had the wrong one.
pub fn planned_wrongly(rows: &[Row], method: Method) -> impl Iterator<Item = &Row> {
    rows.iter().filter(move |row| row.x == 1.0 && row.summary.method == method)
}

pub fn solver_log<'a>(entries: impl Iterator<Item = &'a hedgeplan_core::LogEntry>) -> Table {
    let money = |value: f64| Cell::Rounded(value, crate::figures::decimals_for(value, 6).max(0));
    let row = |entry: &hedgeplan_core::LogEntry| {
        let counts = [entry.group + 1, entry.sample, entry.paths, entry.step].map(|count| Cell::Number(count as f64));
        let optional = [
            entry.bound.map(money),
            entry.box_radius.map(Cell::Number),
            entry.t_statistic.map(|t| Cell::Rounded(t, 2)),
        ];
        counts
            .into_iter()
            .chain([money(entry.profit)])
            .chain(optional.map(|cell| cell.unwrap_or(Cell::Empty)))
            .collect()
    };
    let headers = ["Group", "Sample", "Paths", "Step", "In-sample profit", "Bound", "Box", "t statistic"];
    Table { rows: entries.map(row).collect(), ..Table::new("Solver log", headers) }
}

pub fn tour(tour: &Tour) -> Table {
    solver_log(tour.frames.iter().map(|frame| &frame.log))
}

/// The paper's Table 1.
pub fn three_points() -> Table {
    let row = |(mean, sd, three): (f64, f64, hedgeplan_core::ThreePoints)| {
        let logs = [three.log_mean, three.log_sd, three.log_step];
        [mean, sd]
            .map(Cell::Number)
            .into_iter()
            .chain(logs.into_iter().chain(three.points).map(|value| Cell::Rounded(value, 1)))
            .collect()
    };
    let rows = hedgeplan_core::study::table_one().into_iter().map(row).collect();
    Table {
        rows,
        ..Table::new(
            "Table 1: three points for a log-normal",
            ["Mean", "Sd", "Log mean μ", "Log sd σ", "Log step a", "Low", "Medium", "High"],
        )
    }
}

/// The result sheets of a workbook: the comparison, and one plan's schedule, orders and machine load.
pub fn for_workbook(report: &Report, result: &MethodResult) -> Vec<Table> {
    let mut schedule = schedule(&report.plant, result);
    schedule.title = "Schedule".into();
    schedule.headers[0] = format!("Product, under: {}", result.solution.method.label());
    let of_stages = stages::all(&report.plant, result);
    let evidence = [comparison(report), machine_load(&report.plant, result)];
    let mut now = orders::shop_floor(&report.plant, &result.solution.plan, 0);
    now.headers[0] = format!("Machine, in {}", period_name(&report.plant.periods[0]));
    let for_others = [now, orders::order_list(&report.plant, &result.solution.plan)];
    [schedule]
        .into_iter()
        .chain(for_others.into_iter().filter(|table| !table.rows.is_empty()))
        .chain(of_stages)
        .chain(evidence)
        .chain(lots::all(&report.plant, result))
        .collect()
}
