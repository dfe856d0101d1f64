//! Files coming in by any door.

use super::backup::restore;
use crate::browser;
use crate::chores::{ReadFile, is_large};
use crate::state::{App, Dialog, Shared};
use hedgeplan_editor::backup;
use hedgeplan_formats::json;
use hedgeplan_worker::{next_task, perform};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

/// A table waiting to be previewed.
pub struct Upload {
    pub name: String,
    pub bytes: Vec<u8>,
}

#[derive(Clone, Copy)]
pub struct PendingUpload(pub RwSignal<Option<Shared<Upload>>>);

pub fn refuse(app: App, name: &str, cause: &str) {
    app.dialog.set(None);
    app.warn(format!("{name} was not opened, and nothing was changed. {cause}"));
}

pub fn open_json(app: App, name: &str, text: &str) {
    let (name, reading) = (name.to_owned(), ReadFile(text.to_owned()));
    spawn_local(async move {
        let draft = match perform(reading).await {
            Ok(draft) => draft,
            Err(cause) => return refuse(app, &name, &cause),
        };
        let is_large = is_large(&draft);
        app.open(draft, "");
        if is_large {
            next_task().await;
        }
        app.save();
    });
}

/// A scenario file opens at once; anything else goes to the import preview.
fn receive(app: App, pending: PendingUpload, file: web_sys::File) {
    spawn_local(async move {
        let name = file.name();
        let bytes = match browser::read_file(&file).await {
            Ok(bytes) => bytes,
            Err(cause) => return refuse(app, &name, &cause),
        };
        if name.to_ascii_lowercase().ends_with(".json") || bytes.trim_ascii_start().starts_with(b"{") {
            return match json::decode(&bytes) {
                Ok(text) if backup::is_backup(&text) => restore(app, &name, &text),
                Ok(text) => open_json(app, &name, &text),
                Err(error) => refuse(app, &name, &error.0),
            };
        }
        pending.0.set(Some(Shared::new(Upload { name, bytes })));
        app.dialog.set(Some(Dialog::Import));
    });
}

pub fn accept_dropped_files(app: App) {
    let pending = PendingUpload(RwSignal::new(None));
    provide_context(pending);
    window_event_listener(leptos::ev::dragover, |event| event.prevent_default());
    window_event_listener(leptos::ev::drop, move |event| {
        if let Some(file) = event.data_transfer().and_then(|data| data.files()?.get(0)) {
            event.prevent_default();
            receive(app, pending, file);
        }
    });
}

#[component]
pub fn FilePicker(label: &'static str, accept: &'static str) -> impl IntoView {
    let (app, pending) = (crate::state::app(), expect_context());
    let chosen = move |event| {
        let input: web_sys::HtmlInputElement = event_target(&event);
        input.files().and_then(|files| files.get(0)).into_iter().for_each(|file| receive(app, pending, file));
        input.set_value("");
    };
    view! { <label class="field wide"><span>{label}</span><input type="file" accept=accept on:change=chosen /></label> }
}
