//! DIS SBO's three points, and what sample size buys.

use crate::charts::{Axis, Chart, ChartView, Ink, Mark, Point, Series};
use crate::state::{Shared, app};
use crate::views::studies::{StudyTable, by_method};
use crate::widgets::{DataTable, Section, Switch, run_when_ready};
use hedgeplan_core::study::{Horizon, Row, Study};
use hedgeplan_core::{Method, ThreePoints};
use hedgeplan_report::figures::{fixed, interval, quantity};
use hedgeplan_report::table::{Cell, Table};
use hedgeplan_report::tables::{self, StudyKind};
use leptos::prelude::*;

const MEAN: f64 = 100.0;

fn density(three: ThreePoints) -> Chart {
    let height = |demand: f64| 100.0 * three.density(demand);
    let curve = (0..=300).map(f64::from).map(|demand| Point::at(demand, height(demand)));
    let stem = |demand: f64| {
        Point::at(demand, height(demand))
            .spanning(0.0, height(demand))
            .saying(format!("{}, with a chance of one in three", fixed(demand, 1)))
    };
    let series = vec![
        Series::new("True demand", Ink::Method(Method::Sbo), Mark::Line, curve),
        Series::new("The three points", Ink::Method(Method::Dis), Mark::Markers, three.points.map(stem)),
    ];
    let rows = ["Low", "Medium", "High"]
        .into_iter()
        .zip(three.points)
        .map(|(name, demand)| vec![Cell::text(name), Cell::Rounded(demand, 1)])
        .collect();
    let table = Table { rows, ..Table::new("The three points", ["Point", "Demand"]) };
    Chart::new(
        "Three points over the true density",
        Axis::from_zero("Demand, with a mean of 100"),
        Axis::from_zero("Chance per unit, %"),
        series,
        table,
    )
}

#[component]
pub fn ThreePointChapter() -> impl IntoView {
    let spread = app().param("spread", "100");
    let three = Memo::new(move |_| ThreePoints::new(MEAN, f64::from(spread.parsed::<u16>().max(1))));
    view! {
        <Section title="Three points instead of a distribution">
            <p>"Few planners know the shape of their demand. DIS SBO replaces it with three equally likely values, which match the mean and spread of its logarithm. It then runs the same method on those."</p>
            <Switch label="Spread" param=spread options=vec![("30", "Spread 30%"), ("100", "Spread 100%"), ("200", "Spread 200%")] />
            <ChartView chart=Signal::derive(move || density(three.get())) height=300.0 />
            <p>{move || format!("These points average {}, against a true mean of 100: they miss the long tail of high demand.", fixed(three.get().points.iter().sum::<f64>() / 3.0, 1))}</p>
            <details>
                <summary>"The paper's Table 1, computed"</summary>
                <DataTable table=Shared::new(tables::three_points()) />
            </details>
        </Section>
    }
}

#[component]
pub fn SampleSizes() -> impl IntoView {
    const SAMPLED: [Method; 2] = [Method::Sbo, Method::Dis];
    let app = app();
    let (run, bar) =
        run_when_ready("study", move || app.is_small(), move || Some(Study::by_sample_size(&*app.plant()?)));
    let rows = Signal::derive(move || run.answer.get().map(|rows| rows.to_vec()).unwrap_or_default());
    let chart = move |title: &'static str, y: Axis, series: fn(&[Row]) -> Vec<Series>| {
        Signal::derive(move || {
            rows.with(|rows| {
                Chart::new(
                    title,
                    Axis::doubling("Futures fitted to"),
                    y.clone(),
                    series(rows),
                    tables::study(StudyKind::SampleSize, rows),
                )
            })
        })
    };
    let quality = |rows: &[Row]| {
        let fresh = |row: &Row| {
            Point::estimate(row.x, row.summary.profit).saying(format!(
                "{} futures, {}: {} on fresh demand",
                row.x,
                row.summary.method.label(),
                interval(row.summary.profit)
            ))
        };
        let own = |row: &Row| {
            row.summary.fitted_profit.map(|profit| {
                Point::at(row.x, profit).saying(format!("{} futures: {} on its own sample", row.x, quantity(profit)))
            })
        };
        let fitted = [(Method::Sbo, "SBO on its own sample"), (Method::Dis, "DIS SBO on its own sample")].map(
            |(method, label)| {
                Series::new(
                    label,
                    Ink::Method(method),
                    Mark::DashedLine,
                    rows.iter().filter(|row| row.summary.method == method).filter_map(own),
                )
            },
        );
        [by_method(rows, &SAMPLED, fresh), fitted.to_vec()].concat()
    };
    let time = |rows: &[Row]| {
        by_method(rows, &SAMPLED, |row| {
            Point::at(row.x, 1000.0 * row.summary.seconds).saying(format!(
                "{} futures, {}: {} ms",
                row.x,
                row.summary.method.label(),
                quantity(1000.0 * row.summary.seconds)
            ))
        })
    };
    view! {
        <Section title="How many futures are enough?">
            <p>"Your open plant, fitted to samples of each size. A plan tends to look better on the sample it was fitted to (dashed) than on fresh demand (solid), which is why Hedgeplan reports only the second. For DIS SBO the difference need not close: its three points are not the true demand."</p>
            {bar}
            <div class="pair">
                <ChartView chart=chart("Plan quality", Axis::linear("Profit"), quality) height=300.0 />
                <ChartView chart=chart("Time to solve", Axis::from_zero("Milliseconds"), time) height=300.0 />
            </div>
            <StudyTable kind=StudyKind::SampleSize rows horizon=Horizon::Held />
        </Section>
    }
}
