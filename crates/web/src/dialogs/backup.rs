//! Backing up and restoring every scenario, and saying when that is needed.

use crate::browser;
use crate::chores::{ReadBackup, ReadStored, WriteBackup};
use crate::state::{App, app};
use hedgeplan_editor::backup::Kept;
use hedgeplan_report::figures::count;
use hedgeplan_worker::perform;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

pub fn download_backup(app: App) {
    app.save_any_edit();
    let today: String = String::from(js_sys::Date::new_0().to_iso_string()).chars().take("2026-01-31".len()).collect();
    spawn_local(async move {
        let (scenarios, unreadable) = app.library.all().await;
        browser::download(
            &format!("Hedgeplan backup {today}"),
            "json",
            perform(WriteBackup(scenarios)).await.as_bytes(),
        );
        if unreadable > 0 {
            app.dialog.set(None);
            app.warn(format!("The backup lacks {} that could not be read.", count(unreadable, "scenario")));
        }
    });
}

pub fn restore(app: App, name: &str, text: &str) {
    app.dialog.set(None);
    let name = name.to_owned();
    let reading = ReadBackup(text.to_owned());
    spawn_local(async move {
        match perform(reading).await {
            Ok(scenarios) => {
                let all = scenarios.len();
                let mut added = 0;
                for (saved_at, text) in scenarios {
                    if let Some(draft) = perform(ReadStored(text)).await {
                        added += usize::from(app.library.restore(Kept { saved_at, draft }).await);
                    }
                }
                let present = if added < all { format!(" Already here: {}.", all - added) } else { String::new() };
                app.tell(format!("Restored {} from {name}; see Scenarios.{present}", count(added, "scenario")));
            }
            Err(cause) => app.warn(format!("{name} was not restored, and nothing was changed. {cause}")),
        }
    });
}

/// Shown while there are saved scenarios that the browser has not promised to keep.
#[component]
pub fn StorageWarning(#[prop(optional)] children: Option<ChildrenFn>) -> impl IntoView {
    let library = app().library;
    let is_at_risk = Memo::new(move |_| library.is_lasting.get() == Some(false) && !library.list().is_empty());
    let text = "This browser has not promised to keep your saved scenarios. It may clear them when space is short or, \
                in Safari, after a week or more without a visit. ";
    move || is_at_risk.get().then(|| view! { {text} {children.as_ref().map(|children| children())} })
}
