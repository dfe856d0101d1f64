//! One scenario's saves in this tab, on their way to the shelf.
//!
//! The shelf takes its time, and drops a write when the page closes. So each save is also noted in local storage at
//! once: as a journal of edits to what is on the shelf or, while nothing is, as the whole draft.

use super::drafts::{Found, Version};
use super::local::{self, Entry};
use super::shelf::Refusal;
use hedgeplan_editor::{journal, stored};

/// A note of this many bytes takes a few milliseconds, so one is written at every save.
const QUICK_NOTE_BYTES: usize = 200_000;
/// All that local storage holds in Chromium. Such a note is tried when nothing else would keep the work.
const LONGEST_NOTE_BYTES: usize = 5_200_000;

#[derive(Default)]
pub(super) struct Lineage {
    /// The last that is known to be on the shelf.
    shelved: Option<Version>,
    /// Later saves: the one that is being written, and then the latest.
    waiting: Vec<Version>,
    /// All that the latest descends from, and its own. Any other in storage is another tab's work.
    revisions: Vec<String>,
    /// The waiting revision that local storage has.
    noted: Option<String>,
    /// Whether the shelf refused the last write. Nothing is written until the next save.
    is_refused: bool,
    /// Why the last write that ended left its save unkept.
    failure: Option<Refusal>,
}

impl From<Found> for Lineage {
    fn from(found: Found) -> Self {
        Self { shelved: found.shelved, revisions: found.revisions, ..Self::default() }
    }
}

impl Lineage {
    pub fn includes(&self, revision: &String) -> bool {
        self.revisions.contains(revision)
    }

    /// Unless it is on the shelf.
    pub fn latest(&self) -> Option<&Version> {
        self.waiting.last()
    }

    pub fn next_to_write(&self) -> Option<&Version> {
        self.waiting.first().filter(|_| !self.is_refused)
    }

    /// Whether the latest save would survive a reload.
    pub fn is_kept(&self) -> bool {
        self.latest().is_none_or(|latest| self.noted.as_ref() == Some(&latest.summary.revision))
    }

    pub fn failure(&self) -> Option<Refusal> {
        self.failure
    }

    /// The scenario has been deleted, so there is nothing for a journal to start from.
    pub fn forget_the_shelf(&mut self) {
        self.shelved = None;
    }

    pub fn add(&mut self, id: &str, version: Version) {
        self.revisions.push(version.summary.revision.clone());
        let being_written = usize::from(self.next_to_write().is_some());
        self.waiting.truncate(being_written);
        self.waiting.push(version);
        self.is_refused = false;
        self.note(id, QUICK_NOTE_BYTES);
    }

    /// The next to write is on the shelf.
    pub fn on_written(&mut self, id: &str) {
        let written = self.waiting.remove(0);
        let is_note_outdated = self.waiting.is_empty() || !self.is_kept();
        // By then another tab may have taken the scenario up, and have a note of its own.
        let is_ours = local::summary(id).is_none_or(|announced| self.includes(&announced.revision));
        self.shelved = Some(written);
        self.failure = None;
        if is_note_outdated && is_ours {
            Entry::Draft.remove(id);
            Entry::Journal.remove(id);
            self.note(id, QUICK_NOTE_BYTES);
        }
    }

    pub fn on_refused(&mut self, id: &str, refusal: Refusal) {
        self.is_refused = true;
        self.note_at_any_length(id);
        self.failure = (!self.is_kept()).then_some(refusal);
    }

    pub fn note_at_any_length(&mut self, id: &str) {
        self.note(id, LONGEST_NOTE_BYTES);
    }

    fn note(&mut self, id: &str, most_bytes: usize) {
        let Some(latest) = self.latest().filter(|_| !self.is_kept()) else { return };
        let (entry, text, replaced) = match &self.shelved {
            Some(shelved) => {
                let chain =
                    [shelved].into_iter().chain(&self.waiting).map(|version| (&version.summary, &*version.draft));
                (Entry::Journal, journal::write(&Vec::from_iter(chain), most_bytes), Entry::Draft)
            }
            None => (Entry::Draft, stored::write_within(&latest.draft, most_bytes), Entry::Journal),
        };
        if text.is_some_and(|text| entry.set(id, &text).is_ok()) {
            replaced.remove(id);
            self.noted = Some(latest.summary.revision.clone());
        }
    }
}
