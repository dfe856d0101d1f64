//! What to make now, and the whole schedule.

use super::Shown;
use super::stages::OptionalTable;
use crate::state::{Dialog, Shared, app};
use crate::widgets::{DataTable, Decoration, Section, Switch, button, search_box};
use hedgeplan_core::{Method, MethodResult, Report};
use hedgeplan_editor::names::folded;
use hedgeplan_report::figures::{decimals_for, fixed, period_name};
use hedgeplan_report::table::{Cell, Table};
use hedgeplan_report::{stages, tables};
use leptos::prelude::*;
use std::collections::HashMap;

fn coming_period(report: &Report, result: &MethodResult) -> Table {
    let (plant, plan) = (&report.plant, &result.solution.plan);
    let det = report.result(Method::Det).filter(|_| result.solution.method != Method::Det);
    let made = || plant.products.iter().enumerate().filter(|(_, product)| !product.is_bought());
    let has_lead_times = made().any(|(_, product)| product.sourcing.lead_time > 0);
    let row = |(i, product): (usize, &hedgeplan_core::Product)| {
        let started = plan.production(i)[0];
        let decimals = decimals_for(started, 3).max(0);
        let on_machines = |step: std::ops::Range<usize>| {
            let used = step.map(|r| (&plant.machines[product.routes[r].machine].name, plan.quantities(i, r)[0]));
            match Vec::from_iter(used.filter(|(_, made)| *made > 0.0))[..] {
                [(name, _)] => name.clone(),
                ref used => {
                    Vec::from_iter(used.iter().map(|(name, made)| format!("{} on {name}", fixed(*made, decimals))))
                        .join(", ")
                }
            }
        };
        let machines = Vec::from_iter(product.steps().filter(|_| started > 0.0).map(on_machines)).join(", then ");
        let arrival =
            has_lead_times.then(|| if started > 0.0 { stages::first_arrival(plant, product) } else { Cell::Empty });
        let forecast = if product.is_sold() { Cell::Number(product.forecast(0)) } else { Cell::Empty };
        [Cell::text(&product.name), Cell::Number(started), Cell::Text(machines)]
            .into_iter()
            .chain(arrival)
            .chain([Cell::Number(product.initial_stock), forecast])
            .chain(det.map(|det| Cell::Number(det.solution.plan.production(i)[0])))
            .collect()
    };
    let headers = ["Product", "Make", "Where"]
        .into_iter()
        .chain(has_lead_times.then_some("Ready"))
        .chain(["In stock", "Forecast"])
        .chain(det.map(|_| "DET would make"));
    Table { rows: made().map(row).collect(), ..Table::new("What to make in the coming period", headers) }
}

/// By product, since equally good plans can share work between machines differently.
fn difference(report: &Report, result: &MethodResult, other: &Report, method: Method) -> Table {
    let position: HashMap<&str, usize> =
        other.plant.products.iter().map(|product| product.name.as_str()).zip(0..).collect();
    let periods: Vec<Option<usize>> =
        report.plant.periods.iter().map(|label| other.plant.periods.iter().position(|own| own == label)).collect();
    let row = |(i, product): (usize, &hedgeplan_core::Product)| {
        let before = position
            .get(product.name.as_str())
            .zip(other.result(method))
            .map(|(k, before)| before.solution.plan.production(*k));
        let change = |(t, made): (usize, f64)| {
            let own = if report.plant.periods == other.plant.periods { Some(t) } else { periods[t] };
            let decimals = decimals_for(product.demand(t).mean().max(made), 3).max(0);
            before.as_ref().zip(own).map_or(Cell::Empty, |(before, own)| Cell::Change(made - before[own], decimals))
        };
        [Cell::text(&product.name)]
            .into_iter()
            .chain(result.solution.plan.production(i).into_iter().enumerate().map(change))
            .collect()
    };
    let headers = ["Product"].into_iter().chain(report.plant.periods.iter().map(String::as_str));
    Table {
        rows: report.plant.products.iter().enumerate().map(row).collect(),
        ..Table::new("Difference in units made", headers)
    }
}

