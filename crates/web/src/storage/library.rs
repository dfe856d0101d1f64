//! Scenarios kept in the browser.
//!
//! Every scenario that is opened gets an id of its own and is saved under it once edited, so opening
//! something else overwrites nothing. A tab that finds its scenario changed by another saves a copy instead.

use super::drafts::{self, Failure, Version, fresh_id};
use super::lineage::Lineage;
use super::local::{self, Entry};
use super::shelf::Refusal;
use super::{packing, results, risk, tidy};
use crate::browser;
use crate::shared::Shared;
use hedgeplan_editor::backup::Kept;
use hedgeplan_editor::draft::Draft;
use hedgeplan_editor::stored::Summary;
use leptos::prelude::*;
use std::collections::{BTreeSet, HashMap};
use wasm_bindgen_futures::spawn_local;

pub struct Library {
    pub open_id: RwSignal<String>,
    /// By id: the open scenario's, and those with a save that is not on the shelf.
    lineages: StoredValue<HashMap<String, Lineage>>,
    /// By id, as the shelf was last seen.
    shelved: StoredValue<HashMap<String, Summary>>,
    changed: Trigger,
    /// The id that the open scenario was last given on becoming a copy, since another tab had changed it too.
    pub copy_id: RwSignal<Option<String>>,
    /// Why a scenario is not in storage, if it should be.
    pub failure: RwSignal<Option<&'static str>>,
    /// Whether the browser has promised not to clear its storage; `None` until it has said.
    pub is_lasting: RwSignal<Option<bool>>,
    has_asked_to_last: StoredValue<bool>,
}

/// A scenario that has been read, and can be [taken up](Library::take_up).
pub struct Stored {
    pub id: String,
    draft: Shared<Draft>,
    /// `None` if this tab has it already.
    lineage: Option<Lineage>,
}

