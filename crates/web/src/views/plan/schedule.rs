//! What to make now, and the whole schedule.

use super::Shown;
use crate::state::{Dialog, Shared, app};
use crate::widgets::{DataTable, Decoration, Section, Switch, button, search_box};
use hedgeplan_core::{Method, MethodResult, Report};
use hedgeplan_editor::names::folded;
use hedgeplan_report::figures::{decimals_for, fixed, period_name};
use hedgeplan_report::table::{Cell, Table};
use hedgeplan_report::tables;
use leptos::prelude::*;
use std::collections::HashMap;

fn coming_period(report: &Report, result: &MethodResult) -> Table {
    let (plant, plan) = (&report.plant, &result.solution.plan);
    let det = report.result(Method::Det).filter(|_| result.solution.method != Method::Det);
    let row = |(i, product): (usize, &hedgeplan_core::Product)| {
        let used: Vec<_> = product
            .routes
            .iter()
            .zip(0..)
            .map(|(route, r)| (&plant.machines[route.machine].name, plan.quantities(i, r)[0]))
            .filter(|used| used.1 > 0.0)
            .collect();
        let decimals = decimals_for(plan.production(i)[0], 3).max(0);
        let machines = match used[..] {
            [(name, _)] => name.clone(),
            _ => used
                .iter()
                .map(|(name, made)| format!("{} on {name}", fixed(*made, decimals)))
                .collect::<Vec<_>>()
                .join(", "),
        };
        let numbers = [product.initial_stock, product.demand(0).mean()]
            .into_iter()
            .chain(det.map(|det| det.solution.plan.production(i)[0]));
        [Cell::text(&product.name), Cell::Number(plan.production(i)[0]), Cell::Text(machines)]
            .into_iter()
            .chain(numbers.map(Cell::Number))
            .collect()
    };
    let headers = ["Product", "Make", "Where", "In stock", "Forecast"].into_iter().chain(det.map(|_| "DET would make"));
    Table {
        rows: plant.products.iter().enumerate().map(row).collect(),
        ..Table::new("What to make in the coming period", headers)
    }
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

/// Only the first column stays in view when a long horizon is scrolled, so it must name the machine too.
fn with_one_label(mut table: Table) -> Table {
    if table.headers.len() > 20 {
        table.headers.remove(1);
        for row in &mut table.rows {
            let machine = row.remove(1).shown();
            row[0] = Cell::Text(format!("{} on {machine}", row[0].shown()));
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
            _ => with_one_label(tables::schedule(&report.plant, result)),
        });
        Shared::new(matching(table, &search.get()))
    });
    let tint = Callback::new(move |(row, column): (usize, usize)| {
        let is_more = schedule.with(|table| matches!(table.rows.get(row).map(|cells| cells[column].shown()), Some(text) if text.starts_with('+')));
        Decoration { heat: if is_more && column > 0 { 0.3 } else { 0.0 }, ..Decoration::default() }
    });
    let download = move || super::download_plan(&shown.report.get(), &shown.method.get());
    let has_many = Memo::new(move |_| shown.report.get().plant.products.len() > 12);
    view! {
        <Section title=Signal::derive(move || format!("What to make in {}", period_name(&shown.report.get().plant.periods[0])))>
            <div class="row">
                <Switch label="Plan shown" param=shown.method options=Signal::derive(methods) />
                {move || has_many.get().then(|| search_box("Find a product", search))}
            </div>
            <p class="print-only">{move || shown.with(|_, result| result.solution.method.label())}</p>
            <DataTable table=Signal::derive(move || Shared::new(matching(shown.with(coming_period), &search.get()))) />
            <div class="row">
                {button("Close this period…", "", move || app.dialog.set(Some(Dialog::ClosePeriod)))}
                <span class="muted screen-only">"When it is over, enter what was made and sold, and plan again from there."</span>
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
