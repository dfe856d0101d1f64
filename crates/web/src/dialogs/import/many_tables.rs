//! A whole plant's tables at once, or next week's: the questions that are open, and then the account.

use super::account::Account;
use super::form::Form;
use super::horizon::horizon_field;
use super::parts::{asked_of, details_of, list, options, refusal};
use super::request::Latest;
use crate::dialogs::files::PendingFiles;
use crate::state::{App, Shared, app};
use crate::widgets::{Dropdown, button};
use hedgeplan_editor::draft::Draft;
use hedgeplan_import::{Answers, File, Loaded, Question, Reply, Request, Sources, USUAL_HORIZON};
use hedgeplan_report::figures::count;
use leptos::prelude::*;

const DESTINATIONS: [(&str, &str); 2] = [("new", "A new scenario"), ("update", "The open scenario")];

#[component]
pub fn ManyTables(pending: PendingFiles) -> impl IntoView {
    let app = app();
    let open = app.document.draft.get_untracked();
    let answers = RwSignal::new(Answers::default());
    let horizon = RwSignal::new(USUAL_HORIZON);
    // The open scenario, as long as any table may be one of its sources and the user has not chosen.
    let is_new = RwSignal::new(!Sources::are_kept_in(&open));
    let is_chosen = StoredValue::new(false);
    let reply = RwSignal::new(None::<Shared<Loaded>>);
    let failure = RwSignal::new(None::<String>);
    let latest = Latest::new();
    Effect::new(move || {
        let mut answers = answers.get();
        answers.horizon = Some(horizon.get());
        let files = pending.files.read().iter().map(|file| File::clone(file)).collect();
        let into = (!is_new.get()).then(|| Draft::clone(&open));
        latest.ask(Request::Load { files, answers: Box::new(answers), into }, move |answer| match answer {
            Reply::Loaded(loaded) if !is_new.get_untracked() && !is_chosen.get_value() && !has_kept_source(&loaded) => {
                is_new.set(true)
            }
            Reply::Loaded(loaded) => {
                failure.set(loaded.refusal.clone());
                reply.set(Some(Shared::new(*loaded)));
            }
            Reply::Refusal(cause) => failure.set(Some(cause)),
            _ => {}
        });
    });

    let loaded = Memo::new(move |_| reply.get());
    let names =
        move || Vec::from_iter(loaded.get().iter().flat_map(|loaded| &loaded.tables).map(|table| table.name.clone()));
    let is_ready = Memo::new(move |_| loaded.get().is_some_and(|loaded| loaded.draft.is_some()));
    let heading = move || {
        let tables =
            loaded.get().map(|loaded| loaded.tables.iter().filter(|table| table.preview.obstacle.is_some()).count());
        match tables {
            None | Some(0) => count(names().len().max(pending.files.read().len()), "table"),
            Some(asking) => format!("{}, with {}", count(names().len(), "table"), count(asking, "open question")),
        }
    };
    let choose_destination = Callback::new(move |value: String| {
        is_chosen.set_value(true);
        is_new.set(value == "new");
    });
    let apply = move |_| loaded.get().into_iter().for_each(|loaded| apply(app, &loaded, is_new.get()));
    view! {
        <h3>{heading} " " <span class="muted" role="status">{move || latest.is_pending.get().then_some("Reading…")}</span></h3>
        {move || failure.get().map(|cause| refusal(cause, false))}
        <div class="stack load" class:ready=is_ready>
            <div class="stack">
                <For each=names key=|name| name.clone() children=move |name| table_card(name, loaded, answers) />
            </div>
            <Show when=move || is_ready.get()><div class="stack account"><Account loaded answers is_new=is_new.into() /></div></Show>
        </div>
        <div class="row bottom sticky-foot">
            <Dropdown label="Put it into" options=options(&DESTINATIONS) value=Signal::derive(move || DESTINATIONS[usize::from(!is_new.get())].0.to_owned()) on_change=choose_destination />
            {move || is_new.get().then(|| horizon_field(horizon))}
            <button type="button" class="primary" disabled=move || latest.is_pending.get() || !is_ready.get() on:click=apply>
                {move || if is_new.get() { "Load the plant" } else { "Update the plant" }}
            </button>
            {move || (pending.files.read().len() == 1).then(|| button("Import one table instead", "quiet", move || pending.is_load.set(Some(false))))}
            {button("Cancel", "", move || app.dialog.set(None))}
        </div>
    }
}

