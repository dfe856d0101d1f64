//! Pinning the plan on show, for later ones to be compared with.

use super::app::State;
use crate::storage::results::{self, Baseline};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

impl State {
    /// The results must be settled. The scenario is saved, so that it has an id to be found by.
    pub fn pin_baseline(&'static self) {
        let Some(report) = untrack(|| self.report()) else { return };
        let draft = self.document.draft.get_untracked();
        if self.library.saved_id().is_none() {
            self.save();
        }
        let baseline = Baseline { draft, report: Some(report) };
        results::keep_baseline(&self.library.open_id.get_untracked(), baseline.clone());
        self.baseline.set(Some(baseline));
    }

    pub fn unpin_baseline(&'static self) {
        results::delete_baseline(&self.library.open_id.get_untracked());
        self.baseline.set(None);
    }

    pub(super) fn restore_baseline(&'static self) {
        let id = self.library.open_id.get_untracked();
        spawn_local(async move {
            let Some(baseline) = results::find_baseline(&id).await else { return };
            if id == self.library.open_id.get_untracked() && self.baseline.read_untracked().is_none() {
                self.baseline.set(Some(baseline));
            }
        });
    }
}
