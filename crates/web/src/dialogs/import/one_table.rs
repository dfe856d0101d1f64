//! One table into a scenario.

use super::demand::{Fits, Forecasts};
use super::form::Form;
use super::horizon::horizon_field;
use super::parts::{asked_of, details_of, list, options, refusal};
use super::request::Latest;
use crate::browser;
use crate::dialogs::files::{PendingFiles, open_json};
use crate::state::{App, Shared, app};
use crate::widgets::{Deferred, Dropdown, TURN_MILLISECONDS, button};
use hedgeplan_editor::draft::Draft;
use hedgeplan_import::summary;
use hedgeplan_import::{Contents, File, Mapping, Preview, Purpose, Reply, Request, USUAL_HORIZON};
use leptos::prelude::*;

/// Where the file's contents go.
const DESTINATIONS: [(&str, &str); 3] = [
    ("new", "A new scenario"),
    ("update", "The open scenario, known names only"),
    ("add", "The open scenario, adding new names"),
];

/// By whether a history is forecast.
const OUTLOOKS: [(&str, &str); 2] =
    [("true", "A forecast from the history"), ("false", "The average of the whole history")];

struct Outcome {
    draft: Draft,
    is_new: bool,
    /// What was matched in the open scenario, and what is still needed.
    notes: Vec<String>,
}

fn needs_a_scenario(preview: &Preview) -> bool {
    preview.mapping.contents.is_some_and(Contents::needs_a_scenario)
}

fn outcome(preview: &Preview, destination: &str, open: &Draft, name: &str) -> Result<Outcome, String> {
    if destination == "new" {
        let draft = preview.start_draft(name.rsplit_once('.').map_or(name, |parts| parts.0));
        let (mut draft, is_whole) = (draft.map_err(|error| error.0)?, preview.is_in_whole_units());
        // An open scenario keeps its own choice, which its locks and its plans may depend on.
        draft.set_whole_units(is_whole);
        let note = is_whole.then(|| format!("{} You can switch that off under Inputs.", summary::WHOLE_UNITS));
        return Ok(Outcome { draft, is_new: true, notes: note.into_iter().collect() });
    }
    let adds = destination == "add";
    let (draft, matching) = preview.apply(open, adds).map_err(|error| error.0)?;
    let notes = [summary::matching(&matching, adds), summary::components(open, &draft, adds)].concat();
    Ok(Outcome { draft, is_new: false, notes })
}

