//! Keeping the address bar and the browser's history in step with the page.
//!
//! The fragment holds the last valid scenario, for sharing. Each history entry also holds the scenario's id,
//! so that a reload or Back finds the draft itself, half-typed cells included.

use super::app::{App, State};
use hedgeplan_core::scenario::Scenario;
use hedgeplan_editor::draft::Spot;
use hedgeplan_formats::link;
use leptos::prelude::*;
use std::str::FromStr;

/// Larger plants would make every edit wait for the compressor, and their links are too long to send.
const MOST_CELLS_IN_ADDRESS: usize = 3000;

pub(super) fn parse_view(text: &str) -> Vec<(String, String)> {
    text.split('&')
        .filter_map(|pair| pair.split_once('='))
        .map(|(key, value)| (key.to_owned(), value.to_owned()))
        .collect()
}

/// Where the page was: a scenario, and a view of it.
#[derive(Default)]
pub(super) struct Entry {
    pub id: String,
    pub view: String,
}

impl Entry {
    pub fn parse(text: &str) -> Option<Self> {
        text.split_once(' ').map(|(id, view)| Self { id: id.to_owned(), view: view.to_owned() })
    }

    /// Blank unless the page wrote the current history entry.
    pub fn of_history() -> Self {
        let state = || window().history().ok()?.state().ok()?.as_string();
        state().and_then(|state| Self::parse(&state)).unwrap_or_default()
    }
}

pub(super) fn fragment() -> String {
    window().location().hash().unwrap_or_default()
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
        self.value.with(|current| current == value)
    }

    /// Links can hold anything, so a value that does not parse counts as the default.
    pub fn parsed<T: FromStr + Default>(self) -> T {
        self.value.with(|value| value.parse().or_else(|_| self.default.parse()).unwrap_or_default())
    }

    pub fn set(self, value: impl ToString) {
        let value = value.to_string();
        self.app.view.update(|view| {
            view.retain(|(key, _)| key != self.key);
            view.extend((value != self.default).then(|| (self.key.into(), value)));
        });
    }

    /// As [`set`](Self::set), as a step that Back undoes.
    pub fn go(self, value: &str) {
        if self.value.with_untracked(|current| current != value) {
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
            self.view
                .with(|view| view.iter().find(|(name, _)| name == key).map_or(default, |(_, value)| value).to_owned())
        });
        Param { app: self, key, default, value }
    }

    pub fn view_text(&'static self) -> String {
        self.view.with_untracked(|view| {
            view.iter().map(|(key, value)| format!("{key}={value}")).collect::<Vec<_>>().join("&")
        })
    }

    /// What [`Entry::parse`] reads.
    pub(super) fn entry_text(&'static self) -> String {
        format!("{} {}", self.library.open_id.get_untracked(), self.view_text())
    }

    pub fn page_address() -> String {
        window().location().href().unwrap_or_default().split('#').next().unwrap_or_default().to_owned()
    }

    pub fn share_link(&'static self, scenario: &Scenario) -> String {
        Self::page_address() + &link::write(scenario, &self.view_text())
    }

    pub(super) fn write_address(&'static self, is_new_entry: bool) {
        self.address_timer.cancel();
        // After Back, the entry is already that of the scenario being read.
        if self.link_error.read_untracked().is_some() || self.is_opening.get_untracked() {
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
        let state = self.entry_text().into();
        let Ok(history) = window().history() else { return };
        let write =
            if is_new_entry { web_sys::History::push_state_with_url } else { web_sys::History::replace_state_with_url };
        write(&history, &state, "", address.as_deref()).ok();
    }

    pub fn show_cell(&'static self, spot: impl Into<Option<Spot>>) {
        self.dialog.set(None);
        self.param("tab", "plan").go("inputs");
        self.wanted_cell.set(spot.into());
    }

    pub fn show_first_problem(&'static self) {
        self.show_cell(self.document.problems().map(|problems| problems.all()[0].spot));
    }
}
