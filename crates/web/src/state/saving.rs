//! Saving the open scenario: soon after each edit, and at once when the page may be about to close.

use super::app::State;
use super::reloading;
use crate::storage::results;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

/// A scenario is saved once typing has paused for this long.
const SAVING_PAUSE_MS: u64 = 200;

impl State {
    pub(super) fn keep_the_work(&'static self) {
        spawn_local(self.library.tidy());
        Effect::watch(
            move || self.document.edited.track(),
            move |_, _, _| {
                self.link_error.maybe_update(|error| error.take().is_some());
                self.save_timer.after(SAVING_PAUSE_MS, move || self.save());
            },
            false,
        );
        Effect::watch(move || self.library.copy_id.get(), move |id, _, _| self.on_forked(id.as_deref()), false);
        let keep_at_once = move || {
            self.save_without_address();
            self.library.keep_at_once()
        };
        // Only this one can ask the user to stay, but phones end a page without it.
        window_event_listener_untyped("beforeunload", move |event| {
            if !keep_at_once() {
                event.prevent_default();
            }
        });
        window_event_listener_untyped("pagehide", move |_| {
            keep_at_once();
            // Otherwise the address is not the open scenario's.
            let is_shown = self.link_error.read_untracked().is_none() && !self.is_opening.get_untracked();
            reloading::hand_over(is_shown.then(|| self.entry_text()));
        });
        window_event_listener_untyped("visibilitychange", move |_| {
            if document().hidden() {
                keep_at_once();
            }
        });
    }

    fn on_forked(&'static self, copy_id: Option<&str>) {
        // If the save came from leaving the scenario, another is open by now.
        if let Some(id) = copy_id.filter(|id| *id == self.library.open_id.get_untracked()) {
            self.write_address(false);
            self.baseline.get_untracked().into_iter().for_each(|baseline| results::keep_baseline(id, baseline));
        }
        self.tell("Another tab changed this scenario too, so your changes here are kept as a separate copy. Both are under Scenarios.");
    }

    pub fn save(&'static self) {
        self.library.save(self.document.draft.get_untracked());
        self.write_address(false);
    }

    /// For when the browser is already on its way to another address.
    pub(super) fn save_without_address(&'static self) {
        if self.save_timer.cancel() {
            self.library.save(self.document.draft.get_untracked());
        }
    }

    pub fn save_any_edit(&'static self) {
        if self.save_timer.cancel() {
            self.save();
        }
    }
}
