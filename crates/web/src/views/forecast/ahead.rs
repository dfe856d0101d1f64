//! Each product's forecast: to look at, to overrule and to type over.

use super::chart::history_chart;
use crate::charts::{Chart, ChartView};
use crate::chores::{Forecasts, MakeForecasts, Overrule};
use crate::state::{App, Shared, app};
use crate::views::correlation::CorrelationFields;
use crate::views::inputs::SheetEditor;
use crate::widgets::{DataTable, Section, button};
use hedgeplan_core::history::Finding;
use hedgeplan_core::scenario::{Oddity, Owner};
use hedgeplan_editor::draft::{Draft, Figure, Kind, Sheet};
use hedgeplan_report::forecasts;
use hedgeplan_worker::perform;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

/// With the demand that `draft` states, which may have been typed over.
fn product_chart(computed: &Forecasts, draft: &Draft, product: usize) -> Option<Chart> {
    let (plant, own) = (draft.demand_alone(product)?, computed.product(product));
    let ahead = Vec::from_iter((0..plant.periods.len()).map(|t| plant.products[0].demand(t).clone()));
    let past =
        draft.product_history(product).map(|history| history.demand).filter(|past| past.len() == computed.past.len());
    let past = past.unwrap_or_default();
    let name = draft.name(Owner::Product(product));
    let title = match own {
        _ if draft.kind(product) == Kind::None => format!("{name}: no demand to forecast"),
        Some(own) => format!("{name}: {}", forecasts::model(own)),
        None => name.to_owned(),
    };
    let findings = own.filter(|_| !past.is_empty()).map_or(&[][..], |own| &own.findings);
    Some(history_chart(title, &[&computed.past[..past.len()], &plant.periods].concat(), &past, findings, &ahead))
}

/// What the draft's history gives. On a large plant it follows the draft a moment later, and at first has no products.
fn follow_forecasts(draft: RwSignal<Shared<Draft>>) -> RwSignal<Shared<Forecasts>> {
    let source = Memo::new(move |last: Option<&Shared<Draft>>| {
        let current = draft.get();
        last.filter(|last| last.is_forecast_like(&current)).cloned().unwrap_or(current)
    });
    let past = draft.read_untracked().history().unwrap_or_default().periods;
    let computed = RwSignal::new(Shared::new(Forecasts { past, ..Forecasts::default() }));
    Effect::new(move || {
        let asked = source.get();
        spawn_local(async move {
            let answer = perform(MakeForecasts(asked.0.clone())).await;
            if source.try_get_untracked() == Some(asked) {
                computed.set(Shared::new(answer));
            }
        });
    });
    computed
}

#[component]
pub(super) fn Ahead() -> impl IntoView {
    let (app, picked) = (app(), RwSignal::new((0, 0)));
    let draft = app.document.draft;
    let first_forecast =
        draft.with_untracked(|draft| (0..draft.product_count()).find(|i| draft.kind(*i) != Kind::None));
    picked.set((first_forecast.unwrap_or(0), 0));
    let computed = follow_forecasts(draft);
    let product = Memo::new(move |_| picked.get().0.min(draft.read().product_count().saturating_sub(1)));
    // While one of its cells is half typed, the last picture stays.
    let chart = Memo::new(move |last: Option<&Chart>| {
        product_chart(&computed.get(), &draft.get(), product.get()).or_else(|| last.cloned()).unwrap_or_default()
    });
    let table = Memo::new(move |_| Shared(computed.read().table.clone()));
    let chart_top = NodeRef::<leptos::html::Div>::new();
    let pick = Callback::new(move |name: String| {
        let draft = draft.get_untracked();
        picked.set(((0..draft.product_count()).find(|i| draft.name(Owner::Product(*i)) == name).unwrap_or(0), 0));
        chart_top.get_untracked().inspect(|top| top.scroll_into_view_with_bool(false));
    });
    let restore = move || app.document.edit(|draft| draft.restore_forecast(product.get_untracked()));
    let closed = Memo::new(move |_| forecasts::last_closed(&app.document.checked()?.scenario).map(Shared::new));
    view! {
        {move || closed.get().map(|table| view! { <Section title=table.title.clone()><DataTable table=Signal::stored(table) /></Section> })}
        <Section title="History and forecast" lead="Choose a row to draw it. What you type over a forecast is kept when a period is closed.">
            <div node_ref=chart_top><ChartView chart=Signal::derive(move || chart.get()) height=240.0 /></div>
            <Findings product computed />
            <SheetEditor sheet=Sheet::ByPeriod(Figure::Forecast) label="Forecasts" picked />
            <Show when=move || draft.read().is_typed_over(product.get())>
                <div class="row">{button("Use the computed forecast for this product", "", restore)}</div>
            </Show>
        </Section>
        <Show when=move || !table.read().rows.is_empty()>
            <Section title="What the history shows" lead="Low and high are what the next period lies between, 8 times in 10.">
                <DataTable table=Signal::derive(move || table.get()) on_pick=pick />
            </Section>
        </Show>
        <Section title="Do surprises last, and are they shared?"><CorrelationFields /></Section>
    }
}

async fn overrule(app: App, product: usize, oddity: Oddity, is_overruled: bool) {
    let before = app.document.draft.get_untracked();
    let after = perform(Overrule { draft: before.0.clone(), product, oddity, is_overruled }).await;
    match after {
        Some(after) if app.document.draft.get_untracked() == before => app.document.edit(|draft| *draft = after),
        // A second click has nothing left to do.
        Some(after) if **app.document.draft.read_untracked() == after => {}
        Some(_) => {
            app.warn("The inputs changed while they were being forecast again, so that was not applied. Try again.")
        }
        None => app.warn("A forecast or spread is not a number yet. Mend that cell first."),
    }
}

#[component]
fn Findings(product: Memo<usize>, computed: RwSignal<Shared<Forecasts>>) -> impl IntoView {
    let app = app();
    let line = move |finding: &Finding| {
        let (kind, is_overruled) = (finding.kind, finding.is_overruled);
        let toggle = move || spawn_local(overrule(app, product.get_untracked(), kind, !is_overruled));
        let action = button(if is_overruled { "Treat it" } else { "Overrule" }, "link", toggle);
        view! { <li>{forecasts::finding(finding, &computed.get_untracked().past)} " " {action}</li> }
    };
    let lines = move || computed.get().product(product.get()).map(|own| own.findings.iter().map(line).collect_view());
    view! { <ul class="notes">{lines}</ul> }
}
