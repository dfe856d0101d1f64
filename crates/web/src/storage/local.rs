//! The browser's local storage. It is small, but a write is done when it returns, and other tabs hear of it.

use super::shelf::Refusal;
use hedgeplan_editor::stored::Summary;
use leptos::prelude::window;
use web_sys::Storage;

/// What a scenario may have here.
#[derive(Clone, Copy)]
pub(super) enum Entry {
    /// Of its latest save in any tab of any release, which may not have reached the shelf.
    Summary,
    /// The whole of a draft that is not on the shelf yet. Earlier releases kept all drafts so.
    Draft,
    /// What has changed since the draft on the shelf.
    Journal,
}

fn storage() -> Result<Storage, Refusal> {
    window().local_storage().ok().flatten().ok_or(Refusal::Blocked)
}

impl Entry {
    pub const ALL: [Self; 3] = [Self::Summary, Self::Draft, Self::Journal];

    fn key(self, id: &str) -> String {
        match self {
            Self::Summary => format!("hedgeplan.summary.{id}"),
            Self::Draft => format!("hedgeplan.draft.{id}"),
            Self::Journal => format!("hedgeplan.journal.{id}"),
        }
    }

    /// Of the scenarios that have one, in no order.
    pub fn ids(self) -> Result<Vec<String>, Refusal> {
        let storage = storage()?;
        let prefix = self.key("");
        let keys = (0..storage.length()?).filter_map(|k| storage.key(k).ok()?);
        Ok(keys.filter_map(|key| Some(key.strip_prefix(&prefix)?.to_owned())).collect())
    }

    pub fn get(self, id: &str) -> Option<String> {
        storage().ok()?.get_item(&self.key(id)).ok()?
    }

    pub fn set(self, id: &str, text: &str) -> Result<(), Refusal> {
        storage()?.set_item(&self.key(id), text).map_err(|_| Refusal::Full)
    }

    pub fn remove(self, id: &str) {
        storage().map(|storage| storage.remove_item(&self.key(id))).ok();
    }

    /// Unless a tab has written another since this text was read.
    pub fn remove_if_still(self, id: &str, text: &str) {
        if self.get(id).is_some_and(|current| current == text) {
            self.remove(id);
        }
    }
}

pub(super) fn summary(id: &str) -> Option<Summary> {
    Summary::read(&Entry::Summary.get(id)?)
}

/// Tells every tab that this is the latest revision.
pub(super) fn announce(id: &str, summary: &Summary) {
    if Entry::Summary.set(id, &summary.write()).is_err() {
        // An earlier one must not pass for the latest.
        Entry::Summary.remove(id);
    }
}
