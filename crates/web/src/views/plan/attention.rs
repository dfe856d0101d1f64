//! What needs attention: the most urgent beside the plan, and all of it as a table.

use super::shown::Shown;
use crate::csv;
use crate::state::{App, Shared, app};
use crate::views::inputs::ChecklistReminder;
use crate::widgets::{DataTable, Decoration, Section, button, row_name};
use hedgeplan_core::scenario::Owner;
use hedgeplan_core::{Method, Warning};
use hedgeplan_editor::draft::{Feature, Figure, Spot};
use hedgeplan_report::attention::{Advice, Attention, Place};
use hedgeplan_report::figures::{count, fixed};
use hedgeplan_report::reminders::reminders_except_margins;
use hedgeplan_report::risks::{Kind, Risk};
use leptos::prelude::*;

/// So many fit beside the plan on one screen. Each kind of risk gets one, and the most urgent kinds get the rest.
const MOST_ITEMS: usize = 4;

fn go_to(app: App, shown: Shown, place: Place) {
    let cell = |product, figure| Spot::new(Owner::Product(product), figure);
    match place {
        Place::RecommendedPlan => shown.choice.set(""),
        Place::Solve => app.solving.solve_now(),
        Place::Capacity(machine) => {
            app.param("tab", "plan").go("questions");
            app.param("question", "practice").set("capacity");
            app.param("machine", "").set(machine);
        }
        Place::Margin(product) => app.show_cell(cell(product, Figure::Margin)),
        Place::Forecast(product) => app.show_cell(cell(product, Figure::Name)),
        Place::FillTarget(product) => app.show_cell(cell(product, Figure::FillTarget)),
        Place::Lock(product, period) => app.show_cell(cell(product, Figure::Locked).at(period)),
        Place::Receipts(product, period) => {
            app.document.edit(|draft| draft.ask_for(Feature::Orders, true));
            app.show_cell(cell(product, Figure::Receipts).at(period));
        }
    }
}

fn item(shown: Shown, attention: &Attention, risk: &Risk, others: usize) -> AnyView {
    let (app, Advice { cause, remedy, place }) = (app(), attention.advice(risk));
    let level = match risk.kind {
        _ if attention.is_severe(risk) => "severe",
        Kind::RunsOut { .. } => "warning",
        _ => "",
    };
    let more = (others > 0).then(|| format!("And {} more like it.", fixed(others as f64, 0)));
    view! {
        <li>
            <div class="matter">
                <span class=format!("badge {level}")>{Attention::title(risk)}</span>
                <b class="subject">{row_name(attention.name(risk).to_owned())}</b>
                <span class="stake">{attention.stake(risk)}</span>
            </div>
            <p>{attention.facts(risk)}</p>
            <p class="cause">{cause} ". " <button type="button" class="link" on:click=move |_| go_to(app, shown, place)>{remedy}</button></p>
            <small>{more}</small>
        </li>
    }
    .into_any()
}

fn most_urgent(shown: Shown, attention: &Attention) -> Vec<AnyView> {
    let kinds = Vec::from_iter(attention.risks.chunk_by(|a, b| a.kind.rank() == b.kind.rank()));
    let (mut spare, mut items) = (MOST_ITEMS - kinds.len(), Vec::new());
    for risks in kinds {
        let listed = risks.len().min(1 + spare);
        spare -= listed - 1;
        let others = |k: usize| if k + 1 == listed { risks.len() - listed } else { 0 };
        items.extend((0..listed).map(|k| item(shown, attention, &risks[k], others(k))));
    }
    items
}

#[component]
pub(super) fn NeedsAttention(shown: Shown) -> impl IntoView {
    let app = app();
    let warnings = move || {
        let report = shown.report.get();
        let applies = |own: &&Warning| !matches!(own, Warning::ThreePointBias { .. }) || shown.method() == Method::Dis;
        let warnings = report.typed_warnings.iter().filter(applies).map(Warning::to_string);
        reminders_except_margins(&report)
            .into_iter()
            .chain(warnings)
            .map(|note| view! { <p class="notice">{note}</p> })
            .collect_view()
    };
    let contents = move || {
        shown.with(|report, result| {
            let attention = Attention::new(report, result);
            let all = format!("See all {}", count(attention.risks.len(), "item"));
            let see_all = view! { <button type="button" class="quiet" on:click=move |_| app.param("sheet", "").go("attention")>{all}</button> };
            let is_clear = attention.risks.is_empty();
            view! {
                <div class="row"><h2 class="grow">"Needs attention"</h2>{(!is_clear).then_some(see_all)}</div>
                <ChecklistReminder />
                {warnings}
                <ol class="risks">{most_urgent(shown, &attention)}</ol>
                <p class="muted">{is_clear.then_some("No product is likely to run out or is overstocked, and no machine is full.")}</p>
            }
        })
    };
    view! { <section class="card attention">{contents}</section> }
}

#[component]
pub(super) fn WholeList(shown: Shown) -> impl IntoView {
    let app = app();
    let listed = Memo::new(move |_| {
        shown.with(|report, result| {
            let attention = Attention::new(report, result);
            (
                Shared::new(attention.table()),
                Vec::from_iter(attention.risks.iter().map(|risk| attention.is_severe(risk))),
            )
        })
    });
    let mark = Callback::new(move |(row, column): (usize, usize)| {
        let is_low =
            listed.with(|(table, severe)| table.headers[column] == "Fill rate" && severe.get(row) == Some(&true));
        Decoration { flag: if is_low { "low" } else { "" }, ..Decoration::default() }
    });
    let lead = "Kind by kind, with the most at stake first, if the plan is held unchanged. The chance is that of running out in the period named. \
                Cover is the periods that today's stock lasts. At stake is the margin lost over the horizon, or the cost of holding idle stock.";
    view! {
        <Section title="Needs attention" lead>
            <div class="row screen-only">
                {button("Print", "", move || app.print())}
                {button("Download as CSV", "", move || csv::download("Needs attention", &listed.read().0))}
                {button("Back to the plan", "quiet", move || app.param("sheet", "").go(""))}
            </div>
            <DataTable table=Signal::derive(move || listed.read().0.clone()) decorate=mark />
        </Section>
    }
}
