//! What a load comes to: figures that look wrong, lines and totals by table, and products that are new or gone.

use super::parts::list;
use crate::state::Shared;
use crate::widgets::DataTable;
use hedgeplan_import::{Answers, Loaded, summary};
use hedgeplan_report::figures::count;
use leptos::prelude::*;

/// More than this are not ticked off one by one.
const MOST_LISTED: usize = 60;

#[component]
pub fn Account(
    loaded: Memo<Option<Shared<Loaded>>>,
    answers: RwSignal<Answers>,
    is_new: Signal<bool>,
) -> impl IntoView {
    let part = move |part: fn(&Loaded) -> Vec<String>| {
        Memo::new(move |_| loaded.get().map(|loaded| part(&loaded)).unwrap_or_default())
    };
    let doubts = part(|loaded| [summary::unmatched(&loaded.tables), loaded.doubts.clone()].concat());
    let notes = part(|loaded| loaded.notes.clone());
    let plant = move || loaded.get().and_then(|loaded| Some(summary::plant(loaded.draft.as_ref()?, &loaded.closed)));
    let table = Signal::derive(move || {
        Shared::new(loaded.get().map(|loaded| summary::accounts(&loaded.tables)).unwrap_or_default())
    });
    let new = part(|loaded| loaded.new.clone());
    let vanished = part(|loaded| loaded.vanished.clone());
    let passed_over = part(|loaded| loaded.passed_over.clone());
    view! {
        <p class="finding">{plant}</p>
        <Show when=move || !doubts.read().is_empty()>
            <div class="doubts" role="group" aria-label="To check"><h3>"To check"</h3>{list("", move || doubts.get())}</div>
        </Show>
        <Show when=move || !is_new.get()>
            {products("New products to take on", new, answers, |answers| &mut answers.retired, false)}
            {products("No longer listed: tick any to retire", vanished, answers, |answers| &mut answers.retired, true)}
            {products("Retired before: tick any to take on again", passed_over, answers, |answers| &mut answers.restored, true)}
        </Show>
        <DataTable table is_fixed=true />
        {list("notes", move || notes.get())}
    }
}

/// A box for each product. `ticked_when_listed` says which way round it goes with the list of `answers`.
fn products(
    label: &'static str,
    names: Memo<Vec<String>>,
    answers: RwSignal<Answers>,
    chosen: fn(&mut Answers) -> &mut Vec<String>,
    ticked_when_listed: bool,
) -> AnyView {
    let tick = move |names: &[String], is_ticked: bool| {
        answers.update(|answers| {
            chosen(answers).retain(|name| !names.contains(name));
            chosen(answers).extend(names.iter().filter(|_| is_ticked == ticked_when_listed).cloned());
        });
    };
    let listed = Memo::new(move |_| chosen(&mut answers.get()).clone());
    let checkbox = move |text: String, names: Vec<String>| {
        let names = StoredValue::new(names);
        let is_ticked =
            move || names.read_value().iter().all(|name| listed.read().contains(name) == ticked_when_listed);
        view! {
            <label class="check">
                <input type="checkbox" prop:checked=is_ticked on:change=move |event| tick(&names.read_value(), event_target_checked(&event)) />
                <span>{text}</span>
            </label>
        }
    };
    let boxes = move || {
        let names = names.get();
        let all = (names.len() > 1).then(|| checkbox(format!("All {}", count(names.len(), "product")), names.clone()));
        let each = names.iter().take(MOST_LISTED).map(|name| checkbox(name.clone(), vec![name.clone()]));
        all.into_iter().chain(each).collect_view()
    };
    view! {
        <Show when=move || !names.read().is_empty()>
            <div role="group" aria-label=label><h3>{label}</h3><div class="row filter-values">{boxes}</div></div>
        </Show>
    }
    .into_any()
}
