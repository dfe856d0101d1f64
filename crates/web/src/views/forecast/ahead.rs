//! Each product's forecast: to look at, to overrule and to type over.

use super::{CorrelationFields, history_chart};
use crate::charts::{Chart, ChartView};
use crate::state::{Shared, app};
use crate::views::inputs::SheetEditor;
use crate::widgets::{DataTable, Section, button};
use hedgeplan_core::history::{Finding, Forecast, ProductForecast};
use hedgeplan_core::scenario::Owner;
use hedgeplan_editor::draft::{Draft, Figure, Kind, Sheet};
use hedgeplan_report::forecasts;
use leptos::prelude::*;

/// What a draft's history gives. It is worked out again only when that changes.
struct Computed {
    draft: Shared<Draft>,
    past: Vec<String>,
    /// By product; `None` for one without a history.
    products: Vec<Option<ProductForecast>>,
}

impl Computed {
    fn of(draft: Shared<Draft>) -> Self {
        let history = draft.history().unwrap_or_default();
        let own = Vec::from_iter((0..draft.product_count()).map(|product| draft.product_history(product)));
        let cycle = history.cycle.map(|cycle| cycle as usize);
        let mut forecasts =
            Forecast::new(&Vec::from_iter(own.iter().flatten()), cycle, draft.periods().len()).products.into_iter();
        Self {
            products: own.iter().map(|own| own.as_ref().and_then(|_| forecasts.next())).collect(),
            past: history.periods,
            draft,
        }
    }

    fn product(&self, product: usize) -> Option<&ProductForecast> {
        self.products.get(product)?.as_ref()
    }

    /// With the demand that `draft` states, which may have been typed over.
    fn chart(&self, draft: &Draft, product: usize) -> Option<Chart> {
        let (plant, own) = (draft.demand_alone(product)?, self.product(product));
        let ahead = Vec::from_iter((0..plant.periods.len()).map(|t| plant.products[0].demand(t).clone()));
        let past =
            draft.product_history(product).map(|history| history.demand).filter(|past| past.len() == self.past.len());
        let past = past.unwrap_or_default();
        let name = draft.name(Owner::Product(product));
        let title = match own {
            _ if draft.kind(product) == Kind::None => format!("{name}: no demand to forecast"),
            Some(own) => format!("{name}: {}", forecasts::model(own)),
            None => name.to_owned(),
        };
        let findings = own.filter(|_| !past.is_empty()).map_or(&[][..], |own| &own.findings);
        Some(history_chart(title, &[&self.past[..past.len()], &plant.periods].concat(), &past, findings, &ahead))
    }
}

#[component]
pub(super) fn Ahead() -> impl IntoView {
    let (app, picked) = (app(), RwSignal::new((0, 0)));
    let draft = app.document.draft;
    let first_forecast =
        draft.with_untracked(|draft| (0..draft.product_count()).find(|i| draft.kind(*i) != Kind::None));
    picked.set((first_forecast.unwrap_or(0), 0));
    let computed = Memo::new(move |last: Option<&Shared<Computed>>| {
        let current = last.filter(|last| last.draft.has_same_history(&draft.read())).cloned();
        current.unwrap_or_else(|| Shared::new(Computed::of(draft.get())))
    });
    let product = Memo::new(move |_| picked.get().0.min(draft.read().product_count().saturating_sub(1)));
    // While one of its cells is half typed, the last picture stays.
    let chart = Memo::new(move |last: Option<&Chart>| {
        computed.get().chart(&draft.get(), product.get()).or_else(|| last.cloned()).unwrap_or_default()
    });
    let table = Memo::new(move |_| {
        let (computed, draft) = (computed.get(), draft.get());
        let row = |i: usize| Some((draft.name(Owner::Product(i)), computed.product(i)?, draft.is_typed_over(i)));
        Shared::new(forecasts::table((0..draft.product_count()).filter_map(row)))
    });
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

#[component]
fn Findings(product: Memo<usize>, computed: Memo<Shared<Computed>>) -> impl IntoView {
    let app = app();
    let line = move |finding: &Finding| {
        let (kind, is_overruled) = (finding.kind, finding.is_overruled);
        let toggle = move || {
            if app.document.edit(|draft| draft.overrule(product.get_untracked(), kind, !is_overruled)).is_err() {
                app.warn("A forecast or spread is not a number yet. Mend that cell first.");
            }
        };
        let action = button(if is_overruled { "Treat it" } else { "Overrule" }, "link", toggle);
        view! { <li>{forecasts::finding(finding, &computed.get_untracked().past)} " " {action}</li> }
    };
    let lines = move || computed.get().product(product.get()).map(|own| own.findings.iter().map(line).collect_view());
    view! { <ul class="notes">{lines}</ul> }
}
