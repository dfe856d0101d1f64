//! What the page knows. Data flows one way: draft, checked plant, report, view.

mod baseline;
mod document;
mod navigation;
mod running;
mod solving;

pub use crate::shared::Shared;
pub use document::Document;
pub use navigation::{Param, read_first_ahead};
pub use running::{Phase, Running, Status};
pub use solving::Solved;

use crate::browser::{self, Debounce};
use crate::storage::Library;
use crate::storage::results::Baseline;
use hedgeplan_core::rolling::Replanned;
use hedgeplan_core::{Plant, Report};
use hedgeplan_editor::draft::{Figure, Spot};
use hedgeplan_editor::numbers::Notation;
use leptos::prelude::*;
use std::sync::Arc;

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
    view: RwSignal<Vec<(String, String)>>,
    pub solve: Running<Report>,
    pub solved: RwSignal<Option<Solved>>,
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
    solve_timer: Debounce,
    address_timer: Debounce,
    save_timer: Debounce,
    /// Whether the last solve was quick enough to repeat on every edit.
    is_quick: RwSignal<bool>,
    is_waiting_to_solve: RwSignal<bool>,
    /// The inputs that the last solve was started for.
    being_solved: StoredValue<Option<Shared<Plant>>>,
    /// Until the open scenario first has valid inputs, for which a result may have been kept.
    is_just_opened: StoredValue<bool>,
}

pub fn app() -> App {
    expect_context()
}

impl State {
    pub fn start() -> App {
        let (notice, is_printing, prefers_dark) =
            (RwSignal::new(None), RwSignal::new(false), browser::media("(prefers-color-scheme: dark)"));
        let app: App = Box::leak(Box::new(Self {
            document: Box::leak(Box::new(Document::new())),
            library: Library::new(),
            view: RwSignal::default(),
            solve: Running::new("solve"),
            solved: RwSignal::new(None),
            baseline: RwSignal::new(None),
            outlook: RwSignal::new(None),
            is_from_link: RwSignal::new(false),
            dialog: RwSignal::new(None),
            notice,
            link_error: RwSignal::new(None),
            wanted_cell: RwSignal::new(None),
            is_dark: Signal::derive(move || prefers_dark.get() && !is_printing.get()),
            is_printing,
            notation: browser::notation(),
            solve_timer: Debounce::new(),
            address_timer: Debounce::new(),
            save_timer: Debounce::new(),
            is_quick: RwSignal::new(true),
            is_waiting_to_solve: RwSignal::new(false),
            being_solved: StoredValue::new(None),
            is_just_opened: StoredValue::new(false),
        }));
        provide_context(app);
        window_event_listener_untyped("beforeprint", move |_| is_printing.set(true));
        window_event_listener_untyped("afterprint", move |_| is_printing.set(false));
        app.follow_the_address();
        app.keep_solved();
        app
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

    pub fn show_cell(&'static self, spot: impl Into<Option<Spot>>) {
        self.dialog.set(None);
        self.param("tab", "plan").go("inputs");
        self.wanted_cell.set(spot.into());
    }

    pub fn show_first_problem(&'static self) {
        self.show_cell(self.document.problems().map(|problems| problems.all()[0].spot));
    }

    /// The inputs as a plant, while they are valid.
    pub fn plant(&'static self) -> Option<Arc<Plant>> {
        self.document.checked().map(|checked| checked.plant)
    }

    pub fn report(&'static self) -> Option<Shared<Report>> {
        self.solved.with(|solved| solved.as_ref().map(|solved| solved.report.clone()))
    }
}
