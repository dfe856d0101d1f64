//! For a plant with stages: what to buy, when starts arrive, and the stock of components.

use super::Shown;
use super::schedule::{matching, with_one_label};
use crate::browser;
use crate::state::Shared;
use crate::widgets::{DataTable, Section, button, search_box};
use hedgeplan_core::{MethodResult, Plant};
use hedgeplan_report::stages;
use hedgeplan_report::table::Table;
use leptos::prelude::*;

/// A table under its title, or nothing if the plant has nothing for it.
#[component]
pub(super) fn OptionalTable(
    shown: Shown,
    make: fn(&Plant, &MethodResult) -> Option<Table>,
    #[prop(optional)] search: Option<RwSignal<String>>,
) -> impl IntoView {
    let whole = move || shown.with(|report, result| make(&report.plant, result));
    let table = Memo::new(move |_| {
        let search = search.map(|search| search.get()).unwrap_or_default();
        whole().map(|table| Shared::new(matching(with_one_label(table, ": "), &search)))
    });
    let download = move || whole().into_iter().for_each(|table| browser::download_csv(&table.title, &table));
    view! {
        <Show when=move || table.read().is_some()>
            <h3>{move || table.get().map(|table| table.title.clone())}</h3>
            <DataTable table=Signal::derive(move || table.get().unwrap_or_else(|| Shared::new(Table::default()))) />
            <div class="row">{button("Download as CSV", "quiet", download)}</div>
        </Show>
    }
}

#[component]
pub(super) fn Supply(shown: Shown) -> impl IntoView {
    let has_any = Memo::new(move |_| {
        shown.with(|report, result| report.plant.has_stages() && stages::all(&report.plant, result).next().is_some())
    });
    let (search, has_many) =
        (RwSignal::new(String::new()), Memo::new(move |_| shown.report.get().plant.products.len() > 12));
    view! {
        <Show when=move || has_any.get()>
            <Section title="Materials and timing" lead="Arrivals include what is already on order, and are after any yield.">
                {move || has_many.get().then(|| search_box("Find a material or component", search))}
                <OptionalTable shown search make=stages::purchases />
                <OptionalTable shown search make=stages::starts />
                <OptionalTable shown search make=stages::component_stock />
            </Section>
        </Show>
    }
}
