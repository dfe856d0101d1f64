//! The answer first, then the evidence.

mod baseline;
mod comparison;
mod machines;
mod products;
mod schedule;
mod shop_floor;
mod stages;

pub use comparison::{comparison_chart, headline, profit_chart};

use super::{ReportMemo, with_report};
use crate::state::{Shared, app};
use crate::widgets::{DataTable, Deferred, Section};
use hedgeplan_core::{Method, MethodResult, Report};
use hedgeplan_report::{prose, tables};
use leptos::prelude::*;

/// The result whose plan is on show, by its method's id.
pub fn shown_result<'a>(report: &'a Report, id: &str) -> &'a MethodResult {
    report.results.iter().find(|result| result.solution.method.id() == id).unwrap_or(report.recommended())
}

pub fn download_plan(report: &Report, id: &str) {
    let result = shown_result(report, id);
    let name = format!("{} plan {}", report.plant.name, result.solution.method.id());
    crate::browser::download_csv(&name, &tables::schedule(&report.plant, result));
}

/// The report, and which of its plans the detailed sections describe.
#[derive(Clone, Copy)]
struct Shown {
    report: ReportMemo,
    method: crate::state::Param,
}

impl Shown {
    fn with<T>(self, read: impl FnOnce(&Report, &MethodResult) -> T) -> T {
        let report = self.report.get();
        read(&report, shown_result(&report, &self.method.get()))
    }
}

#[component]
pub fn Plan() -> impl IntoView {
    with_report(|report| {
        let shown = Shown { report, method: app().param("method", "") };
        let sheet = app().param("sheet", "");
        let whole_plan = move || {
            view! {
                <comparison::Answer report />
                <baseline::SinceBaseline report />
                <Deferred order=1><comparison::SideBySide report /></Deferred>
                <Deferred order=2><schedule::Schedule shown /></Deferred>
                <Deferred order=3><stages::Supply shown /><products::Products shown /></Deferred>
                <Deferred order=4><Show when=move || !report.get().plant.machines.is_empty()><machines::Machines shown /></Show><machines::Lots shown /></Deferred>
                <Deferred order=5><Quality report /></Deferred>
            }
        };
        view! { <Show when=move || sheet.is("floor") fallback=whole_plan><shop_floor::ShopFloor shown /></Show> }
            .into_any()
    })
}

#[component]
fn Quality(report: ReportMemo) -> impl IntoView {
    let shows_log = RwSignal::new(false);
    let line =
        |result: &MethodResult| view! { <li><b>{result.solution.method.label()}". "</b>{prose::quality(result)}</li> };
    // The same plans, with the estimate of the optimality gap once that has followed them.
    let fullest = move || app().solve.answer.get().unwrap_or_else(|| report.get());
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