impl Library {
    pub async fn open() -> &'static Self {
        let library: &'static Self = Box::leak(Box::new(Self {
            open_id: RwSignal::new(fresh_id()),
            lineages: StoredValue::default(),
            shelved: StoredValue::default(),
            changed: Trigger::new(),
            copy_id: RwSignal::new(None),
            failure: RwSignal::new(None),
            is_lasting: RwSignal::new(None),
            has_asked_to_last: StoredValue::new(false),
        }));
        spawn_local(async { library.is_lasting.set(Some(browser::storage_lasts(false).await)) });
        window_event_listener_untyped("storage", move |_| spawn_local(library.look_at_the_shelf()));
        library.look_at_the_shelf().await;
        library
    }

    async fn look_at_the_shelf(&'static self) {
        if let Ok(summaries) = drafts::shelved_summaries().await {
            self.shelved.set_value(summaries);
        }
        self.changed.notify();
    }

    /// Moves what earlier visits left in local storage to the shelf, and deletes what belongs to no scenario.
    pub async fn tidy(&'static self) {
        tidy::tidy().await.ok();
        self.look_at_the_shelf().await;
    }

    /// The latest that any tab has stored, or is storing.
    fn stored_summary(&'static self, id: &str) -> Option<Summary> {
        let shelved = self.shelved.read_value().get(id).cloned();
        shelved.into_iter().chain(local::summary(id)).max_by(|a, b| a.saved_at.total_cmp(&b.saved_at))
    }

    /// This tab's latest save, unless that is on the shelf.
    fn waiting(&'static self, id: &str) -> Option<Version> {
        self.lineages.read_value().get(id)?.latest().cloned()
    }

    fn summary(&'static self, id: &str) -> Option<Summary> {
        self.waiting(id).map(|version| version.summary).or_else(|| self.stored_summary(id))
    }

    /// Ids and summaries, the latest first.
    pub fn list(&'static self) -> Vec<(String, Summary)> {
        self.changed.track();
        let mut ids = BTreeSet::from_iter(Entry::Summary.ids().unwrap_or_default());
        ids.extend(self.shelved.read_value().keys().cloned());
        ids.extend(self.lineages.read_value().keys().cloned());
        let mut all = Vec::from_iter(ids.into_iter().filter_map(|id| self.summary(&id).map(|summary| (id, summary))));
        all.sort_by(|(_, a), (_, b)| b.saved_at.total_cmp(&a.saved_at));
        all
    }

    /// Whether it is in the [list](Self::list). An example or a link is not, until it is edited.
    pub fn has(&'static self, id: &str) -> bool {
        self.summary(id).is_some()
    }

    /// The open scenario's id, if it is in the list.
    pub fn saved_id(&'static self) -> Option<String> {
        Some(self.open_id.get_untracked()).filter(|id| self.has(id))
    }

    /// `None` if it is missing, damaged, or from a newer release.
    pub async fn read(&'static self, id: &str) -> Option<Stored> {
        if let Some(version) = self.waiting(id) {
            return Some(Stored { id: id.to_owned(), draft: version.draft, lineage: None });
        }
        let found = drafts::read(id).await?;
        Some(Stored { id: id.to_owned(), draft: found.draft.clone(), lineage: Some(found.into()) })
    }

    /// Every scenario that can be read, and how many cannot.
    pub async fn all(&'static self) -> (Vec<Kept>, usize) {
        let listed = untrack(|| self.list());
        let mut all = Vec::new();
        for (id, summary) in &listed {
            let draft = self.read(id).await.map(|stored| Draft::clone(&stored.draft));
            all.extend(draft.map(|draft| Kept { saved_at: summary.saved_at, draft }));
        }
        let unreadable = listed.len() - all.len();
        (all, unreadable)
    }

    /// Adds it unless it is here already, and overwrites nothing. Returns whether it was added.
    pub async fn restore(&'static self, Kept { saved_at, draft }: Kept) -> bool {
        let summary = Summary::of(&draft, saved_at, fresh_id());
        let could_be_it = |(_, other): &(String, Summary)| other.products == summary.products;
        for (id, _) in untrack(|| self.list()).into_iter().filter(could_be_it) {
            if self.read(&id).await.is_some_and(|stored| *stored.draft == draft) {
                return false;
            }
        }
        self.put(&fresh_id(), Version { summary, draft: Shared::new(draft) });
        true
    }

    /// Makes it the open one.
    pub fn take_up(&'static self, stored: Stored) -> Shared<Draft> {
        // It may have been edited while it was being read.
        let waiting = self.waiting(&stored.id);
        if let Some(lineage) = stored.lineage.filter(|_| waiting.is_none()) {
            self.lineages.write_value().insert(stored.id.clone(), lineage);
        }
        self.open_id.set(stored.id);
        self.take_stock();
        waiting.map_or(stored.draft, |version| version.draft)
    }

    pub fn start_anew(&'static self) {
        self.open_id.set(fresh_id());
        self.take_stock();
    }

    /// Saves the open scenario.
    pub fn save(&'static self, draft: Shared<Draft>) {
        let id = self.open_id.get_untracked();
        let version = Version { summary: Summary::of(&draft, js_sys::Date::now(), fresh_id()), draft };
        match self.stored_summary(&id) {
            Some(stored) if !self.descends_from(&id, &stored.revision) => self.put_as_copy(&id, version),
            Some(_) => self.put(&id, version),
            None => {
                self.lineages.write_value().get_mut(&id).map(Lineage::forget_the_shelf);
                self.put(&id, version);
            }
        }
        risk::note_save();
    }

    fn descends_from(&'static self, id: &str, revision: &String) -> bool {
        self.lineages.read_value().get(id).is_some_and(|lineage| lineage.includes(revision))
    }

    fn put_as_copy(&'static self, id: &str, mut version: Version) {
        let copy = fresh_id();
        self.lineages.write_value().remove(id);
        if self.open_id.get_untracked() == id {
            self.open_id.set(copy.clone());
            self.copy_id.set(Some(copy.clone()));
        }
        version.summary.copy_of = Some(id.to_owned());
        let ids = [copy.clone(), id.to_owned()];
        spawn_local(async move { _ = results::inherit_baseline(&ids[0], &ids[1]).await });
        self.put(&copy, version);
    }

    fn put(&'static self, id: &str, version: Version) {
        let mut lineages = self.lineages.write_value();
        let lineage = lineages.entry(id.to_owned()).or_default();
        if lineage.next_to_write().is_none() {
            spawn_local(self.write_what_waits(id.to_owned()));
        }
        local::announce(id, &version.summary);
        lineage.add(id, version);
        drop(lineages);
        self.take_stock();
        self.ask_to_last();
    }

    async fn write_what_waits(&'static self, id: String) {
        let next = || self.lineages.read_value().get(&id)?.next_to_write().cloned();
        while let Some(Version { summary, draft }) = next() {
            // It is not, once the scenario has been deleted or has become a copy.
            let is_wanted = || next().is_some_and(|next| next.summary.revision == summary.revision);
            let may_replace = |shelved: Option<&String>| {
                is_wanted() && shelved.is_none_or(|shelved| self.descends_from(&id, shelved))
            };
            let outcome = drafts::write(&id, &summary, packing::to_parts(&draft).await, may_replace).await;
            if !is_wanted() {
                return;
            }
            self.on_write_ended(&id, summary, outcome);
        }
    }

    fn on_write_ended(&'static self, id: &str, summary: Summary, outcome: Result<(), Failure>) {
        let update = |change: &dyn Fn(&mut Lineage)| self.lineages.write_value().get_mut(id).map(change);
        match outcome {
            Ok(()) => {
                self.shelved.write_value().insert(id.to_owned(), summary);
                update(&|lineage| lineage.on_written(id));
            }
            Err(Failure::Refused(refusal)) => _ = update(&|lineage| lineage.on_refused(id, refusal)),
            // The other tab's save was not announced in time, or could not be.
            Err(Failure::Overtaken) => self.waiting(id).into_iter().for_each(|latest| self.put_as_copy(id, latest)),
        }
        self.take_stock();
    }

    /// For when the page may be about to close. Returns whether all that was saved is then kept.
    pub fn keep_at_once(&'static self) -> bool {
        self.lineages.write_value().iter_mut().for_each(|(id, lineage)| lineage.note_at_any_length(id));
        self.take_stock();
        self.lineages.read_value().values().all(Lineage::is_kept)
    }

    /// Lets go of lineages that are done with, and says how the others stand.
    fn take_stock(&'static self) {
        let open_id = self.open_id.get_untracked();
        self.lineages.write_value().retain(|id, lineage| *id == open_id || lineage.latest().is_some());
        risk::note_whether_saves_are_kept(self.lineages.read_value().values().all(Lineage::is_kept));
        let refusal = self.lineages.read_value().values().find_map(Lineage::failure);
        let failure = refusal.map(|refusal| match refusal {
            Refusal::Blocked => "This browser blocks storage",
            Refusal::Full => "This browser's storage is full",
        });
        self.failure.maybe_update(|shown| std::mem::replace(shown, failure) != failure);
        self.changed.notify();
    }

    /// Only once there is something to lose, since Firefox passes the question on to the user.
    fn ask_to_last(&'static self) {
        if !self.has_asked_to_last.get_value() {
            self.has_asked_to_last.set_value(true);
            spawn_local(async { self.is_lasting.set(Some(browser::storage_lasts(true).await)) });
        }
    }

    /// With all that is kept beside it.
    pub async fn delete(&'static self, id: String) {
        self.lineages.write_value().remove(&id);
        drafts::delete(&id).await;
        self.shelved.write_value().remove(&id);
        self.take_stock();
    }
}
