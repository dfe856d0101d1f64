//! Scenarios kept in the browser.
//!
//! Every scenario that is opened gets an id of its own and is saved under it once edited, so opening
//! something else overwrites nothing. A tab that finds its scenario changed by another saves a copy instead.

use super::{drafts, results};
use crate::browser;
use crate::shared::Shared;
use hedgeplan_core::scenario::Owner;
use hedgeplan_editor::backup::Kept;
use hedgeplan_editor::draft::Draft;
use hedgeplan_editor::stored::Summary;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

pub struct Library {
    pub open_id: RwSignal<String>,
    /// The stored revision that the open scenario descends from.
    revision: StoredValue<Option<String>>,
    /// What storage refused, kept for as long as the tab lives.
    unsaved: StoredValue<Vec<Unsaved>>,
    changed: Trigger,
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

fn fresh_id() -> String {
    format!("{:016x}", getrandom::u64().unwrap_or_else(|_| js_sys::Date::now().to_bits()))
}

impl Library {
    pub fn new() -> &'static Self {
        let library: &'static Self = Box::leak(Box::new(Self {
            open_id: RwSignal::new(fresh_id()),
            revision: StoredValue::new(None),
            unsaved: StoredValue::default(),
            changed: Trigger::new(),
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
            .with_value(|unsaved| unsaved.iter().map(|entry| (entry.id.clone(), entry.summary.clone())).collect());
        for (id, summary) in drafts::summaries() {
            if all.iter().all(|listed| listed.0 != id) {
                all.push((id, summary));
            }
        }
        all.sort_by(|(_, a), (_, b)| b.saved_at.total_cmp(&a.saved_at));
        all
    }

    /// The id of the stored scenario that was saved last.
    pub fn latest_id() -> Option<String> {
        drafts::summaries().max_by(|(_, a), (_, b)| a.saved_at.total_cmp(&b.saved_at)).map(|(id, _)| id)
    }

    /// The open scenario's id, if it is in the [list](Self::list). An example or a link is not, until it is edited.
    pub fn saved_id(&'static self) -> Option<String> {
        Some(self.open_id.get_untracked())
            .filter(|id| self.unsaved_draft(id).is_some() || drafts::summary(id).is_some())
    }

    fn unsaved_draft(&'static self, id: &str) -> Option<Shared<Draft>> {
        self.unsaved.with_value(|unsaved| Some(unsaved.iter().find(|entry| entry.id == id)?.draft.clone()))
    }

    fn draft(&'static self, id: &str) -> Option<Shared<Draft>> {
        self.unsaved_draft(id).or_else(|| drafts::read(id).map(Shared::new))
    }

    /// Has a worker read a large stored draft, so that opening it next takes no time.
    pub async fn read_ahead(id: &str) {
        drafts::read_ahead(id).await;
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
        backup.retain(|kept| present.iter().all(|other| other.draft != kept.draft));
        let count = backup.len();
        let mut failure = self.failure.get_untracked();
        for kept in backup {
            failure = failure.or(self.put(fresh_id(), Shared::new(kept.draft), kept.saved_at).err());
        }
        self.failure.set(failure);
        count
    }

    /// Makes this id the open one, if there is such a scenario.
    pub fn take_up(&'static self, id: &str) -> Option<Shared<Draft>> {
        let draft = self.draft(id)?;
        self.open_id.set(id.to_owned());
        self.revision.set_value(drafts::summary(id).map(|summary| summary.revision));
        Some(draft)
    }

    pub fn start_anew(&'static self) {
        self.open_id.set(fresh_id());
        self.revision.set_value(None);
    }

    /// Saves the open scenario. Returns whether it became a copy, since another tab had changed it too.
    #[must_use]
    pub fn save(&'static self, draft: Shared<Draft>) -> bool {
        let stored_revision = drafts::summary(&self.open_id.get_untracked()).map(|summary| summary.revision);
        let is_copy = stored_revision.is_some() && stored_revision != self.revision.get_value();
        if is_copy {
            self.start_anew();
        }
        let outcome = self.put(self.open_id.get_untracked(), draft, js_sys::Date::now());
        self.failure.set(outcome.as_ref().err().copied());
        outcome.into_iter().for_each(|revision| self.revision.set_value(Some(revision)));
        is_copy
    }

    /// Returns the new revision. What storage refuses is kept in this tab.
    fn put(&'static self, id: String, draft: Shared<Draft>, saved_at: f64) -> Result<String, &'static str> {
        let summary = Summary {
            name: draft.name(Owner::Scenario).into(),
            products: draft.product_count(),
            saved_at,
            revision: fresh_id(),
        };
        let outcome = drafts::write(&id, &draft, &summary).map(|()| summary.revision.clone());
        self.unsaved.update_value(|unsaved| {
            unsaved.retain(|entry| entry.id != id);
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

    /// With all that is kept beside it.
    pub fn delete(&'static self, id: &str) {
        drafts::delete(id);
        results::delete(id);
        self.unsaved.update_value(|unsaved| unsaved.retain(|entry| entry.id != id));
        self.changed.notify();
    }
}
