//! "Where should I add capacity?"

use crate::charts::{Axis, Chart, ChartView, Point};
use crate::csv;
use crate::state::{Shared, app};
use crate::views::report::{ReportMemo, with_report};
use crate::views::studies::by_method;
use crate::widgets::{DataTable, Decoration, Dropdown, Section, button, run_when_ready};
use hedgeplan_core::Method;
use hedgeplan_core::study::{Row, Study};
use hedgeplan_report::figures::{interval, signed, with_unit};
use hedgeplan_report::tables::StudyKind;
use hedgeplan_report::{prose, tables};
use leptos::prelude::*;

#[component]
pub fn Capacity() -> impl IntoView {
    with_report(|report| {
        let values = Memo::new(move |_| Shared::new(tables::capacity_value(&report.get()).unwrap_or_default()));
        let largest =
            Memo::new(move |_| values.get().rows.iter().flatten().filter_map(|cell| cell.value()).fold(0.0, f64::max));
        let heat = Callback::new(move |(row, column): (usize, usize)| {
            let value = values.get().rows.get(row).and_then(|cells| cells.get(column)?.value()).unwrap_or(0.0);
            Decoration { heat: if value > 0.0 { value / largest.get() } else { 0.0 }, ..Decoration::default() }
        });
        view! {
            <Section title="Where should I add capacity?">
                <p class="finding">{move || prose::bottleneck(&report.get()).unwrap_or_else(|| "Let the solve finish to see what capacity is worth.".into())}</p>
                <p class="lead">"The expected profit from one more unit of capacity, by machine and period. Darker is worth more."</p>
                <DataTable table=values decorate=heat />
                <div class="row">{button("Download as CSV", "quiet", move || csv::download("Capacity value", &values.get()))}</div>
            </Section>
            <Show when=move || !report.get().plant.machines.is_empty()><Curve report /></Show>
            <Section title="Why products run short">
                <DataTable table=Signal::derive(move || Shared::new(prose::shortage_table(&report.get()).unwrap_or_default())) />
            </Section>
        }
        .into_any()
    })
}

#[component]
fn Curve(report: ReportMemo) -> impl IntoView {
    let app = app();
    let chosen = app.param("machine", "");
    let machine = Memo::new(move |_| {
        let report = report.get();
        let known = chosen.get().parse().ok().filter(|machine| *machine < report.plant.machines.len());
        known.or_else(|| Some(report.bottleneck()?.machine)).unwrap_or(0)
    });
    let (run, bar) = run_when_ready(
        "study",
        move || app.is_small(),
        move || Some(Study::by_capacity(report.get().plant.clone(), machine.get())),
    );
    let chart = Signal::derive(move || {
        let rows = run.answer.get().map(|rows| rows.to_vec()).unwrap_or_default();
        let point = |row: &Row| {
            let tip = format!(
                "{:.0}% of today's capacity: {}, or {} against today",
                100.0 * row.x,
                interval(row.summary.profit),
                signed(interval(row.gain))
            );
            Point::estimate(100.0 * row.x, row.summary.profit).saying(tip)
        };
        let name = report.get().plant.machines.get(machine.get()).map(|own| own.name.clone()).unwrap_or_default();
        let title = format!("Profit against the capacity of {name}");
        Chart::new(
            title,
            Axis::linear("Capacity, % of today's"),
            Axis::linear(&with_unit("Expected profit", &report.get().plant.currency)),
            by_method(&rows, &[Method::Sbo], point),
            tables::study(StudyKind::Capacity, &rows),
        )
    });
    let options = Signal::derive(move || {
        report
            .get()
            .plant
            .machines
            .iter()
            .enumerate()
            .map(|(k, machine)| (k.to_string(), machine.name.clone()))
            .collect()
    });
    view! {
        <Section title="How much should I add?" lead="The plant is planned again at each capacity, and every plan meets the same demand.">
            <div class="row">
                <Dropdown label="Machine" options value=Signal::derive(move || machine.get().to_string()) on_change=Callback::new(move |value| chosen.set(value)) />
                {bar}
            </div>
            <ChartView chart />
        </Section>
    }
}
