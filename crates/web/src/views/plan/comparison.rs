//! What planning for uncertainty gains, and the methods side by side.

use crate::charts::{Axis, Chart, ChartView, Ink, Mark, Marker, Point, Series};
use crate::state::{Shared, app};
use crate::views::ReportMemo;
use crate::widgets::{DataTable, Section, button};
use hedgeplan_core::{Estimate, Method, MethodResult, Report, Status};
use hedgeplan_report::figures::{
    count, fixed, interval, margin_of_error, percent, quantity, rounded, signed, supported_decimals,
};
use hedgeplan_report::table::{Cell, Table};
use hedgeplan_report::{prose, tables};
use leptos::prelude::*;

pub fn headline(report: &Report) -> String {
    let is_finished = |method| report.result(method).is_some_and(|result| result.solution.status != Status::Stopped);
    let caveat = if is_finished(Method::Det) && is_finished(Method::Sbo) {
        ""
    } else {
        "Unfinished plans, so do not rely on this yet. "
    };
    prose::gain_over(report, Method::Det)
        .map(|gain| format!("{caveat}{gain}"))
        .unwrap_or_else(|| "The run was stopped before the plans could be compared.".into())
}

fn method_card(result: &MethodResult) -> AnyView {
    let (method, score) = (result.solution.method, &result.score);
    let idea = match method {
        Method::Det => "Makes what the forecast says, as far as it can.",
        Method::Sbo => "Weighs lost sales against spare stock over many possible futures.",
        Method::Dis => "The same, from only a low, middle and high demand.",
        Method::Target if !result.solution.status.is_solved() => "The closest plan found to your promise.",
        Method::Target => "The most profitable plan that keeps your promise.",
        _ => "As you entered it.",
    };
    view! {
        <li>
            <h3><Marker ink=Ink::Method(method) />{method.label()}</h3>
            <p class="figure">
                <span data-method=method.id() data-profit=score.profit.mean.to_string()>{rounded(score.profit)}</span>
                " " <small>{margin_of_error(score.profit)}</small>
            </p>
            <p>"expected profit, serving " {percent(score.fill_rate.mean)} " of demand"</p>
            <p class="muted">{idea}</p>
        </li>
    }
    .into_any()
}

/// The mechanism behind the gain.
fn reason(report: &Report) -> Option<String> {
    let (det, sbo) = (&report.result(Method::Det)?.score, &report.result(Method::Sbo)?.score);
    let (stock, lost) = (sbo.average_stock - det.average_stock, sbo.average_lost_sales - det.average_lost_sales);
    let direction = |change: f64| if change > 0.0 { "more" } else { "fewer" };
    report.gain(Method::Sbo, Method::Det).filter(|gain| gain.low() > 1e-4 * det.profit.mean.abs()).map(|_| {
        let (held, missed) = (quantity(stock.abs()), quantity(lost.abs()));
        format!(
            "That is over {}. In an average period it holds {held} {} units in stock, and loses {missed} {} sales.",
            count(report.plant.periods.len(), "period"),
            direction(stock),
            direction(lost)
        )
    })
}

#[component]
pub fn Answer(report: ReportMemo) -> impl IntoView {
    let app = app();
    let warnings = move || {
        let notes = [prose::reminders(&report.get()), report.get().warnings.clone()].concat();
        notes.into_iter().map(|note| view! { <p class="notice">{note}</p> }).collect_view()
    };
    view! {
        <section class="card answer">
            <h2>{move || headline(&report.get())}</h2>
            <p class="lead">{move || reason(&report.get())}</p>
            <ul class="methods">{move || report.get().results.iter().map(method_card).collect_view()}</ul>
            {warnings}
            <p class="muted">{move || prose::what_was_scored(&report.get())}</p>
            <div class="row">
                {button("Edit this plant", "", move || app.param("tab", "plan").go("inputs"))}
                {button("Pin as baseline", "", move || app.baseline.set(Some(report.get())))}
                {button("Unsure of your costs? Choose on the trade-off curve", "quiet", move || app.param("tab", "plan").go("tradeoff"))}
            </div>
        </section>
    }
}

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
    profit_chart("Profit over the horizon", profits.collect(), tables::comparison(report))
}

fn spread_chart(report: &Report) -> Chart {
    const PERCENTS: [usize; 5] = [5, 25, 50, 75, 95];
    let mut table = Table::new("Spread of profit", ["Method", "5th percentile", "25th", "Median", "75th", "95th"]);
    let mut series = Vec::new();
    for (row, MethodResult { solution, score, .. }) in report.results.iter().enumerate() {
        let (method, values) = (solution.method, PERCENTS.map(|percent| score.percentile(percent)));
        let decimals = supported_decimals(score.profit.scaled(3.0));
        let [low, _, median, _, high] = values.map(|value| fixed(value, decimals));
        let tip = format!("{}: 9 futures in 10 earn {low} to {high}; the median is {median}", method.label());
        let middle = Point::at(values[2], row as f64);
        series.push(Series::new("", Ink::Method(method), Mark::Boxes, [middle.clone().spanning(values[1], values[3])]));
        series.push(Series::new(
            "",
            Ink::Method(method),
            Mark::Markers,
            [middle.spanning(values[0], values[4]).saying(tip)],
        ));
        table.rows.push(
            [Cell::text(method.label())]
                .into_iter()
                .chain(values.map(|value| Cell::Rounded(value, decimals)))
                .collect(),
        );
    }
    Chart::new(
        "Spread of profit: the middle half, and 9 futures in 10",
        Axis::linear("Profit over the horizon"),
        Axis::categories("", report.results.iter().map(|result| result.solution.method.label().into()).collect()),
        series,
        table,
    )
}

#[component]
pub fn SideBySide(report: ReportMemo) -> impl IntoView {
    view! {
        <Section title="The methods side by side" lead="Bad-case profit is the 5th percentile: one future in twenty earns less. Fill rate is the share of demand served on time.">
            <DataTable table=Signal::derive(move || Shared::new(tables::comparison(&report.get()))) />
            <div class="pair">
                <ChartView chart=Signal::derive(move || comparison_chart(&report.get())) />
                <ChartView chart=Signal::derive(move || spread_chart(&report.get())) />
            </div>
        </Section>
    }
}
