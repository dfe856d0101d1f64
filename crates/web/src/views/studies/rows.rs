//! A study's rows as a table, and as the lines of a chart.

use crate::charts::{Mark, Point, Series};
use crate::csv;
use crate::state::Shared;
use crate::widgets::{DataTable, button_when};
use hedgeplan_core::Method;
use hedgeplan_core::study::{Horizon, Row};
use hedgeplan_report::figures::interval;
use hedgeplan_report::tables::StudyKind;
use hedgeplan_report::{prose, tables};
use leptos::prelude::*;

/// What was scored, and every figure of the study as a download.
#[component]
pub fn StudyTable(
    kind: StudyKind,
    rows: Signal<Vec<Row>>,
    #[prop(into)] horizon: Signal<Horizon>,
    #[prop(optional)] is_shown: bool,
) -> impl IntoView {
    let table = Signal::derive(move || Shared::new(tables::study(kind, &rows.get())));
    view! {
        {is_shown.then(|| view! { <DataTable table /> })}
        <p class="muted">{move || prose::horizon(horizon.get())}</p>
        <div class="row">{button_when("Download the study as CSV", move || !rows.read().is_empty(), move || csv::download(&table.get().title, &table.get()))}</div>
    }
}

/// A line for each method.
pub fn by_method(rows: &[Row], methods: &[Method], point: impl Fn(&Row) -> Point) -> Vec<Series> {
    let series = |method: &Method| {
        Series::of_method(
            *method,
            Mark::LineAndMarkers,
            rows.iter().filter(|row| row.summary.method == *method).map(&point),
        )
    };
    methods.iter().map(series).collect()
}

pub fn gain_at_ratio(row: &Row) -> Point {
    Point::estimate(row.x, row.gain).saying(format!(
        "Ratio {}, {}: {} over DET",
        row.x,
        row.summary.method.label(),
        interval(row.gain)
    ))
}
