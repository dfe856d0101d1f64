//! Keeping the main comparison up to date with the inputs.

use super::{Phase, Shared, State};
use crate::browser;
use crate::storage::results;
use hedgeplan_core::{Comparison, Method, Plant, Report};
use hedgeplan_editor::draft::Draft;
use hedgeplan_report::reliability::is_finished;
use leptos::prelude::*;

/// Edits re-solve by themselves as long as a solve takes no longer than this.
const QUICK_SECONDS: f64 = 2.5;

#[derive(Clone, PartialEq)]
pub struct Solved {
    pub report: Shared<Report>,
    /// The checked inputs that the report stands for.
    inputs: Shared<Plant>,
}

impl State {
    /// Whether the report on show was made from other inputs than those in the cells.
    pub fn is_stale(&'static self) -> bool {
        let is_current = |solved: &Solved| {
            self.document.is_checked() && self.plant().is_some_and(|plant| solved.inputs == Shared(plant))
        };
        self.solved.with(|solved| solved.as_ref().is_some_and(|solved| !is_current(solved)))
    }

    /// Whether the report on show is finished, and of the inputs as they stand.
    pub fn is_settled(&'static self) -> bool {
        !self.is_stale() && self.report().is_some_and(|report| is_finished(&report))
    }

    pub fn is_solving(&'static self) -> bool {
        self.solve.status.is_running()
            || self.is_waiting_to_solve.get()
            || (!self.document.is_checked() && self.is_quick.get())
    }

    pub fn solves_quickly(&'static self) -> bool {
        self.is_quick.get()
    }

    /// An edit that asks for a new plan, however slow the last one was.
    pub fn edit_and_solve(&'static self, change: impl FnOnce(&mut Draft)) {
        let before = self.document.draft.get_untracked();
        self.document.edit(change);
        if self.document.draft.get_untracked() != before {
            if untrack(|| self.solve.status.is_running()) {
                self.solve.status.cancel();
            }
            self.is_quick.set(true);
        }
    }

    pub fn solve_now(&'static self) {
        self.solve_timer.cancel();
        self.link_error.maybe_update(|error| error.take().is_some());
        self.document.check_now();
        self.is_waiting_to_solve.set(false);
        let Some(plant) = untrack(|| self.plant()) else { return };
        let methods = Method::defaults_for(&plant);
        self.being_solved.set_value(Some(Shared(plant.clone())));
        self.solve.start_until_first_answer(Comparison::new(plant.clone(), &methods), move |report| {
            let is_quick = self.solve.status.elapsed() < QUICK_SECONDS;
            self.is_quick.set(is_quick);
            if let Some(report) = report {
                if !is_quick && is_finished(&report) {
                    results::keep_result(self.library.saved_id().as_deref(), report.clone());
                }
                self.solved.set(Some(Solved { report, inputs: Shared(plant) }));
            }
        });
    }

    /// Solving a draft that was typed in just now would check all of it at once, under the planner's hands.
    fn solve_once_checked(&'static self) {
        const RETRY_MS: u64 = 100;
        if untrack(|| self.document.is_checked()) {
            self.solve_now();
        } else {
            self.solve_timer.after(RETRY_MS, move || self.solve_once_checked());
        }
    }

    pub fn stop(&'static self) {
        // Otherwise the check that is under way would start a solve after all.
        if !untrack(|| self.document.is_checked()) {
            self.is_quick.set(false);
        }
        self.solve_timer.cancel();
        self.is_waiting_to_solve.set(false);
        self.solve.status.stop();
    }

    pub(super) fn forget_results(&'static self) {
        self.solve.status.cancel();
        self.solved.set(None);
        self.baseline.set(None);
        self.outlook.set(None);
        self.is_just_opened.set_value(true);
        self.is_quick.set(true);
        browser::set_page_state("solving");
    }

    pub(super) fn keep_solved(&'static self) {
        let inputs = Memo::new(move |_| self.plant().map(Shared));
        Effect::watch(move || inputs.get(), move |inputs, _, _| self.inputs_changed(inputs.clone()), true);
        Effect::watch(
            move || self.document.edited.track(),
            move |_, _, _| self.link_error.maybe_update(|error| error.take().is_some()),
            false,
        );
        Effect::new(move || browser::set_page_state(self.page_state()));
    }

    fn inputs_changed(&'static self, inputs: Option<Shared<Plant>>) {
        let status = self.solve.status;
        if untrack(|| status.is_running()) && self.being_solved.get_value() == inputs {
            return;
        }
        if untrack(|| status.is_running()) && status.elapsed() > QUICK_SECONDS {
            self.is_quick.set(false);
        }
        self.solve_timer.cancel();
        self.is_waiting_to_solve.set(false);
        let solved = self.solved.get_untracked();
        match (inputs, solved) {
            // "10" became "10.0", or an edit was undone: the answer stands.
            (Some(inputs), Some(solved)) if is_finished(&solved.report) && *inputs == *solved.inputs => {
                if status.phase.get_untracked() != Phase::Done {
                    self.solve.adopt(solved.report.clone());
                }
                self.solved.set(Some(Solved { inputs, ..solved }))
            }
            (inputs, solved) => {
                status.cancel();
                if let Some(inputs) = inputs.clone().filter(|_| self.is_just_opened.get_value()) {
                    self.is_just_opened.set_value(false);
                    wasm_bindgen_futures::spawn_local(self.restore_result(inputs));
                }
                if inputs.is_some() && self.is_quick.get_untracked() && self.link_error.read_untracked().is_none() {
                    self.is_waiting_to_solve.set(true);
                    self.solve_timer.after(if solved.is_some() { 200 } else { 0 }, move || self.solve_once_checked());
                }
            }
        }
    }

    /// Takes over from the first solve of a scenario, if a slow result for these very inputs was kept.
    async fn restore_result(&'static self, inputs: Shared<Plant>) {
        let Some(report) = results::find_result(&self.library.open_id.get_untracked(), &inputs).await else { return };
        if self.solved.read_untracked().is_none() && untrack(|| self.plant()).map(Shared).as_ref() == Some(&inputs) {
            self.solve_timer.cancel();
            self.is_waiting_to_solve.set(false);
            self.is_quick.set(false);
            self.solve.adopt(report.clone());
            self.solved.set(Some(Solved { report, inputs }));
        }
    }

    /// The value of `<body data-state>`.
    fn page_state(&'static self) -> &'static str {
        match self.solve.status.phase.get() {
            _ if self.link_error.read().is_some() || self.document.problems().is_some() => "error",
            _ if self.is_solving() => "solving",
            Phase::Failed(_) => "error",
            Phase::Done if !self.is_stale() => "solved",
            _ => "stopped",
        }
    }
}
