//! Drafts and their summaries in the browser's local storage, by id.

use crate::chores::ReadStored;
use hedgeplan_editor::draft::Draft;
use hedgeplan_editor::stored::{self, Summary};
use hedgeplan_worker::{Chore, perform};
use leptos::prelude::window;
use std::cell::Cell;
use web_sys::Storage;

/// Each is followed by the scenario's id.
const DRAFT: &str = "hedgeplan.draft.";
const SUMMARY: &str = "hedgeplan.summary.";

thread_local! {
    /// A stored draft that is about to be opened, with its revision.
    static READ_AHEAD: Cell<Option<(String, Draft)>> = const { Cell::new(None) };
}

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

fn text(prefix: &str, id: &str) -> Option<String> {
    storage()?.get_item(&format!("{prefix}{id}")).ok()?
}

pub(super) fn summary(id: &str) -> Option<Summary> {
    serde_json::from_str(&text(SUMMARY, id)?).ok()
}

/// With their ids, in no order.
pub(super) fn summaries() -> impl Iterator<Item = (String, Summary)> {
    let keys = storage()
        .into_iter()
        .flat_map(|storage| (0..storage.length().unwrap_or(0)).filter_map(move |k| storage.key(k).ok()?));
    let ids = keys.filter_map(|key| Some(key.strip_prefix(SUMMARY)?.to_owned()));
    ids.filter_map(|id| summary(&id).map(|summary| (id, summary)))
}

pub(super) fn read(id: &str) -> Option<Draft> {
    // Another tab may have saved it since.
    let is_current = |revision: &String| summary(id).is_some_and(|summary| summary.revision == *revision);
    match READ_AHEAD.take() {
        Some((revision, draft)) if is_current(&revision) => Some(draft),
        _ => stored::read(&text(DRAFT, id)?),
    }
}

/// Has a worker parse a large draft, for the next [`read`].
pub(super) async fn read_ahead(id: &str) {
    let Some(summary) = summary(id) else { return };
    if let Some(reading) = text(DRAFT, id).map(ReadStored).filter(Chore::is_slow) {
        READ_AHEAD.set(perform(reading).await.map(|draft| (summary.revision, draft)));
    }
}

/// The error is for the planner to read.
pub(super) fn write(id: &str, draft: &Draft, summary: &Summary) -> Result<(), &'static str> {
    let storage = storage().ok_or("This browser blocks storage")?;
    for (prefix, text) in [(DRAFT, stored::write(draft)), (SUMMARY, serde_json::to_string(summary).unwrap_or_default())]
    {
        storage.set_item(&format!("{prefix}{id}"), &text).map_err(|_| "This browser's storage is full")?;
    }
    Ok(())
}

pub(super) fn delete(id: &str) {
    let Some(storage) = storage() else { return };
    for prefix in [DRAFT, SUMMARY] {
        storage.remove_item(&format!("{prefix}{id}")).ok();
    }
}
