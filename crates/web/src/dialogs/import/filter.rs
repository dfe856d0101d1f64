//! Choosing a file's lines by the values in a column, and keeping a column's values apart.

use crate::state::Shared;
use crate::widgets::{Dropdown, button};
use hedgeplan_import::{Filter, Mapping, Preview, Shape};
use hedgeplan_report::figures::count;
use leptos::prelude::*;

/// Columns that name things come before a table's periods.
const MOST_COLUMNS: usize = 60;

#[component]
pub fn LineFilter(preview: Signal<Option<Shared<Preview>>>, said: RwSignal<Mapping>) -> impl IntoView {
    let options = move |none: &'static str| {
        Signal::derive(move || {
            let titles = preview.get().map(|preview| preview.columns.clone()).unwrap_or_default();
            let columns = titles.into_iter().take(MOST_COLUMNS).enumerate().map(|(k, title)| (k.to_string(), title));
            [(String::new(), none.to_owned())].into_iter().chain(columns).collect::<Vec<_>>()
        })
    };
    let as_value = |column: Option<usize>| column.map(|column| column.to_string()).unwrap_or_default();
    let listed = Memo::new(move |_| preview.get().and_then(|preview| preview.mapping.listed_column));
    let list = Callback::new(move |value: String| {
        said.update(|said| {
            said.listed_column = value.parse().ok();
            said.filters.retain(|_| !value.is_empty());
        })
    });
    let apart = move |k: usize| {
        let choose = Callback::new(move |value: String| {
            said.update(|said| {
                said.apart.truncate(k);
                said.apart.extend(value.parse::<usize>());
            })
        });
        let value = Signal::derive(move || as_value(said.read().apart.get(k).copied()));
        view! { <Dropdown label=if k == 0 { "Plan apart for each" } else { "And for each" } options=options("Nothing: sum them") value on_change=choose /> }
    };
    let has_keys = Memo::new(move |_| {
        preview.get().is_some_and(|preview| match preview.mapping.shape {
            Some(Shape::OrderLines) => preview.columns.len() > 3,
            shape => shape == Some(Shape::ProductsDown),
        })
    });
    view! {
        <div class="row top compact">
            <Dropdown label="Filter lines by" options=options("Nothing") value=Signal::derive(move || as_value(listed.get())) on_change=list />
            <Show when=move || has_keys.get()>
                {apart(0)}
                <Show when=move || !said.read().apart.is_empty()>{apart(1)}</Show>
            </Show>
        </div>
        {move || listed.get().map(|column| view! { <Values column preview said /> })}
    }
}

#[component]
fn Values(column: usize, preview: Signal<Option<Shared<Preview>>>, said: RwSignal<Mapping>) -> impl IntoView {
    let of_column = move |filters: &[Filter]| filters.iter().find(|filter| filter.column == column).cloned();
    let filter = Memo::new(move |_| {
        let found = || of_column(&preview.get()?.mapping.filters);
        of_column(&said.read().filters).or_else(found).unwrap_or(Filter { column, keeps: false, values: Vec::new() })
    });
    let set = move |filter: Filter| {
        said.update(|said| {
            said.filters.retain(|own| own.column != column);
            said.filters.push(filter);
            said.listed_column = Some(column);
        })
    };
    let values = Memo::new(move |_| preview.get().map(|preview| preview.values.clone()).unwrap_or_default());
    let checkbox = move |(value, lines): (String, usize)| {
        let label = if value.is_empty() { "(blank)".to_owned() } else { value.clone() };
        let value = StoredValue::new(value);
        let is_ticked = move || filter.with(|filter| filter.values.contains(&value.get_value()) == filter.keeps);
        let toggle = move |event| {
            let mut filter = filter.get_untracked();
            filter.values.retain(|own| *own != value.get_value());
            filter.values.extend((event_target_checked(&event) == filter.keeps).then(|| value.get_value()));
            set(filter);
        };
        view! {
            <label class="check">
                <input type="checkbox" prop:checked=is_ticked on:change=toggle />
                <span>{label} " " <span class="muted">{count(lines, "line")}</span></span>
            </label>
        }
    };
    let tick = move |label, keeps| button(label, "quiet", move || set(Filter { column, keeps, values: Vec::new() }));
    view! {
        <div class="row filter-values" role="group" aria-label="Lines to read">
            {tick("Tick all", false)} {tick("Tick none", true)}
            {move || values.get().into_iter().map(checkbox).collect_view()}
        </div>
    }
}
