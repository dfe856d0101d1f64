//! From a spreadsheet to the scenario, with a preview before anything changes.

use super::files::{FilePicker, PendingUpload, Upload, open_json};
use super::import_choices::ChoiceFields;
use super::import_filter::LineFilter;
use super::import_margins::MarginOffer;
use super::import_preview::{Fits, Forecasts, sample_table};
use crate::browser;
use crate::spreadsheets::{ask_spreadsheet_worker, offer_to_reload};
use crate::state::{App, Shared, app};
use crate::widgets::{DataTable, Deferred, Dropdown, TURN_MILLISECONDS, button};
use futures::future::{AbortHandle, abortable};
use hedgeplan_editor::draft::Draft;
use hedgeplan_import::summary;
use hedgeplan_import::{Choices, Contents, Preview, Purpose, Reply, Request};
use leptos::prelude::*;

#[component]
pub fn Import() -> impl IntoView {
    let PendingUpload(upload) = expect_context();
    on_cleanup(move || upload.set(None));
    let paste = move |event: web_sys::ClipboardEvent| {
        if let Some(text) =
            event.clipboard_data().and_then(|data| data.get_data("text/plain").ok()).filter(|text| !text.is_empty())
        {
            event.prevent_default();
            upload.set(Some(Shared::new(Upload { name: "Pasted cells".into(), bytes: text.into_bytes() })));
        }
    };
    view! {
        <p>"Bring a sales history, a forecast, a table of products, machines or routings, a bill of materials, or open orders. Nothing changes until you have seen how it was read."</p>
        <div class="row top">
            <FilePicker label="Choose a file, or drop it here" accept=".csv,.tsv,.txt,.xlsx,.xlsm,.xlsb,.xls,.ods,.json" />
            <label class="field wide"><span>"Or paste cells"</span><textarea rows="1" placeholder="Click here and paste" on:paste=paste></textarea></label>
        </div>
        {move || upload.get().map(|upload| view! { <Reading upload /> })}
    }
}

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
    preview.found.contents.is_some_and(Contents::needs_a_scenario)
}

