//! Files coming in by any door.

use super::backup::restore;
use crate::browser;
use crate::chores::{ReadFile, is_large};
use crate::state::{App, Dialog, Shared};
use hedgeplan_editor::backup;
use hedgeplan_formats::json;
use hedgeplan_import::File;
use hedgeplan_worker::{next_task, perform};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

/// The tables that are waiting to be previewed.
#[derive(Clone, Copy)]
pub struct PendingFiles {
    pub files: RwSignal<Vec<Shared<File>>>,
    /// Whether they are read as a whole plant. `None` for one file, until the reader or the user says.
    pub is_load: RwSignal<Option<bool>>,
}

impl PendingFiles {
    /// A plant's files may come in several drops. A single table takes the place of the one before.
    pub fn add(self, added: Vec<File>) {
        let was_load = self.is_load.get_untracked() == Some(true);
        self.is_load.set((was_load || added.len() > 1).then_some(true));
        self.files.update(|files| {
            files.retain(|file| was_load && added.iter().all(|other| other.name != file.name));
            files.extend(added.into_iter().map(Shared::new));
        });
    }

    pub fn clear(self) {
        self.files.set(Vec::new());
        self.is_load.set(None);
    }
}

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

/// A scenario file or a backup by itself opens at once; anything else goes to the import preview.
fn receive(app: App, pending: PendingFiles, list: &web_sys::FileList) {
    let chosen = Vec::from_iter((0..list.length()).filter_map(|index| list.get(index)));
    spawn_local(async move {
        let mut files = Vec::new();
        for file in chosen {
            match browser::read_file(&file).await {
                Ok(bytes) => files.push(File { name: file.name(), bytes }),
                Err(cause) => return refuse(app, &file.name(), &cause),
            }
        }
        let is_json = |file: &&File| {
            file.name.to_ascii_lowercase().ends_with(".json") || file.bytes.trim_ascii_start().starts_with(b"{")
        };
        match files.iter().find(is_json) {
            Some(File { name, .. }) if files.len() > 1 => {
                refuse(app, name, "Open a scenario by itself, and then drop its tables.")
            }
            Some(File { name, bytes }) => match json::decode(bytes) {
                Ok(text) if backup::is_backup(&text) => restore(app, name, &text),
                Ok(text) => open_json(app, name, &text),
                Err(error) => refuse(app, name, &error.0),
            },
            None if files.is_empty() => {}
            None => {
                pending.add(files);
                app.dialog.set(Some(Dialog::Import));
            }
        }
    });
}

pub fn accept_dropped_files(app: App) {
    let pending = PendingFiles { files: RwSignal::default(), is_load: RwSignal::new(None) };
    provide_context(pending);
    window_event_listener(leptos::ev::dragover, |event| event.prevent_default());
    window_event_listener(leptos::ev::drop, move |event| {
        if let Some(files) = event.data_transfer().and_then(|data| data.files()).filter(|files| files.length() > 0) {
            event.prevent_default();
            receive(app, pending, &files);
        }
    });
}

#[component]
pub fn FilePicker(label: &'static str, accept: &'static str, #[prop(optional)] takes_several: bool) -> impl IntoView {
    let app = crate::state::app();
    let pending = expect_context();
    let chosen = move |event| {
        let input: web_sys::HtmlInputElement = event_target(&event);
        input.files().into_iter().for_each(|files| receive(app, pending, &files));
        input.set_value("");
    };
    view! { <label class="field wide"><span>{label}</span><input type="file" accept=accept multiple=takes_several on:change=chosen /></label> }
}
