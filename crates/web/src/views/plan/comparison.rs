//! Methods' expected profits as a chart.

use crate::charts::{Axis, Chart, Ink, Mark, Point, Series};
use hedgeplan_core::{Estimate, Method, Report};
use hedgeplan_report::figures::{interval, signed, with_unit};
use hedgeplan_report::table::Table;
use hedgeplan_report::tables;

/// Each method's profit and gain over DET. The axis is not tied to zero, so that intervals can be read.
pub fn profit_chart(axis: &str, profits: Vec<(Method, Estimate, Option<Estimate>)>, table: Table) -> Chart {
    let series = |(row, (method, profit, gain)): (usize, &(Method, Estimate, Option<Estimate>))| {
        let gain =
            gain.filter(|_| *method != Method::Det).map(|gain| format!(", {} against DET", signed(interval(gain))));
        let tip = format!("{}: {}{}", method.label(), interval(*profit), gain.unwrap_or_default());
        Series::new(
            "",
            Ink::Method(*method),
            Mark::Markers,
            [Point::at(profit.mean, row as f64).spanning(profit.low(), profit.high()).saying(tip)],
        )
    };
    let rows = Axis::categories(
        "",
        profits.iter().map(|(method, profit, _)| format!("{}: {}", method.label(), interval(*profit))).collect(),
    );
    let series = profits.iter().enumerate().map(series).collect();
    Chart::new("Expected profit, with its 95% interval", Axis::linear(axis), rows, series, table)
}

pub fn comparison_chart(report: &Report) -> Chart {
    let profits = report
        .results
        .iter()
        .map(|result| (result.solution.method, result.score.profit, report.gain(result.solution.method, Method::Det)));
    profit_chart(
        &with_unit("Profit over the horizon", &report.plant.currency),
        profits.collect(),
        tables::comparison(report),
    )
}
