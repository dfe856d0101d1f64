//! Opening scenarios, and keeping the address bar and the browser's history in step with the page.
//!
//! The fragment holds the last valid scenario, for sharing. Each history entry also holds the scenario's id,
//! so that a reload or Back finds the draft itself, half-typed cells included.

use super::{App, Shared, State};
use crate::browser;
use crate::storage::Library;
use hedgeplan_core::scenario::Scenario;
use hedgeplan_core::study::five_by_five;
use hedgeplan_editor::draft::Draft;
use hedgeplan_formats::{ReadError, link};
use leptos::prelude::*;
use std::str::FromStr;

/// Larger plants would make every edit wait for the compressor, and their links are too long to send.
const MOST_CELLS_IN_ADDRESS: usize = 3000;

fn parse_view(text: &str) -> Vec<(String, String)> {
    text.split('&')
        .filter_map(|pair| pair.split_once('='))
        .map(|(key, value)| (key.to_owned(), value.to_owned()))
        .collect()
}

/// The scenario's id and the view, if the page wrote the current history entry.
fn history_entry() -> Option<(String, String)> {
    let state = window().history().ok()?.state().ok()?.as_string()?;
    state.split_once(' ').map(|(id, view)| (id.to_owned(), view.to_owned()))
}

fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

/// [`Library::read_ahead`] for the scenario that the page will start with: that of the history entry or else, without a
/// link, the latest.
pub async fn read_first_ahead() {
    let latest = || Library::latest_id().filter(|_| fragment().is_empty());
    if let Some(id) = history_entry().map(|(id, _)| id).or_else(latest) {
        Library::read_ahead(&id).await;
    }
}

/// One of a view's choices, kept in the link.
#[derive(Clone, Copy)]
pub struct Param {
    app: App,
    key: &'static str,
    default: &'static str,
    value: Memo<String>,
}

impl Param {
    pub fn get(self) -> String {
        self.value.get()
    }

    pub fn is(self, value: &str) -> bool {
        self.value.with(|own| own == value)
    }

    /// Links can hold anything, so a value that does not parse counts as the default.
    pub fn parsed<T: FromStr + Default>(self) -> T {
        self.value.with(|value| value.parse().or_else(|_| self.default.parse()).unwrap_or_default())
    }

    pub fn set(self, value: impl ToString) {
        let value = value.to_string();
        self.app.view.update(|view| {
            view.retain(|own| own.0 != self.key);
            view.extend((value != self.default).then(|| (self.key.into(), value)));
        });
    }

    /// As [`set`](Self::set), as a step that Back undoes.
    pub fn go(self, value: &str) {
        if self.value.with_untracked(|own| own != value) {
            self.app.write_address(false);
            self.app.notice.set(None);
            self.set(value);
            self.app.write_address(true);
            // The tabs stay in reach however far down the last view was scrolled.
            window().scroll_to_with_x_and_y(0.0, 0.0);
        }
    }
}

impl State {
    pub fn param(&'static self, key: &'static str, default: &'static str) -> Param {
        let value = Memo::new(move |_| {
            self.view.with(|view| view.iter().find(|own| own.0 == key).map_or(default, |own| &own.1).to_owned())
        });
        Param { app: self, key, default, value }
    }

    pub fn view_text(&'static self) -> String {
        self.view.with_untracked(|view| {
            view.iter().map(|(key, value)| format!("{key}={value}")).collect::<Vec<_>>().join("&")
        })
    }

    pub fn page_address() -> String {
        window().location().href().unwrap_or_default().split('#').next().unwrap_or_default().to_owned()
    }

    pub fn share_link(&'static self, scenario: &Scenario) -> String {
        Self::page_address() + &link::write(scenario, &self.view_text())
    }

    fn write_address(&'static self, is_new_entry: bool) {
        self.address_timer.cancel();
        if self.link_error.read_untracked().is_some() {
            return;
        }
        let address = match untrack(|| self.document.checked()) {
            Some(checked) if checked.plant.products.len() * checked.plant.periods.len() <= MOST_CELLS_IN_ADDRESS => {
                Some(self.share_link(&checked.scenario))
            }
            None if !is_new_entry => None,
            _ => Some(Self::page_address()),
        };
        let address = address.or_else(|| window().location().href().ok());
        let state = format!("{} {}", self.library.open_id.get_untracked(), self.view_text()).into();
        let Ok(history) = window().history() else { return };
        let write =
            if is_new_entry { web_sys::History::push_state_with_url } else { web_sys::History::replace_state_with_url };
        write(&history, &state, "", address.as_deref()).ok();
    }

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

    fn save_draft(&'static self) {
        let is_copy = self.library.save(self.document.draft.get_untracked());
        if is_copy {
            self.tell("Another tab changed this scenario too, so your changes here are kept as a separate copy. Both are under Scenarios.");
        }
    }

    pub fn save(&'static self) {
        self.save_draft();
        self.write_address(false);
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

    pub fn save_any_edit(&'static self) {
        if self.save_timer.cancel() {
            self.save();
        }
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
