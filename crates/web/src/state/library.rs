//! Scenarios kept in the browser.
//!
//! Every scenario that is opened gets an id of its own and is saved under it once edited, so opening
//! something else overwrites nothing. A tab that finds its scenario changed by another saves a copy instead.

use super::{Notice, Shared};
use crate::browser;
use crate::chores::ReadStored;
use hedgeplan_core::scenario::Owner;
use hedgeplan_editor::backup::Kept;
use hedgeplan_editor::draft::Draft;
use hedgeplan_editor::stored::{self, Summary};
use hedgeplan_worker::{Chore, perform};
use leptos::prelude::*;
use std::cell::Cell;
use wasm_bindgen_futures::spawn_local;
use web_sys::Storage;

const DRAFT: &str = "hedgeplan.draft.";
const SUMMARY: &str = "hedgeplan.summary.";

thread_local! {
    /// A stored draft that is about to be opened, with its revision.
    static READ_AHEAD: Cell<Option<(String, Draft)>> = const { Cell::new(None) };
}

pub struct Library {
    pub open_id: RwSignal<String>,
    /// The stored revision that the open scenario descends from.
    revision: StoredValue<Option<String>>,
    /// What storage refused, kept for as long as the tab lives.
    unsaved: StoredValue<Vec<Unsaved>>,
    changed: Trigger,
    notice: RwSignal<Option<Notice>>,
    /// Why the open scenario is not in storage, if it should be.
    pub failure: RwSignal<Option<&'static str>>,
    /// Whether the browser has promised not to clear its storage; `None` until it has said.
    pub is_lasting: RwSignal<Option<bool>>,
    has_asked_to_last: StoredValue<bool>,
}

struct Unsaved {
    id: String,
    summary: Summary,
    draft: Shared<Draft>,
}

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

fn read(prefix: &str, id: &str) -> Option<String> {
    storage()?.get_item(&format!("{prefix}{id}")).ok()?
}

fn stored_summary(id: &str) -> Option<Summary> {
    serde_json::from_str(&read(SUMMARY, id)?).ok()
}

fn stored_summaries() -> impl Iterator<Item = (String, Summary)> {
    let keys = storage()
        .into_iter()
        .flat_map(|storage| (0..storage.length().unwrap_or(0)).filter_map(move |k| storage.key(k).ok()?));
    let ids = keys.filter_map(|key| Some(key.strip_prefix(SUMMARY)?.to_owned()));
    ids.filter_map(|id| stored_summary(&id).map(|summary| (id, summary)))
}

fn stored_draft(id: &str) -> Option<Draft> {
    // Another tab may have saved it since.
    let is_current = |revision: &String| stored_summary(id).is_some_and(|summary| summary.revision == *revision);
    match READ_AHEAD.take() {
        Some((revision, draft)) if is_current(&revision) => Some(draft),
        _ => stored::read(&read(DRAFT, id)?),
    }
}

fn fresh_id() -> String {
    format!("{:016x}", getrandom::u64().unwrap_or_else(|_| js_sys::Date::now().to_bits()))
}