fn outcome(preview: &Preview, destination: &str, open: &Draft, name: &str) -> Result<Outcome, String> {
    if destination == "new" {
        let draft = preview.patch.start_draft(name.rsplit_once('.').map_or(name, |parts| parts.0));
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
fn Reading(upload: Shared<Upload>) -> impl IntoView {
    let app = app();
    let (open, name) = (app.document.draft.get(), StoredValue::new(upload.name.clone()));
    let (choices, patterns, horizon) =
        (RwSignal::new(Choices::default()), RwSignal::new((false, false)), RwSignal::new(12));
    let (preview, refusal, is_reading) =
        (RwSignal::new(None::<Shared<Preview>>), RwSignal::new(None::<String>), RwSignal::new(true));
    let forecasts = RwSignal::new(true);
    let chosen_destination = RwSignal::new(None::<String>);
    let known = open.clone();
    let may_be_new = Memo::new(move |_| !preview.get().is_some_and(|preview| needs_a_scenario(&preview)));
    let destination = Memo::new(move |_| {
        chosen_destination.get().filter(|chosen| chosen != "new" || may_be_new.get()).unwrap_or_else(|| {
            let is_new = |preview: Shared<Preview>| {
                let is_demand = preview.found.shape.is_some() && !needs_a_scenario(&preview);
                is_demand && preview.patch.apply(&known, false).is_ok_and(|(_, matching)| matching.matched == 0)
            };
            if preview.get().is_none_or(is_new) { "new" } else { "update" }.to_owned()
        })
    });
    let mut purpose = Purpose::for_draft(&upload.name, &open);
    purpose.prefers_planning_periods = true;
    let open_periods = open.periods().len();
    // Only a forecast or a pattern makes the horizon matter to the open scenario, and re-reading a large file is slow.
    let keeps_periods = Memo::new(move |_| {
        let is_history = preview.get().is_some_and(|preview| preview.history.is_some());
        is_history && (forecasts.get() || patterns.get() != (false, false)) && destination.get() != "new"
    });

    let reading = StoredValue::new(None::<AbortHandle>);
    let abandon = move || {
        if let Some(reading) = reading.try_get_value().flatten() {
            reading.abort();
        }
    };
    on_cleanup(abandon);
    Effect::new(move || {
        let mut purpose = purpose.clone();
        ((purpose.use_trend, purpose.use_season), purpose.keeps_periods) = (patterns.get(), keeps_periods.get());
        purpose.forecasts = forecasts.get();
        purpose.horizon = if purpose.keeps_periods { open_periods } else { horizon.get() };
        let (request, started) = (
            Request::Read { bytes: upload.bytes.clone(), choices: Box::new(choices.get()), purpose },
            hedgeplan_worker::now(),
        );
        abandon();
        is_reading.set(true);
        let (work, handle) = abortable(async move {
            let reply = ask_spreadsheet_worker(&request).await;
            is_reading.set(false);
            browser::measure("import", started);
            match reply {
                Reply::Preview(found) => preview.set(Some(Shared::new(*found))),
                Reply::Scenario(text) => open_json(app, &name.get_value(), &text),
                Reply::Refusal(cause) => refusal.set(Some(cause)),
                _ => {}
            }
        });
        reading.set_value(Some(handle));
        wasm_bindgen_futures::spawn_local(async move { work.await.unwrap_or_default() });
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
    let obstacle = move || {
        refusal.get().or_else(|| Some(preview.get()?.obstacle.as_ref()?.cause.clone())).or_else(|| result.get()?.err())
    };
    let is_question = move || {
        preview
            .get()
            .is_some_and(|preview| preview.obstacle.as_ref().is_some_and(|obstacle| obstacle.question.is_some()))
    };
    let notes = move || {
        let matching = result.get().and_then(Result::ok).map(|result| result.notes.clone());
        let notices = preview.get().map(|preview| preview.notices.clone()).unwrap_or_default();
        notices.into_iter().chain(matching.into_iter().flatten()).map(|note| view! { <li>{note}</li> }).collect_view()
    };
    let has_history = Memo::new(move |_| preview.get().is_some_and(|preview| preview.history.is_some()));
    let options = |pairs: &[(&str, &str)]| {
        pairs.iter().map(|(value, text)| (value.to_string(), text.to_string())).collect::<Vec<_>>()
    };
    let destinations = Signal::derive(move || options(&DESTINATIONS[usize::from(!may_be_new.get())..]));
    let horizons = StoredValue::new(options(
        &["3", "4", "6", "8", "12", "13", "18", "24", "26", "52"].map(|count| (count, count)),
    ));
    let apply = move |_| {
        if let Some(result) = result.get().and_then(Result::ok) {
            apply(app, &result.draft, result.is_new, &name.get_value());
        }
    };
    view! {
        <h3>{name.get_value()} " " <span class="muted" role="status">{move || is_reading.get().then_some("Reading…")}</span></h3>
        {move || obstacle().map(|cause| view! {
            <p class="notice error" role="alert">{if is_question() { "Please choose below: " } else { "This cannot be imported: " }} {cause.clone()} ". " {offer_to_reload(&cause)}</p>
        })}
        <p class="finding">{move || preview.get().and_then(|preview| Some(summary::history(preview.history.as_ref()?, preview.found.bucket)))}</p>
        <ul class="notes">{notes}</ul>
        <Show when=move || preview.read().is_some()>
            <MarginOffer preview=preview.read_only() choices />
            <ChoiceFields preview=preview.read_only() choices />
            <LineFilter preview=preview.read_only() choices />
            <DataTable table=Signal::derive(move || Shared::new(preview.get().map(|preview| sample_table(&preview)).unwrap_or_default())) is_fixed=true />
        </Show>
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
            <Show when=move || has_history.get() && destination.get() == "new">
                <Dropdown
                    label="Periods to plan"
                    options=horizons.get_value()
                    value=Signal::derive(move || horizon.get().to_string())
                    on_change=Callback::new(move |value: String| horizon.set(value.parse().unwrap_or(12)))
                />
            </Show>
            <button type="button" class="primary" disabled=move || is_reading.get() || !matches!(result.get(), Some(Ok(_))) on:click=apply>"Import"</button>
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
