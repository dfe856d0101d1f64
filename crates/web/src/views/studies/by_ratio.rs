//! The paper's Figures 2 to 5, on the open plant.

use super::choices::{HorizonChoice, horizon};
use super::rows::{StudyTable, by_method, gain_at_ratio};
use crate::charts::{Axis, Chart, ChartView, Point};
use crate::state::{Running, app};
use crate::widgets::{Section, run_when_ready};
use hedgeplan_core::Method;
use hedgeplan_core::study::{RATIOS, Row, Study};
use hedgeplan_report::figures::interval;
use hedgeplan_report::tables::{self, StudyKind};
use leptos::prelude::*;

pub fn ratio_study() -> (Running<Vec<Row>>, AnyView) {
    let (app, horizon) = (app(), horizon());
    // The study sets holding costs itself, so adopting one of its ratios must not run it again.
    let plant = Memo::new(move |_| Some(app.plant()?.with_ratio(1.0)));
    run_when_ready(
        "study",
        move || app.is_small(),
        move || plant.read().as_ref().map(|plant| Study::by_ratio(plant, &RATIOS, horizon.get())),
    )
}

#[component]
pub fn ProfitByRatio() -> impl IntoView {
    let (run, bar) = ratio_study();
    let rows = Signal::derive(move || run.answer.get().map(|rows| rows.to_vec()).unwrap_or_default());
    let chart = move |title: &'static str, y: Axis, methods: &'static [Method], point: fn(&Row) -> Point| {
        let x = Axis::doubling("Margin-to-holding ratio");
        Signal::derive(move || {
            rows.with(|rows| {
                Chart::new(
                    title,
                    x.clone(),
                    y.clone(),
                    by_method(rows, methods, point),
                    tables::study(StudyKind::Ratio, rows),
                )
            })
        })
    };
    let profit = |row: &Row| {
        Point::estimate(row.x, row.summary.profit).saying(format!(
            "Ratio {}, {}: {}",
            row.x,
            row.summary.method.label(),
            interval(row.summary.profit)
        ))
    };
    view! {
        <Section title="Profit by ratio" lead="Your plant, with every holding cost set to the margin divided by the ratio. Where stock is dear it pays to make less than the forecast, and where it is cheap, more; in between, the forecast is nearly right.">
            <div class="row"><HorizonChoice /> {bar}</div>
            <div class="pair">
                <ChartView chart=chart("Expected profit", Axis::linear("Profit"), &Method::PAPER, profit) height=300.0 />
                <ChartView chart=chart("Gain over planning to the forecast", Axis::from_zero("Profit, with its 95% interval"), &Method::PAPER[1..], gain_at_ratio) height=300.0 />
            </div>
            <StudyTable kind=StudyKind::Ratio rows horizon=horizon() />
        </Section>
    }
}