impl Library {
    pub(super) fn new(notice: RwSignal<Option<Notice>>) -> &'static Self {
        let library: &'static Self = Box::leak(Box::new(Self {
            open_id: RwSignal::new(fresh_id()),
            revision: StoredValue::new(None),
            unsaved: StoredValue::default(),
            changed: Trigger::new(),
            notice,
            failure: RwSignal::new(None),
            is_lasting: RwSignal::new(None),
            has_asked_to_last: StoredValue::new(false),
        }));
        spawn_local(async { library.is_lasting.set(Some(browser::storage_lasts(false).await)) });
        window_event_listener_untyped("storage", move |_| library.changed.notify());
        window_event_listener_untyped("beforeunload", move |event| {
            if library.unsaved.with_value(|unsaved| !unsaved.is_empty()) {
                event.prevent_default();
            }
        });
        library
    }

    /// Ids and summaries, the latest first.
    pub fn list(&'static self) -> Vec<(String, Summary)> {
        self.changed.track();
        let mut all: Vec<(String, Summary)> = self
            .unsaved
            .with_value(|unsaved| unsaved.iter().map(|own| (own.id.clone(), own.summary.clone())).collect());
        for (id, summary) in stored_summaries() {
            if all.iter().all(|listed| listed.0 != id) {
                all.push((id, summary));
            }
        }
        all.sort_by(|(_, a), (_, b)| b.saved_at.total_cmp(&a.saved_at));
        all
    }

    fn draft(&'static self, id: &str) -> Option<Shared<Draft>> {
        let unsaved = self.unsaved.with_value(|unsaved| Some(unsaved.iter().find(|own| own.id == id)?.draft.clone()));
        unsaved.or_else(|| stored_draft(id).map(Shared::new))
    }

    /// Has a worker read a large stored draft, so that opening it next takes no time.
    pub async fn read_ahead(id: &str) {
        let (summary, reading) = (stored_summary(id), read(DRAFT, id).map(ReadStored));
        if let Some((summary, reading)) = summary.zip(reading.filter(Chore::is_slow)) {
            READ_AHEAD.set(perform(reading).await.map(|draft| (summary.revision, draft)));
        }
    }

    /// [`read_ahead`](Self::read_ahead) for the scenario that the page will start with: that of the history entry or
    /// else, without a link, the latest.
    pub async fn read_first_ahead() {
        let entry = window().history().and_then(|history| history.state()).ok().and_then(|state| state.as_string());
        let of_entry = entry.and_then(|entry| Some(entry.split_once(' ')?.0.to_owned()));
        let has_link = window().location().hash().is_ok_and(|fragment| !fragment.is_empty());
        let latest = || stored_summaries().max_by(|(_, a), (_, b)| a.saved_at.total_cmp(&b.saved_at)).map(|own| own.0);
        if let Some(id) = of_entry.or_else(|| latest().filter(|_| !has_link)) {
            Self::read_ahead(&id).await;
        }
    }

    /// Every scenario that can be read.
    pub fn all(&'static self) -> Vec<Kept> {
        let kept = |(id, summary): (String, Summary)| {
            Some(Kept { saved_at: summary.saved_at, draft: Draft::clone(&*self.draft(&id)?) })
        };
        untrack(|| self.list()).into_iter().filter_map(kept).collect()
    }

    /// Adds those that are not here already, and overwrites nothing. Returns how many they were.
    pub fn restore(&'static self, mut backup: Vec<Kept>) -> usize {
        let present = self.all();
        backup.retain(|kept| present.iter().all(|own| own.draft != kept.draft));
        let (count, mut failure) = (backup.len(), self.failure.get_untracked());
        for kept in backup {
            failure = failure.or(self.put(fresh_id(), Shared::new(kept.draft), kept.saved_at).err());
        }
        self.failure.set(failure);
        count
    }

    /// Makes this id the open one, if there is such a scenario.
    pub(super) fn take_up(&'static self, id: &str) -> Option<Shared<Draft>> {
        let draft = self.draft(id)?;
        self.open_id.set(id.to_owned());
        self.revision.set_value(stored_summary(id).map(|summary| summary.revision));
        Some(draft)
    }

    pub(super) fn start_anew(&'static self) {
        self.open_id.set(fresh_id());
        self.revision.set_value(None);
    }

    pub(super) fn save(&'static self, draft: Shared<Draft>) {
        let stored_revision = stored_summary(&self.open_id.get_untracked()).map(|summary| summary.revision);
        if stored_revision.is_some() && stored_revision != self.revision.get_value() {
            self.start_anew();
            let text = "Another tab changed this scenario too, so your changes here are kept as a separate copy. Both are under Scenarios.";
            self.notice.set(Some(Notice { text: text.into(), is_error: false }));
        }
        let outcome = self.put(self.open_id.get_untracked(), draft, js_sys::Date::now());
        self.failure.set(outcome.as_ref().err().copied());
        outcome.into_iter().for_each(|revision| self.revision.set_value(Some(revision)));
    }

    /// Returns the new revision. What storage refuses is kept in this tab.
    fn put(&'static self, id: String, draft: Shared<Draft>, saved_at: f64) -> Result<String, &'static str> {
        let summary = Summary {
            name: draft.name(Owner::Scenario).into(),
            products: draft.product_count(),
            saved_at,
            revision: fresh_id(),
        };
        let write = |storage: Storage| {
            let texts =
                [(DRAFT, stored::write(&draft)), (SUMMARY, serde_json::to_string(&summary).unwrap_or_default())];
            texts
                .iter()
                .try_for_each(|(prefix, text)| storage.set_item(&format!("{prefix}{id}"), text))
                .map_err(|_| "This browser's storage is full")
        };
        let outcome = storage().ok_or("This browser blocks storage").and_then(write).map(|()| summary.revision.clone());
        self.unsaved.update_value(|unsaved| {
            unsaved.retain(|own| own.id != id);
            unsaved.extend(outcome.is_err().then_some(Unsaved { id, summary, draft }));
        });
        self.changed.notify();
        self.ask_to_last();
        outcome
    }

    /// Only once there is something to lose, since Firefox passes the question on to the user.
    fn ask_to_last(&'static self) {
        if !self.has_asked_to_last.get_value() {
            self.has_asked_to_last.set_value(true);
            spawn_local(async { self.is_lasting.set(Some(browser::storage_lasts(true).await)) });
        }
    }

    pub fn delete(&'static self, id: &str) {
        for (storage, prefix) in storage().iter().flat_map(|storage| [(storage, DRAFT), (storage, SUMMARY)]) {
            storage.remove_item(&format!("{prefix}{id}")).ok();
        }
        self.unsaved.update_value(|unsaved| unsaved.retain(|own| own.id != id));
        self.changed.notify();
    }
}
