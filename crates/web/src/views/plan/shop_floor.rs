//! One period's work by machine, alone on the page so that it can be printed.

use super::shown::Shown;
use crate::spreadsheets::{download_workbook, offer_to_reload};
use crate::state::{Shared, app};
use crate::widgets::{DataTable, Decoration, Dropdown, Section, button, button_when};
use hedgeplan_import::Request;
use hedgeplan_report::figures::period_name;
use hedgeplan_report::orders;
use hedgeplan_report::table::{Cell, Table};
use leptos::prelude::*;

/// Each machine's total heads its runs, which spares the column that would push the quantities off a phone.
/// Also says which rows are machines.
fn grouped(sheet: &Table) -> (Shared<Table>, Vec<bool>) {
    let mut table = Table::new(
        &sheet.title,
        ["Machine and product"].into_iter().chain(sheet.headers[2..].iter().map(String::as_str)),
    );
    let mut are_machines = Vec::new();
    for rows in sheet.rows.split_inclusive(|row| row[1] == Cell::Empty) {
        let Some((total, runs)) = rows.split_last() else { continue };
        table.rows.push([&rows[0][..1], &total[2..]].concat());
        table.rows.extend(runs.iter().map(|run| run[1..].to_vec()));
        are_machines.extend((0..rows.len()).map(|k| k == 0));
    }
    (Shared::new(table), are_machines)
}

#[component]
pub(super) fn ShopFloor(shown: Shown) -> impl IntoView {
    let (app, chosen, outcome) = (app(), app().param("period", "0"), RwSignal::new(String::new()));
    let period = Memo::new(move |_| chosen.parsed::<usize>().min(shown.report.get().plant.periods.len() - 1));
    let table = Memo::new(move |_| {
        Shared::new(shown.with(|report, result| orders::shop_floor(&report.plant, &result.solution.plan, period.get())))
    });
    let name =
        move || shown.report.get().plant.periods.get(period.get()).map(|label| period_name(label)).unwrap_or_default();
    let options = Signal::derive(move || {
        Vec::from_iter(
            shown.report.get().plant.periods.iter().enumerate().map(|(t, label)| (t.to_string(), label.clone())),
        )
    });
    let grouped = Memo::new(move |_| grouped(&table.get()));
    let tint_totals = Callback::new(move |(row, _): (usize, usize)| {
        let is_total = grouped.read().1.get(row) == Some(&true);
        Decoration { heat: if is_total { 0.25 } else { 0.0 }, ..Decoration::default() }
    });
    let download = move || {
        let stem = format!("{} shop floor {}", app.document.name(), name());
        download_workbook(stem, Request::WriteResults(vec![(*table.get()).clone()]), "", outcome);
    };
    let is_current = move || !app.solving.is_stale();
    let idle = || view! { <p>"No machine has anything to make in this period."</p> };
    view! {
        <Section title=Signal::derive(move || format!("Shop floor, {}", name()))>
            <p class="lead">{move || shown.with(|_, result| result.solution.method.label())} ". Times are in each machine's unit of capacity."</p>
            <div class="row screen-only">
                <Dropdown label="Period" options value=Signal::derive(move || period.get().to_string()) on_change=Callback::new(move |value| chosen.set(value)) />
                {button_when("Print", is_current, move || app.print())}
                {button_when("Download for Excel", is_current, download)}
                {button("Back to the plan", "quiet", move || app.param("sheet", "").go(""))}
            </div>
            <Show when=move || !table.get().rows.is_empty() fallback=idle><div class="shop-floor"><DataTable table=Signal::derive(move || grouped.read().0.clone()) decorate=tint_totals is_fixed=true /></div></Show>
            <Show when=move || !is_current()><p class="problem">"This sheet is out of date, and can be handed on once the inputs are solved."</p></Show>
            <p role="status" class="screen-only">{outcome} " " {move || offer_to_reload(&outcome.get())}</p>
        </Section>
    }
}