/// Only the first column stays in view when a long horizon is scrolled, so it must hold the second too.
pub(super) fn with_one_label(mut table: Table, joint: &str) -> Table {
    if table.headers.len() > 20 && matches!(table.rows.first().map(|row| &row[1]), Some(Cell::Text(_))) {
        table.headers.remove(1);
        for row in &mut table.rows {
            let second = row.remove(1).shown();
            row[0] = Cell::Text(format!("{}{joint}{second}", row[0].shown()));
        }
    }
    table
}

/// Keeps the rows whose name contains `search`.
pub(super) fn matching(mut table: Table, search: &str) -> Table {
    let search = folded(search);
    table.rows.retain(|row| search.is_empty() || folded(&row[0].shown()).contains(&search));
    table
}

#[component]
pub(super) fn Schedule(shown: Shown) -> impl IntoView {
    let (app, search) = (app(), RwSignal::new(String::new()));
    let against = app.param("against", "none");
    // The switch falls back on its first option, and so must the plan shown.
    let methods = move || {
        let report = shown.report.get();
        let first = report.recommended().solution.method;
        let others = report.results.iter().map(|result| result.solution.method).filter(|method| *method != first);
        [first].into_iter().chain(others).map(|method| (method.id(), method.label())).collect::<Vec<_>>()
    };
    let views = move || {
        let pinned = app.baseline.read().is_some().then_some(("baseline", "Change since the baseline"));
        [("none", "Quantities"), ("det", "Difference from DET")].into_iter().chain(pinned).collect::<Vec<_>>()
    };
    let schedule = Memo::new(move |_| {
        let table = shown.with(|report, result| match app.baseline.get() {
            _ if against.is("det") => difference(report, result, report, Method::Det),
            Some(baseline) if against.is("baseline") => difference(report, result, &baseline, result.solution.method),
            _ => with_one_label(tables::schedule(&report.plant, result), " on "),
        });
        Shared::new(matching(table, &search.get()))
    });
    let tint = Callback::new(move |(row, column): (usize, usize)| {
        let is_more = schedule.with(|table| matches!(table.rows.get(row).map(|cells| cells[column].shown()), Some(text) if text.starts_with('+')));
        Decoration { heat: if is_more && column > 0 { 0.3 } else { 0.0 }, ..Decoration::default() }
    });
    let download = move || super::download_plan(&shown.report.get(), &shown.method.get());
    let makes_any = Memo::new(move |_| shown.report.get().plant.products.iter().any(|product| !product.is_bought()));
    let has_many = Memo::new(move |_| shown.report.get().plant.products.len() > 12);
    view! {
        <Section title=Signal::derive(move || format!("What to make in {}", period_name(&shown.report.get().plant.periods[0])))>
            <div class="row">
                <Switch label="Plan shown" param=shown.method options=Signal::derive(methods) />
                {move || has_many.get().then(|| search_box("Find a product", search))}
            </div>
            <p class="print-only">{move || shown.with(|_, result| result.solution.method.label())}</p>
            <Show when=move || makes_any.get()>
                <DataTable table=Signal::derive(move || Shared::new(matching(shown.with(coming_period), &search.get()))) />
            </Show>
            <OptionalTable shown search make=stages::purchases_now />
            <div class="row">
                {move || makes_any.get().then(|| button("Sheet for the shop floor", "", move || app.param("sheet", "").go("floor")))}
                {button("Close this period…", "", move || app.dialog.set(Some(Dialog::ClosePeriod)))}
                <span class="muted screen-only">"When the period is over, enter what was made and sold, and plan again from there."</span>
            </div>
            <h3>"The full schedule"</h3>
            <div class="row">
                <Switch label="Schedule shows" param=against options=Signal::derive(views) />
                {button("Download the plan as CSV", "quiet", download)}
            </div>
            <DataTable table=schedule decorate=tint />
        </Section>
    }
}
