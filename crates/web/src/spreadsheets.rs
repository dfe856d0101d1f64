//! The page's side of the worker that reads and writes spreadsheets.

use crate::browser;
use crate::state::app;
use crate::widgets::button;
use hedgeplan_import::{Reply, Request};
use hedgeplan_worker::{Connection, OUTDATED, Source, next_task};
use leptos::prelude::*;
use std::cell::RefCell;
use wasm_bindgen_futures::spawn_local;

pub const WRITING: &str = "Writing the workbook…";

thread_local! {
    static IDLE_READER: RefCell<Option<Connection>> = const { RefCell::new(None) };
}

/// Asks the spreadsheet worker, which is loaded on first use.
pub async fn ask_spreadsheet_worker(request: &Request) -> Reply {
    let reply = async {
        let mut worker =
            IDLE_READER.take().map_or_else(|| Connection::open(Source::Module("hedgeplan-sheets-worker")), Ok)?;
        let reply = worker.ask(request, |_, _| {}).await?;
        IDLE_READER.set(Some(worker));
        // Unpacking a large preview is enough for one task.
        next_task().await;
        Ok(reply)
    };
    reply.await.unwrap_or_else(Reply::Refusal)
}

/// A tab that was opened before a release cannot use that release's spreadsheet worker.
pub fn offer_to_reload(message: &str) -> Option<AnyView> {
    let app = app();
    let reload = move || {
        app.save_any_edit();
        window().location().reload().ok();
    };
    message.contains(OUTDATED).then(|| button("Reload, keeping your work", "primary", reload))
}

/// Says how it goes in `outcome`, which is left with `done` if it went well.
pub fn download_workbook(name: String, request: Request, done: &'static str, outcome: RwSignal<String>) {
    outcome.set(WRITING.into());
    spawn_local(save_workbook(name, request, done, outcome));
}

/// As [`download_workbook`], for a caller that has said [`WRITING`] already.
pub async fn save_workbook(name: String, request: Request, done: &'static str, outcome: RwSignal<String>) {
    outcome.try_set(match ask_spreadsheet_worker(&request).await {
        Reply::Workbook(bytes) => {
            browser::download(&name, "xlsx", &bytes);
            done.into()
        }
        Reply::Refusal(cause) => format!("No workbook was written: {cause}."),
        _ => "No workbook was written.".into(),
    });
}
