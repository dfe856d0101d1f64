use super::invalid_inputs::needs_valid_inputs;
use crate::browser;
use crate::chores::WriteFile;
use crate::csv;
use crate::spreadsheets::{WRITING, download_workbook, offer_to_reload, save_workbook};
use crate::state::{App, app};
use crate::views::{download_plan, shown_result};
use crate::widgets::Dropdown;
use hedgeplan_import::Request;
use hedgeplan_report::{orders, tables};
use hedgeplan_worker::{next_task, perform};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

pub fn save_json(app: App) {
    let (name, writing) = (app.document.name(), WriteFile(app.document.draft.get_untracked().0));
    spawn_local(async move {
        if let Some(text) = perform(writing).await {
            browser::download(&name, "json", text.as_bytes());
        }
    });
}

fn choice(title: &'static str, description: &'static str, is_enabled: Signal<bool>, action: Callback<()>) -> AnyView {
    view! { <li><button type="button" class="choice" disabled=move || !is_enabled.get() on:click=move |_| action.run(())><b>{title}</b><span>{description}</span></button></li> }.into_any()
}

/// It holds for every CSV download but the order list.
#[component]
fn CsvDialect() -> impl IntoView {
    let options = Vec::from(csv::DIALECTS.map(|(_, name, label)| (name.to_owned(), label.to_owned())));
    let current = csv::DIALECTS.iter().find(|(dialect, ..)| *dialect == csv::dialect());
    let chosen = RwSignal::new(current.map_or("", |(_, name, _)| name).to_owned());
    let on_change = Callback::new(move |name: String| {
        csv::choose(&name);
        chosen.set(name);
    });
    view! {
        <div class="row"><Dropdown label="CSV for spreadsheets" options value=chosen.into() on_change /></div>
        <p class="muted">"If Excel puts a whole line in one cell, choose another. The order list for an ERP always has commas."</p>
    }
}

#[component]
pub fn Export() -> impl IntoView {
    let (app, outcome) = (app(), RwSignal::new(String::new()));
    if app.document.checked().is_none() {
        return needs_valid_inputs();
    }
    let method = app.param("method", "");
    // Results of other inputs must not be filed with these.
    let report = move || app.report().filter(|_| !app.solving.is_stale());
    let workbook = move |()| {
        let (name, report, method) = (app.document.name(), report(), method.get());
        let inputs_only = "The workbook holds the inputs only, since there are no results for them yet.";
        let done = if report.is_some() { "" } else { inputs_only };
        let writing = WriteFile(app.document.draft.get_untracked().0);
        outcome.set(WRITING.into());
        spawn_local(async move {
            let scenario = perform(writing).await.unwrap_or_default();
            let results = report.map(|report| tables::for_workbook(&report, shown_result(&report, &method)));
            next_task().await;
            save_workbook(name, Request::Write { scenario, results: results.unwrap_or_default() }, done, outcome).await;
        });
    };
    let order_list = move || {
        let report = report()?;
        let table = orders::order_list(&report.plant, &shown_result(&report, &method.get()).solution.plan);
        Some((format!("{} orders", report.plant.name), table))
    };
    let orders_for_erp = move |()| order_list().into_iter().for_each(|(name, table)| csv::download_exact(&name, table));
    let orders_for_excel = move |()| {
        let Some((name, table)) = order_list() else { return };
        download_workbook(name, Request::WriteResults(vec![table]), "", outcome);
    };
    let plan = move |()| report().iter().for_each(|report| download_plan(report, &method.get()));
    let print = move |()| app.print();
    let (always, has_plan) = (Signal::stored(true), Signal::derive(move || report().is_some()));
    view! {
        <ul class="choices">
            {choice("Excel workbook", "The schedule, orders and machine load, and then the inputs. Edit it and open it again, or use it as a template.", always, Callback::new(workbook))}
            {choice("Plan as CSV", "The schedule shown under Plan, by product, machine and period.", has_plan, Callback::new(plan))}
            {choice("Order list as CSV", "A line for each run and purchase, with its start and due period, for an ERP. Codes are exact, so Excel may misread this file.", has_plan, Callback::new(orders_for_erp))}
            {choice("Order list for Excel", "The same lines in a workbook, where every code stays text.", has_plan, Callback::new(orders_for_excel))}
            {choice("Scenario file (JSON)", "The inputs alone, to open here or with the hedgeplan command.", always, Callback::new(move |()| save_json(app)))}
            {choice("Print", "The open view, or save it as PDF.", always, Callback::new(print))}
        </ul>
        <CsvDialect />
        <Show when=move || !has_plan.get()><p class="muted">"The plan and its orders can be exported once these inputs are solved."</p></Show>
        <p role="status">{outcome} " " {move || offer_to_reload(&outcome.get())}</p>
    }
    .into_any()
}
