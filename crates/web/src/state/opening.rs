//! Opening scenarios: from the address, the browser's history, a file or the library.

use super::app::State;
use super::navigation::{Entry, fragment, parse_view};
use super::reloading;
use crate::browser;
use crate::shared::Shared;
use crate::storage::{Library, Stored};
use hedgeplan_core::scenario::Scenario;
use hedgeplan_core::study::five_by_five;
use hedgeplan_editor::draft::Draft;
use hedgeplan_formats::{ReadError, link};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

const UNREADABLE: &str = "That scenario cannot be read: it was deleted, damaged, or saved by a newer Hedgeplan.";

/// What the address asks for.
pub(super) struct Wanted {
    entry: Entry,
    stored: Option<Stored>,
    /// Whether the library lists the scenario, and yet could not give it.
    is_unreadable: bool,
    /// The draft and the view, where there is a link and nothing stored for it.
    link: Option<Result<(Draft, String), ReadError>>,
}

impl Wanted {
    /// For an entry whose scenario is not in the library.
    fn unsaved(entry: Entry) -> Self {
        Self { entry, stored: None, is_unreadable: false, link: None }
    }

    async fn from_library(library: &'static Library, entry: Entry) -> Self {
        let stored = library.read(&entry.id).await;
        Self { entry, is_unreadable: stored.is_none(), stored, link: None }
    }

    fn or_link(self) -> Self {
        let fragment = Some(fragment()).filter(|fragment| !fragment.is_empty() && self.stored.is_none());
        let read =
            |fragment: String| link::read(&fragment).and_then(|link| Ok((Draft::try_from(&link.scenario)?, link.view)));
        Self { link: fragment.map(read), ..self }
    }

    fn is_found(&self) -> bool {
        self.stored.is_some() || matches!(self.link, Some(Ok(_)))
    }
}

/// What must be read from storage before the page can be shown.
pub struct Beginning {
    pub(super) library: &'static Library,
    pub(super) wanted: Wanted,
}

impl Beginning {
    /// The scenario of the history entry, or else that of the link, or else the latest that can be read.
    pub async fn read() -> Self {
        let library = Library::open().await;
        let entry = reloading::take_over().and_then(|text| Entry::parse(&text)).unwrap_or_else(Entry::of_history);
        let id = entry.id.clone();
        let wanted = if library.has(&id) { Wanted::from_library(library, entry).await } else { Wanted::unsaved(entry) };
        let mut wanted = wanted.or_link();
        for (other, _) in untrack(|| library.list()).into_iter().filter(|(other, _)| *other != id) {
            if wanted.is_found() {
                break;
            }
            wanted.stored = library.read(&other).await;
        }
        Self { library, wanted }
    }
}

impl State {
    pub(super) fn follow_the_address(&'static self, first: Wanted) {
        let is_found = first.is_found();
        self.show_wanted(first);
        if !is_found && let Ok(example) = Draft::try_from(&five_by_five()) {
            self.show(Shared::new(example), "");
        }
        window_event_listener_untyped("popstate", move |_| self.on_address_changed());
        // Safari limits how often the address may change.
        Effect::new(move || {
            self.view.track();
            self.link_error.track();
            self.document.checked();
            self.address_timer.after(350, move || self.write_address(false));
        });
    }

    fn on_address_changed(&'static self) {
        self.address_timer.cancel();
        self.save_without_address();
        self.forget_any_opening();
        self.link_error.set(None);
        let entry = Entry::of_history();
        if entry.id == self.library.open_id.get_untracked() {
            self.view.set(parse_view(&entry.view));
        } else if self.library.has(&entry.id) {
            self.read_stored(entry, move |wanted| {
                self.save_without_address();
                self.show_wanted(wanted.or_link());
            });
        } else {
            self.show_wanted(Wanted::unsaved(entry).or_link());
        }
    }

    fn forget_any_opening(&'static self) {
        self.openings.update_value(|count| *count += 1);
        self.is_opening.set(false);
    }

    /// `then` is left out if something else is opened meanwhile.
    fn read_stored(&'static self, entry: Entry, then: impl FnOnce(Wanted) + 'static) {
        self.forget_any_opening();
        self.is_opening.set(true);
        let turn = self.openings.get_value();
        spawn_local(async move {
            let wanted = Wanted::from_library(self.library, entry).await;
            if turn == self.openings.get_value() {
                self.is_opening.set(false);
                then(wanted);
            }
        });
    }

    fn show_wanted(&'static self, wanted: Wanted) {
        let Entry { id, view } = wanted.entry;
        if let Some(stored) = wanted.stored {
            let view = if stored.id == id { view.as_str() } else { "" };
            self.show(self.library.take_up(stored), view);
        }
        match wanted.link {
            Some(Ok((draft, view))) => {
                self.library.start_anew();
                self.show(Shared::new(draft), &view);
                // An entry of the page's own has an id, so this is no mere reload of an example.
                self.is_from_link.set(id.is_empty());
            }
            Some(Err(error)) => self.link_error.set(Some(error.0)),
            None => {}
        }
        if wanted.is_unreadable {
            self.warn(UNREADABLE);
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
        self.forget_any_opening();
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

    pub fn open_stored(&'static self, id: String) {
        self.read_stored(Entry { id, view: String::new() }, move |wanted| {
            self.leave();
            let Some(stored) = wanted.stored else { return self.warn(UNREADABLE) };
            self.show(self.library.take_up(stored), "");
            self.write_address(true);
        });
    }
}
