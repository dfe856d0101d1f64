//! Opening scenarios: from the address, the browser's history, a file or the library.

use super::app::State;
use super::navigation::{fragment, history_entry, parse_view};
use crate::browser;
use crate::shared::Shared;
use crate::storage::Library;
use hedgeplan_core::scenario::Scenario;
use hedgeplan_core::study::five_by_five;
use hedgeplan_editor::draft::Draft;
use hedgeplan_formats::{ReadError, link};
use leptos::prelude::*;

/// [`Library::read_ahead`] for the scenario that the page will start with: that of the history entry or else, without a
/// link, the latest.
pub async fn read_first_ahead() {
    let latest = || Library::latest_id().filter(|_| fragment().is_empty());
    if let Some(id) = history_entry().map(|(id, _)| id).or_else(latest) {
        Library::read_ahead(&id).await;
    }
}

impl State {
    pub(super) fn follow_the_address(&'static self) {
        let save_timer = self.save_timer;
        self.read_address(true);
        window_event_listener_untyped("popstate", move |_| {
            self.address_timer.cancel();
            if save_timer.cancel() {
                self.save_draft();
            }
            self.read_address(false);
        });
        window_event_listener_untyped("pagehide", move |_| self.save_any_edit());
        window_event_listener_untyped("visibilitychange", move |_| self.save_any_edit());
        Effect::watch(
            move || self.document.edited.track(),
            move |_, _, _| {
                self.link_error.maybe_update(|error| error.take().is_some());
                save_timer.after(200, move || self.save());
            },
            false,
        );
        // Safari limits how often the address may change.
        Effect::new(move || {
            self.view.track();
            self.link_error.track();
            self.document.checked();
            self.address_timer.after(350, move || self.write_address(false));
        });
    }

    fn read_address(&'static self, is_first: bool) {
        let (id, view) = history_entry().unwrap_or_default();
        let fragment = fragment();
        self.link_error.set(None);
        if id == self.library.open_id.get_untracked() {
            return self.view.set(parse_view(&view));
        }
        if let Some(draft) = self.library.take_up(&id) {
            return self.show(draft, &view);
        }
        if !fragment.is_empty() {
            match link::read(&fragment).and_then(|link| Ok((Draft::try_from(&link.scenario)?, link.view))) {
                Ok((draft, view)) => {
                    self.library.start_anew();
                    self.show(Shared::new(draft), &view);
                    // An entry of the page's own has an id, so this is no mere reload of an example.
                    return self.is_from_link.set(id.is_empty());
                }
                Err(error) => self.link_error.set(Some(error.0)),
            }
        }
        if is_first {
            let latest = untrack(|| self.library.list()).first().and_then(|(id, _)| self.library.take_up(id));
            latest
                .or_else(|| Draft::try_from(&five_by_five()).ok().map(Shared::new))
                .into_iter()
                .for_each(|draft| self.show(draft, ""));
        }
    }

    fn show(&'static self, draft: Shared<Draft>, view: &str) {
        self.solving.reset();
        self.baseline.set(None);
        self.outlook.set(None);
        // At once, or the last scenario's "solved" would stand for this one until effects have run.
        browser::set_page_state("solving");
        self.view.set(parse_view(view));
        self.is_from_link.set(false);
        self.document.load(draft);
        self.restore_baseline();
    }

    /// Leaves the current history entry as Back should find it.
    fn leave(&'static self) {
        self.save_any_edit();
        self.write_address(false);
        self.link_error.set(None);
        self.dialog.set(None);
        self.notice.set(None);
    }

    /// Opens a draft as a scenario of its own, at the view given.
    pub fn open(&'static self, draft: Draft, view: &str) {
        self.leave();
        self.library.start_anew();
        self.show(Shared::new(draft), view);
        self.write_address(true);
    }

    /// As [`open`](Self::open), but saved, and Undo brings back what was open before.
    pub fn open_undoably(&'static self, draft: Draft, view: &str) {
        self.open(Draft::clone(&self.document.draft.get_untracked()), view);
        self.document.edit(|open| *open = draft);
        self.document.check_afresh();
    }

    pub fn open_scenario(&'static self, scenario: &Scenario, view: &str) -> Result<(), ReadError> {
        Draft::try_from(scenario).map(|draft| self.open(draft, view))
    }

    pub fn open_stored(&'static self, id: &str) {
        self.leave();
        match self.library.take_up(id) {
            Some(draft) => {
                self.show(draft, "");
                self.write_address(true);
            }
            None => self.warn("That scenario cannot be read: it was deleted, damaged, or saved by a newer Hedgeplan."),
        }
    }
}
