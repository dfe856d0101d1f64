//! Saved scenarios, examples, and opening a file.

use super::backup::{StorageWarning, download_backup};
use super::files::FilePicker;
use crate::browser;
use crate::state::app;
use crate::widgets::{button, button_when};
use hedgeplan_editor::stored::Summary;
use hedgeplan_formats::examples::{self, Example};
use hedgeplan_report::figures::count;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

fn when(milliseconds: f64) -> String {
    let options = js_sys::JSON::parse(r#"{"dateStyle":"medium","timeStyle":"medium"}"#).unwrap_or_default();
    js_sys::Date::new(&milliseconds.into()).to_locale_string(&browser::language(), &options).into()
}

#[component]
pub fn Scenarios() -> impl IntoView {
    let (app, doomed) = (app(), RwSignal::new(String::new()));
    let library = app.library;
    app.save_any_edit();
    let saved = move |(id, summary): (String, Summary)| {
        let (is_open, id) = (library.open_id.get() == id, StoredValue::new(id));
        let name = if summary.name.trim().is_empty() { "Untitled".into() } else { summary.name };
        let delete = move || match doomed.get() == id.get_value() {
            true => button("Delete for good", "danger", move || spawn_local(library.delete(id.get_value()))),
            false => button("Delete", "quiet", move || doomed.set(id.get_value())),
        };
        view! {
            <li>
                <button type="button" class="choice" on:click=move |_| app.open_stored(id.get_value())>
                    <b>{name}</b>
                    <span>{count(summary.products, "product")} " · " {when(summary.saved_at)} {is_open.then_some(" · open now")}</span>
                </button>
                {delete}
            </li>
        }
    };
    let example = move |example: Example| {
        let view = if example.title == examples::ALL[0].title { "tab=inputs" } else { "" };
        view! {
            <li>
                <button type="button" class="choice" on:click=move |_| _ = app.open_scenario(&(example.scenario)(), view)>
                    <b>{example.title}</b><span>{example.description}</span>
                </button>
            </li>
        }
    };
    // The plants of real firms come before the textbook's cases.
    let (firms, cases) = examples::ALL.split_at(3);
    let menu = [firms, &[examples::SAUCE_MAKER], cases].concat();
    let keep_copy = move || {
        let mut draft = (*app.document.draft.get()).clone();
        let name = format!("{} (copy)", app.document.name());
        draft.set(
            hedgeplan_editor::draft::Spot::new(
                hedgeplan_core::scenario::Owner::Scenario,
                hedgeplan_editor::draft::Figure::Name,
            ),
            &name,
        );
        app.save();
        app.open(draft, "tab=inputs");
        app.save();
    };
    view! {
        <h3>"In this browser"</h3>
        <p class="muted">"Whatever you edit is kept here by itself, under its name."</p>
        <ul class="choices" aria-label="Saved scenarios">{move || library.list().into_iter().map(saved).collect_view()}</ul>
        <div class="row">
            {button("Keep the open scenario", "", move || app.save())}
            {button("Work on a copy", "", keep_copy)}
            {button_when("Back up all", move || !library.list().is_empty(), move || download_backup(app))}
        </div>
        <p class="muted"><StorageWarning /></p>
        <h3>"Examples"</h3>
        <ul class="choices" aria-label="Examples">{menu.into_iter().map(example).collect_view()}</ul>
        <FilePicker label="Open a scenario file, a Hedgeplan workbook or a backup" accept=".json,.xlsx" />
    }
}
