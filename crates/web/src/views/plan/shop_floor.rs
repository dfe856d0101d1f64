//! One period's work by machine, alone on the page so that it can be printed.

use super::Shown;
use crate::dialogs::{download_workbook, offer_to_reload};
use crate::state::{Shared, app};
use crate::widgets::{DataTable, Decoration, Dropdown, Section, button};
use hedgeplan_editor::import::Request;
use hedgeplan_report::figures::period_name;
use hedgeplan_report::orders;
use hedgeplan_report::table::Cell;
use leptos::prelude::*;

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
    let tint_totals = Callback::new(move |(row, _): (usize, usize)| {
        let is_total = table.get().rows.get(row).is_some_and(|cells| cells[1] == Cell::Empty);
        Decoration { heat: if is_total { 0.25 } else { 0.0 }, ..Decoration::default() }
    });
    let download = move || {
        let stem = format!("{} shop floor {}", app.document.name(), name());
        download_workbook(stem, Request::WriteResults(vec![(*table.get()).clone()]), "", outcome);
    };
    let idle = || view! { <p>"No machine has anything to make in this period."</p> };
    view! {
        <Section title=Signal::derive(move || format!("Shop floor, {}", name()))>
            <p class="lead">{move || shown.with(|_, result| result.solution.method.label())} ". Times are in each machine's unit of capacity."</p>
            <div class="row screen-only">
                <Dropdown label="Period" options value=Signal::derive(move || period.get().to_string()) on_change=Callback::new(move |value| chosen.set(value)) />
                {button("Print", "", move || app.print())}
                {button("Download for Excel", "", download)}
                {button("Back to the plan", "quiet", move || app.param("sheet", "").go(""))}
            </div>
            <Show when=move || !table.get().rows.is_empty() fallback=idle><DataTable table decorate=tint_totals is_fixed=true /></Show>
            <p role="status" class="screen-only">{outcome} " " {move || offer_to_reload(&outcome.get())}</p>
        </Section>
    }
}
