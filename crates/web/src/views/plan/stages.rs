//! For a plant with stages: what to buy, when starts arrive, and the stock of components.

use super::schedule::with_one_label;
use super::shown::Shown;
use crate::csv;
use crate::state::Shared;
use crate::widgets::{DataTable, Section, TableOptions, button};
use hedgeplan_core::{MethodResult, Plant};
use hedgeplan_report::arrange::Columns;
use hedgeplan_report::stages;
use hedgeplan_report::table::Table;
use leptos::prelude::*;

/// A table under its title, or nothing if the plant has nothing for it.
#[component]
pub(super) fn OptionalTable(shown: Shown, make: fn(&Plant, &MethodResult) -> Option<Table>) -> impl IntoView {
    let whole = move || shown.with(|report, result| make(&report.plant, result));
    let table = Memo::new(move |_| whole().map(|table| Shared::new(with_one_label(table, ": "))));
    let options = TableOptions { zeros: Columns::Figures, ..TableOptions::default() };
    let download = move || whole().into_iter().for_each(|table| csv::download(&table.title, &table));
    view! {
        <Show when=move || table.read().is_some()>
            <div class="row subheading"><h3 class="grow">{move || table.get().map(|table| table.title.clone())}</h3>{button("Download as CSV", "quiet", download)}</div>
            <DataTable table=Signal::derive(move || table.get().unwrap_or_else(|| Shared::new(Table::default()))) options />
        </Show>
    }
}

#[component]
pub(super) fn Supply(shown: Shown) -> impl IntoView {
    let has_any = Memo::new(move |_| {
        shown.with(|report, result| report.plant.has_stages() && stages::all(&report.plant, result).next().is_some())
    });
    view! {
        <Show when=move || has_any.get()>
            <Section title="Materials and timing" lead="Arrivals include what is already on order, and are after any yield.">
                <OptionalTable shown make=stages::purchases />
                <OptionalTable shown make=stages::starts />
                <OptionalTable shown make=stages::component_stock />
            </Section>
        </Show>
    }
}
