//! The state that every view shares.

use super::document::Document;
use super::running::Phase;
use super::solving::Solving;
use crate::browser::{self, Debounce};
use crate::shared::Shared;
use crate::storage::Library;
use crate::storage::results::Baseline;
use hedgeplan_core::rolling::Replanned;
use hedgeplan_core::{Plant, Report};
use hedgeplan_editor::draft::{Figure, Spot};
use hedgeplan_editor::numbers::Notation;
use hedgeplan_report::lots;
use leptos::prelude::*;
use std::sync::Arc;

/// Studies start unasked on up to this many product-periods, and on fewer where each solve searches for lots.
const SMALL: usize = 700;
const SMALL_WITH_LOTS: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub enum Dialog {
    Scenarios,
    Import,
    Export,
    Share,
    ClosePeriod,
}

#[derive(Clone, PartialEq)]
pub struct Notice {
    pub text: String,
    pub is_error: bool,
}

/// The state lives as long as the page, so a plain reference is all that its many closures need to hold.
pub type App = &'static State;

pub struct State {
    pub document: &'static Document,
    pub library: &'static Library,
    /// What is open: the tab, and each view's own choices. It travels in the link.
    pub(super) view: RwSignal<Vec<(String, String)>>,
    pub solving: Solving,
    pub baseline: RwSignal<Option<Baseline>>,
    /// The last outlook under re-planning that was finished, with the report that it is for.
    pub outlook: RwSignal<Option<(Shared<Report>, Shared<Replanned>)>>,
    /// Whether the open scenario came from someone's link in this visit.
    pub is_from_link: RwSignal<bool>,
    pub dialog: RwSignal<Option<Dialog>>,
    pub notice: RwSignal<Option<Notice>>,
    /// Set while the address holds a link that could not be opened.
    pub link_error: RwSignal<Option<String>>,
    /// A cell that its grid should scroll to and focus.
    pub wanted_cell: RwSignal<Option<Spot>>,
    pub is_dark: Signal<bool>,
    pub is_printing: RwSignal<bool>,
    /// Of the numbers in cells and fields.
    pub notation: Notation,
    /// Counts what has been asked to open, so that a scenario that is slow to read cannot replace a later one.
    pub(super) openings: StoredValue<u32>,
    /// Whether a stored scenario is being read, to replace the open one.
    pub(super) is_opening: RwSignal<bool>,
    pub(super) address_timer: Debounce,
    pub(super) save_timer: Debounce,
}

pub fn app() -> App {
    expect_context()
}

impl State {
    pub(super) fn new(library: &'static Library) -> Self {
        let document = Box::leak(Box::new(Document::new()));
        let link_error = RwSignal::new(None);
        let is_printing = RwSignal::new(false);
        let prefers_dark = browser::media("(prefers-color-scheme: dark)");
        window_event_listener_untyped("beforeprint", move |_| is_printing.set(true));
        window_event_listener_untyped("afterprint", move |_| is_printing.set(false));
        Self {
            document,
            library,
            view: RwSignal::default(),
            solving: Solving::new(document, library, link_error),
            baseline: RwSignal::new(None),
            outlook: RwSignal::new(None),
            is_from_link: RwSignal::new(false),
            dialog: RwSignal::new(None),
            notice: RwSignal::new(None),
            link_error,
            wanted_cell: RwSignal::new(None),
            is_dark: Signal::derive(move || prefers_dark.get() && !is_printing.get()),
            is_printing,
            notation: browser::notation(),
            openings: StoredValue::new(0),
            is_opening: RwSignal::new(false),
            address_timer: Debounce::new(),
            save_timer: Debounce::new(),
        }
    }

    /// The value of `<body data-state>`.
    pub(super) fn page_state(&'static self) -> &'static str {
        match self.solving.run.status.phase.get() {
            _ if self.is_opening.get() => "solving",
            _ if self.link_error.read().is_some() || self.document.problems().is_some() => "error",
            _ if self.solving.is_busy() => "solving",
            Phase::Failed(_) => "error",
            Phase::Done if !self.solving.is_stale() => "solved",
            _ => "stopped",
        }
    }

    pub fn tell(&'static self, text: impl Into<String>) {
        self.notice.set(Some(Notice { text: text.into(), is_error: false }));
    }

    pub fn warn(&'static self, text: impl Into<String>) {
        self.notice.set(Some(Notice { text: text.into(), is_error: true }));
    }

    /// From a cell's stored text to what the user sees, or back.
    pub fn translate(&self, figure: Figure, text: &str) -> String {
        if figure.holds_numbers() { self.notation.translate(text) } else { text.to_owned() }
    }

    /// `print()` takes the page as it stands, before anything that `beforeprint` sets off has been rendered.
    pub fn print(&'static self) {
        self.dialog.set(None);
        self.is_printing.set(true);
        browser::later(50, || _ = window().print());
    }

    /// The inputs as a plant, while they are valid.
    pub fn plant(&'static self) -> Option<Arc<Plant>> {
        self.document.checked().map(|checked| checked.plant)
    }

    pub fn report(&'static self) -> Option<Shared<Report>> {
        self.solving.report()
    }

    /// Whether studies of the open plant are quick enough to start unasked.
    pub fn is_small(&'static self) -> bool {
        let has_lots = self.report().is_some_and(|report| lots::has_setups_or_lot_sizes(&report.plant));
        let most = if has_lots { SMALL_WITH_LOTS } else { SMALL };
        self.document.draft.with(|draft| draft.product_count() * draft.periods().len() <= most)
    }
}
