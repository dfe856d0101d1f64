//! "Is it better than what we already do?"

use crate::charts::{Chart, ChartView, Ink, Mark, Point, Scale, Series};
use crate::state::{Shared, app};
use crate::views::inputs::SheetEditor;
use crate::views::plan::comparison_chart;
use crate::widgets::{DataTable, Field, Section, button_when, run_when_ready};
use hedgeplan_core::{Comparison, Estimate, Foresight, Method, Report};
use hedgeplan_editor::draft::{Figure, Setting, Sheet};
use hedgeplan_report::figures::interval;
use hedgeplan_report::{prose, tables};
use leptos::prelude::*;

fn with_ceiling(mut chart: Chart, ceiling: Option<Estimate>) -> Chart {
    if let (Scale::Categories(rows), Some(ceiling)) = (&mut chart.y.scale, ceiling) {
        let point = Point::at(ceiling.mean, rows.len() as f64).spanning(ceiling.low(), ceiling.high());
        chart.series.push(Series::new(
            "",
            Ink::Neutral,
            Mark::Markers,
            [point.saying(format!("Perfect information: {}", interval(ceiling)))],
        ));
        rows.push("Ceiling: demand known in advance".into());
    }
    chart
}

#[component]
pub fn Practice() -> impl IntoView {
    let app = app();
    let comparison = move || {
        let plant = app.plant()?;
        let methods: Vec<Method> = [Method::Det, Method::Safety, Method::Sbo]
            .into_iter()
            .chain(plant.has_own_plan().then_some(Method::Own))
            .collect();
        Some(Comparison::new(plant, &methods))
    };
    let (run, bar) = run_when_ready("study", move || app.is_small(), comparison);
    let (ceiling, ceiling_bar) = run_when_ready("ceiling", || true, move || Foresight::new(app.plant()?));
    let is_skipped = Memo::new(move |_| app.plant().is_some_and(|plant| Foresight::new(plant).is_none()));
    let ceiling = move || ceiling.answer.get().map(|profit| *profit);
    // The last results stay, dimmed, while the planner types in the grid below them.
    let report = Memo::new(move |last: Option<&Option<Shared<Report>>>| run.answer.get().or_else(|| last?.clone()));
    let findings = move || {
        let report = report.get()?;
        let sentences =
            [Method::Safety, Method::Own].into_iter().filter_map(|method| prose::gain_over(&report, method));
        let warnings = report.warnings.iter().map(|warning| view! { <p class="notice">{warning.clone()}</p> });
        Some(
            view! { {sentences.map(|sentence| view! { <p class="finding">{sentence}</p> }).collect_view()} {warnings.collect_view()} },
        )
    };
    let table = move |make: fn(&Report) -> Option<hedgeplan_report::table::Table>| {
        Signal::derive(move || Shared::new(report.get().and_then(|report| make(&report)).unwrap_or_default()))
    };
    let copy = move |label, method| {
        let current =
            move || [run.answer.get(), app.report().filter(|_| !app.solving.is_stale())].into_iter().flatten();
        let source = move || current().find(|report| report.result(method).is_some());
        let copy = move || {
            if let Some(report) = source()
                && let Some(result) = report.result(method)
            {
                app.document.edit(|draft| draft.copy_to_own_plan(&report.plant, &result.solution.plan));
            }
        };
        button_when(label, move || source().is_some(), copy)
    };
    let is_own = Figure::is_own_plan;
    view! {
        <Section title="Is it better than what we already do?" lead="Real planners add safety stock, so the bare forecast is an easy opponent. Unless you set it, the safety stock here is tuned to do as well as it can.">
            <div class="row top">
                <Field figure=Figure::Setting(Setting::SafetyServiceLevel) label="Service level" placeholder="tuned" help="The chance of covering a period's demand, such as 95%." />
                <Field figure=Figure::Setting(Setting::SafetyCover) label="Or periods of cover" placeholder="tuned" help="Stock for this many periods of forecast." />
            </div>
            {bar}
            <Show when=move || report.read().is_some()>
                <div class="stack" class:stale=move || run.answer.read().is_none()>
                    {findings}
                    <DataTable table=table(|report| Some(tables::comparison(report))) />
                    <ChartView chart=Signal::derive(move || report.get().map(|report| with_ceiling(comparison_chart(&report), ceiling())).unwrap_or_default()) />
                    <p class="muted">{move || report.get().map(|report| prose::what_was_scored(&report))}</p>
                    <details>
                        <summary>"The safety-stock plan"</summary>
                        <p>{move || Some(prose::quality(report.get()?.result(Method::Safety)?))}</p>
                        <DataTable table=table(|report| Some(tables::schedule(&report.plant, report.result(Method::Safety)?))) />
                    </details>
                </div>
            </Show>
            <p>{move || (is_skipped.get() || ceiling().is_some()).then(|| prose::ceiling(ceiling()))}</p>
            {ceiling_bar}
        </Section>
        <Section title="Your own plan" lead="Type or paste what you would have made. It is scored above on the same demand as the others.">
            <SheetEditor sheet=Sheet::OwnPlan label="Your own plan" />
            <div class="row">
                {copy("Start from the forecast plan", Method::Det)}
                {copy("Start from the safety-stock plan", Method::Safety)}
                {copy("Start from the plan for uncertainty", Method::Sbo)}
                {copy("Start from the three-point plan", Method::Dis)}
                {button_when("Clear", move || app.document.draft.read().has_figure(is_own), move || app.document.edit(|draft| draft.clear_figures(is_own)))}
            </div>
        </Section>
    }
}
