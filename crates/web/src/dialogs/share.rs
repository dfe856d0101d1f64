use super::export::save_json;
use super::invalid_inputs::needs_valid_inputs;
use crate::browser;
use crate::chores::WriteLink;
use crate::state::{State, app};
use crate::widgets::button;
use hedgeplan_formats::link::LONGEST_SAFE_LINK;
use hedgeplan_report::figures::count;
use leptos::prelude::*;

#[component]
pub fn Share() -> impl IntoView {
    let app = app();
    let Some(checked) = app.document.checked() else { return needs_valid_inputs() };
    let (link, has_history) = (RwSignal::new(None), checked.scenario.history.is_some());
    let writing = WriteLink { draft: app.document.draft.get_untracked().0, view: app.view_text() };
    wasm_bindgen_futures::spawn_local(async move {
        link.try_set(hedgeplan_worker::perform(writing).await.map(|fragment| State::page_address() + &fragment));
    });
    let waiting = || view! { <p role="status">"Writing the link…"</p> }.into_any();
    (move || link.get().map_or_else(waiting, |link| offer(link, has_history))).into_any()
}

fn offer(link: String, has_history: bool) -> AnyView {
    let (app, link, outcome) = (app(), StoredValue::new(link), RwSignal::new(""));
    let length = link.with_value(String::len);
    let copy = move || {
        let link = link.get_value();
        wasm_bindgen_futures::spawn_local(async move {
            outcome.try_set(if browser::copy_to_clipboard(&link).await {
                "Copied."
            } else {
                "The browser would not copy it. Select the link, and copy it yourself."
            });
        });
    };
    let select_all = |event: web_sys::FocusEvent| event_target::<web_sys::HtmlInputElement>(&event).select();
    let field = (length < 100_000)
        .then(|| view! { <input readonly aria-label="Link" prop:value=link.get_value() on:focus=select_all /> });
    let (advice, buttons) = match length <= LONGEST_SAFE_LINK {
        true => ("The link holds the whole scenario and this view, so a colleague sees the same numbers. It is a copy: later changes, yours or theirs, do not travel. Nothing is stored on a server.".into(), vec![button("Copy the link", "primary", copy)]),
        false => (
            format!("This scenario's link has {}, and mail and chat cut links that long. Send the file instead.", count(length, "character")),
            [button("Download the scenario file", "primary", move || save_json(app))].into_iter().chain(field.is_some().then(|| button("Copy the link anyway", "", copy))).collect(),
        ),
    };
    let without_history = has_history
        .then(|| view! { <p class="muted">"A link has the forecasts, but not the sales history behind them. Files have both."</p> });
    view! { <p>{advice}</p> {without_history} {field} <div class="row">{buttons} <span role="status">{outcome}</span></div> }.into_any()
}
