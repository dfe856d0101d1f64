//! The evidence for the plans: the methods side by side, and how near the best each is.

use crate::charts::{Axis, Chart, ChartView, Ink, Mark, Point, Series};
use crate::state::{Shared, app};
use crate::views::report::ReportMemo;
use crate::widgets::{DataTable, Section, button};
use hedgeplan_core::{Method, MethodResult, Report, Warning};
use hedgeplan_report::figures::{fixed, supported_decimals, with_unit};
use hedgeplan_report::table::{Cell, Table};
use hedgeplan_report::{prose, tables};
use leptos::prelude::*;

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
        Axis::linear(&with_unit("Profit over the horizon", &report.plant.currency)),
        Axis::categories("", report.results.iter().map(|result| result.solution.method.label().into()).collect()),
        series,
        table,
    )
}

fn three_point_bias(report: &Report) -> Option<String> {
    report.typed_warnings.iter().find(|own| matches!(own, Warning::ThreePointBias { .. })).map(Warning::to_string)
}

#[component]
pub(super) fn SideBySide(report: ReportMemo) -> impl IntoView {
    view! {
        <Section title="The methods side by side" lead="Bad-case profit is the 5th percentile: one future in twenty earns less. Fill rate is the share of demand served on time.">
            <DataTable table=Signal::derive(move || Shared::new(tables::comparison(&report.get()))) />
            <p>{move || three_point_bias(&report.get())}</p>
            <p class="muted">{move || prose::what_was_scored(&report.get())}</p>
            <ChartView chart=Signal::derive(move || spread_chart(&report.get())) />
            <div class="row">{button("Unsure of your costs? Choose on the trade-off curve", "quiet", || app().param("tab", "plan").go("tradeoff"))}</div>
        </Section>
    }
}

#[component]
pub(super) fn Quality(report: ReportMemo) -> impl IntoView {
    let shows_log = RwSignal::new(false);
    let line =
        |result: &MethodResult| view! { <li><b>{result.solution.method.label()}". "</b>{prose::quality(result)}</li> };
    // The same plans, with the estimate of the optimality gap once that has followed them.
    let fullest = move || app().solving.run.answer.get().unwrap_or_else(|| report.get());
    let log = move || {
        Shared::new(tables::solver_log(
            report.get().result(Method::Sbo).into_iter().flat_map(|result| &result.solution.log),
        ))
    };
    view! {
        <Section title="How near the best are these plans?">
            <ul class="plain">{move || fullest().results.iter().map(line).collect_view()}</ul>
            <details class="screen-only" hidden=move || report.get().plant.has_lots() on:toggle=move |_| shows_log.set(true)>
                <summary>"SBO's log"</summary>
                <Show when=move || shows_log.get()><DataTable table=Signal::derive(log) /></Show>
            </details>
        </Section>
    }
}
