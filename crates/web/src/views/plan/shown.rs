//! Which of a report's plans is on show.

use crate::browser::Debounce;
use crate::state::Param;
use crate::views::report::ReportMemo;
use crate::widgets::TURN_MILLISECONDS;
use hedgeplan_core::{Method, MethodResult, Report};
use hedgeplan_report::arrange::Columns;
use hedgeplan_report::tables;
use leptos::prelude::*;

/// All of the page follows a smaller plant's new plan at once.
const MOST_PRODUCTS_AT_ONCE: usize = 100;

/// The result whose plan is on show, by its method's id.
pub fn shown_result<'a>(report: &'a Report, id: &str) -> &'a MethodResult {
    report.results.iter().find(|result| result.solution.method.id() == id).unwrap_or(report.recommended())
}

pub fn download_plan(report: &Report, id: &str) {
    let result = shown_result(report, id);
    let name = format!("{} plan {}", report.plant.name, result.solution.method.id());
    crate::csv::download(&name, &tables::schedule(&report.plant, result));
}

/// The report, and which of its plans the page describes.
#[derive(Clone, Copy)]
pub(super) struct Shown {
    pub report: ReportMemo,
    /// The id of the method, as this part of the page has it.
    pub id: Memo<String>,
    /// Sets that id for every part.
    pub choice: Param,
}

impl Shown {
    pub fn with<T>(self, read: impl FnOnce(&Report, &MethodResult) -> T) -> T {
        let report = self.report.get();
        read(&report, shown_result(&report, &self.id.get()))
    }

    /// For a part of the page that follows a large plant's new plan in a task of its own, as it was first built in one.
    pub fn in_turn(self, order: u64) -> Self {
        let (latest, timer) = (RwSignal::new((self.report.get_untracked(), self.id.get_untracked())), Debounce::new());
        let (report, id) = (Memo::new(move |_| latest.get().0), Memo::new(move |_| latest.get().1));
        let follow = move |next| {
            latest.set(next);
            // Leptos does not rerun the effect that first finds a memo changed by way of another memo that is not.
            // Bringing these up to date here, outside any effect, tells every reader.
            untrack(|| (report.get(), id.get()));
        };
        Effect::new(move || {
            let next = (self.report.get(), self.id.get());
            if next.0.plant.products.len() > MOST_PRODUCTS_AT_ONCE {
                timer.after(TURN_MILLISECONDS * order, move || follow(next));
            } else {
                timer.cancel();
                follow(next);
            }
        });
        Self { report, id, ..self }
    }

    pub fn method(self) -> Method {
        self.with(|_, result| result.solution.method)
    }

    /// Quantities of materials and of the goods that they go into are in different units, and have no total.
    pub fn totals_of(self, quantities: Columns) -> Columns {
        let has_components =
            self.report.get_untracked().plant.products.iter().any(|product| !product.sourcing.components.is_empty());
        if has_components { Columns::None } else { quantities }
    }

    pub fn is_recommended(self) -> bool {
        self.method() == self.report.get().recommended().solution.method
    }
}