fn has_kept_source(loaded: &Loaded) -> bool {
    let has_changed = |question: Option<Question>| matches!(question, Some(Question::Changed(_)));
    loaded.tables.iter().any(|table| {
        table.is_kept || has_changed(table.preview.obstacle.as_ref().and_then(|obstacle| obstacle.question))
    })
}

fn table_card(name: String, loaded: Memo<Option<Shared<Loaded>>>, answers: RwSignal<Answers>) -> AnyView {
    let name = StoredValue::new(name);
    let account =
        Memo::new(move |_| loaded.get()?.tables.iter().find(|table| table.name == *name.read_value()).cloned());
    let preview = Memo::new(move |_| Some(Shared::new(account.get()?.preview)));
    let said = RwSignal::default();
    Effect::watch(
        move || said.get(),
        move |said: &hedgeplan_import::Mapping, _, _| {
            answers.update(|answers| {
                answers.tables.retain(|(answered, _)| *answered != *name.read_value());
                answers.tables.push((name.get_value(), said.clone()));
            });
        },
        false,
    );
    let form = Form::new(preview.into(), said);
    let is_skipped = move || answers.read().skipped.contains(&name.read_value());
    let include = move |event| {
        answers.update(|answers| {
            answers.skipped.retain(|skipped| *skipped != *name.read_value());
            answers.skipped.extend((!event_target_checked(&event)).then(|| name.get_value()));
        });
    };
    let state = move || {
        let account = account.get()?;
        let holds = account.preview.mapping.title().filter(|_| !account.is_skipped)?;
        Some(if account.is_kept { format!("{holds}, read as last time") } else { holds.to_owned() })
    };
    let overlooked = move || {
        let columns = preview.get()?.overlooked.len();
        (columns > 0 && !is_skipped()).then(|| count(columns, "unused column"))
    };
    // Its fields are built only when they are wanted: a plant has a dozen tables, each with dozens.
    let is_open = RwSignal::new(false);
    view! {
        <section class="load-table" aria-label=name.get_value()>
            <div class="row">
                <label class="check"><input type="checkbox" prop:checked=move || !is_skipped() on:change=include /><strong>{name.get_value()}</strong></label>
                <span class="muted grow">{state}</span>
                {move || overlooked().map(|columns| view! { <span class="may-matter">{columns} " may matter"</span> })}
                <button type="button" class="link" aria-expanded=move || is_open.get().to_string() disabled=is_skipped on:click=move |_| is_open.update(|is_open| *is_open = !*is_open)>
                    "Columns and notes"
                </button>
            </div>
            <Show when=move || !is_skipped()>
                <Show when=move || !form.asked().is_empty() || preview.get().is_some_and(|preview| preview.obstacle.is_some())>{asked_of(form)}</Show>
                <Show when=move || is_open.get() || form.asks(Question::Roles)>
                    {details_of(form)}
                    {list("notes", move || preview.get().map(|preview| preview.notices.clone()).unwrap_or_default())}
                </Show>
            </Show>
        </section>
    }
    .into_any()
}

fn apply(app: App, loaded: &Loaded, is_new: bool) {
    let Some(draft) = &loaded.draft else { return };
    if is_new {
        // The checklist at the top of Inputs says what the files left open.
        app.open_undoably(draft.clone(), if loaded.doubts.is_empty() { "" } else { "tab=inputs" });
        return window().scroll_to_with_x_and_y(0.0, 0.0);
    }
    app.document.edit(|open| open.clone_from(draft));
    app.dialog.set(None);
    let first = &draft.periods()[0];
    let moved =
        if loaded.closed.is_empty() { String::new() } else { format!(", and the plan now begins with {first}") };
    app.tell(format!("The plant is up to date{moved}. Undo takes it all back."));
}