#[component]
pub fn OneTable(file: Shared<File>, pending: PendingFiles) -> impl IntoView {
    let app = app();
    let open = app.document.draft.get_untracked();
    let name = StoredValue::new(file.name.clone());
    let said = RwSignal::new(Mapping::default());
    let patterns = RwSignal::new((false, false));
    let horizon = RwSignal::new(USUAL_HORIZON);
    let preview = RwSignal::new(None::<Shared<Preview>>);
    let failure = RwSignal::new(None::<String>);
    let forecasts = RwSignal::new(true);
    let chosen_destination = RwSignal::new(None::<String>);
    let known = open.clone();
    let may_be_new = Memo::new(move |_| !preview.get().is_some_and(|preview| needs_a_scenario(&preview)));
    let destination = Memo::new(move |_| {
        chosen_destination.get().filter(|chosen| chosen != "new" || may_be_new.get()).unwrap_or_else(|| {
            let is_new = |preview: Shared<Preview>| {
                let is_demand = preview.mapping.shape.is_some() && !needs_a_scenario(&preview);
                is_demand && preview.patch.apply(&known, false).is_ok_and(|(_, matching)| matching.matched == 0)
            };
            if preview.get().is_none_or(is_new) { "new" } else { "update" }.to_owned()
        })
    });
    let mut purpose = Purpose::for_draft(&file.name, &open);
    purpose.prefers_planning_periods = true;
    let open_periods = open.periods().len();
    // Only a forecast or a pattern makes the horizon matter to the open scenario, and re-reading a large file is slow.
    let keeps_periods = Memo::new(move |_| {
        let is_history = preview.get().is_some_and(|preview| preview.history.is_some());
        is_history && (forecasts.get() || patterns.get() != (false, false)) && destination.get() != "new"
    });

    let latest = Latest::new();
    Effect::new(move || {
        let mut purpose = purpose.clone();
        ((purpose.use_trend, purpose.use_season), purpose.keeps_periods) = (patterns.get(), keeps_periods.get());
        purpose.forecasts = forecasts.get();
        purpose.horizon = if purpose.keeps_periods { open_periods } else { horizon.get() };
        let may_load = pending.is_load.get_untracked().is_none() && preview.read_untracked().is_none();
        let request = Request::Read {
            bytes: file.bytes.clone(),
            said: Box::new(said.get()),
            purpose: Box::new(purpose),
            may_load,
        };
        latest.ask(request, move |reply| match reply {
            Reply::Preview(found) => preview.set(Some(Shared::new(*found))),
            Reply::Several => pending.is_load.set(Some(true)),
            Reply::Scenario(text) => open_json(app, &name.get_value(), &text),
            Reply::Refusal(cause) => failure.set(Some(cause)),
            _ => {}
        });
    });

    // Putting a large file into a draft is enough for one task, without drawing its preview too.
    let (result, outcome_timer) = (RwSignal::new(None), browser::Debounce::new());
    Effect::new(move || {
        let (preview, destination, open) =
            (preview.get().filter(|preview| preview.obstacle.is_none()), destination.get(), open.clone());
        result.set(None);
        outcome_timer.after(TURN_MILLISECONDS, move || {
            result
                .set(preview.map(|preview| outcome(&preview, &destination, &open, &name.get_value()).map(Shared::new)));
        });
    });
    let notes = move || {
        let matching = result.get().and_then(Result::ok).map(|result| result.notes.clone());
        let notices = preview.get().map(|preview| [&preview.warnings[..], &preview.notices].concat());
        [notices, matching].into_iter().flatten().flatten().collect()
    };
    let form = Form::new(preview.into(), said);
    let has_history = Memo::new(move |_| preview.get().is_some_and(|preview| preview.history.is_some()));
    let destinations = Signal::derive(move || options(&DESTINATIONS[usize::from(!may_be_new.get())..]));
    let apply = move |_| {
        if let Some(result) = result.get().and_then(Result::ok) {
            apply(app, &result.draft, result.is_new, &name.get_value());
        }
    };
    view! {
        <h3>{name.get_value()} " " <span class="muted" role="status">{move || latest.is_pending.get().then_some("Reading…")}</span></h3>
        {move || failure.get().or_else(|| result.get()?.err()).map(|cause| refusal(cause, false))}
        {asked_of(form)}
        <p class="finding">{move || preview.get().and_then(|preview| Some(summary::history(preview.history.as_ref()?, preview.mapping.bucket)))}</p>
        {list("notes", notes)}
        <Show when=move || preview.read().is_some()>{details_of(form)}</Show>
        <Show when=move || has_history.get()>
            <div class="row compact">
                <Dropdown
                    label="Plan for"
                    options=options(&OUTLOOKS)
                    value=Signal::derive(move || forecasts.get().to_string())
                    on_change=Callback::new(move |value: String| forecasts.set(value == "true"))
                />
            </div>
            <Show when=move || forecasts.get() fallback=move || view! { <Fits preview=preview.read_only() patterns /> }>
                <Deferred order=3><Forecasts preview=preview.read_only() /></Deferred>
            </Show>
        </Show>
        <div class="row bottom sticky-foot">
            <Dropdown label="Put it into" options=destinations value=destination.into() on_change=Callback::new(move |value| chosen_destination.set(Some(value))) />
            {move || (has_history.get() && destination.get() == "new").then(|| horizon_field(horizon))}
            <button type="button" class="primary" disabled=move || latest.is_pending.get() || !matches!(result.get(), Some(Ok(_))) on:click=apply>"Import"</button>
            {button("Cancel", "", move || app.dialog.set(None))}
        </div>
    }
}

fn apply(app: App, draft: &Draft, is_new: bool, name: &str) {
    if !is_new {
        app.document.edit(|open| open.clone_from(draft));
        app.dialog.set(None);
        return app.tell(format!("{name} was imported. Undo takes it all back."));
    }
    app.open_undoably(draft.clone(), "tab=inputs");
    // The checklist at the top says what the file left open.
    window().scroll_to_with_x_and_y(0.0, 0.0);
}
