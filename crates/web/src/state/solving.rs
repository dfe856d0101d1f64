//! Keeping the main comparison up to date with the inputs, as a state machine.
//!
//! | From | On | To |
//! | --- | --- | --- |
//! | any stage | opening a scenario | `Opened` |
//! | any stage | new valid inputs, in `Automatic` mode | `Debouncing` |
//! | `Debouncing` | a pause in the edits | `Started`, or `AwaitingCheck` if the draft is not yet checked |
//! | `AwaitingCheck` | a return to the draft that was checked, as by Undo | `Started` |
//! | any stage | Solve, with valid inputs | `Started` |
//! | any but `Opened` | Stop, a result that was known already, or inputs that start no solve | `Idle` |

use super::document::Document;
use super::running::{Phase, Running};
use crate::browser::Debounce;
use crate::shared::Shared;
use crate::storage::{Library, results};
use hedgeplan_core::{Comparison, Method, Plant, Report};
use hedgeplan_editor::draft::Draft;
use hedgeplan_report::reliability::is_finished;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

/// Edits re-solve by themselves as long as a solve takes no longer than this.
const QUICK_SECONDS: f64 = 2.5;
/// Longer than the time between two keystrokes, so that a figure is not solved digit by digit.
const EDIT_PAUSE_MS: u64 = 200;

#[derive(Clone, PartialEq)]
enum Stage {
    /// The scenario has had no valid inputs yet. For the first, a result may have been kept.
    Opened,
    /// No solve is due.
    Idle,
    /// A solve is due once the edits pause.
    Debouncing,
    /// A solve of these inputs is due, but the draft has been edited since. Starting it now would check all of the draft
    /// at once, under the planner's hands.
    AwaitingCheck(Shared<Plant>),
    /// A solve of these inputs was started. The run's [`Phase`] says how it goes, or how it ended.
    Started(Shared<Plant>),
}

/// Whether new inputs are solved unasked.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Automatic,
    OnRequest,
}

#[derive(Clone)]
struct Solved {
    report: Shared<Report>,
    /// The checked inputs that the report stands for.
    inputs: Shared<Plant>,
}

pub struct Solving {
    pub run: Running<Report>,
    solved: RwSignal<Option<Solved>>,
    stage: RwSignal<Stage>,
    mode: RwSignal<Mode>,
    /// Runs only while [`Stage::Debouncing`].
    timer: Debounce,
    document: &'static Document,
    library: &'static Library,
    /// While this is set, the open scenario is not the one that was asked for, and is not solved unasked.
    link_error: RwSignal<Option<String>>,
}

impl Solving {
    pub(super) fn new(
        document: &'static Document,
        library: &'static Library,
        link_error: RwSignal<Option<String>>,
    ) -> Self {
        Self {
            run: Running::new("solve"),
            solved: RwSignal::new(None),
            stage: RwSignal::new(Stage::Idle),
            mode: RwSignal::new(Mode::Automatic),
            timer: Debounce::new(),
            document,
            library,
            link_error,
        }
    }

    pub fn report(&'static self) -> Option<Shared<Report>> {
        self.solved.with(|solved| solved.as_ref().map(|solved| solved.report.clone()))
    }

    /// Whether the report on show was made from other inputs than those in the cells.
    pub fn is_stale(&'static self) -> bool {
        let is_current = |solved: &Solved| self.document.is_checked() && self.inputs().as_ref() == Some(&solved.inputs);
        self.solved.with(|solved| solved.as_ref().is_some_and(|solved| !is_current(solved)))
    }

    /// Whether the report on show is finished, and of the inputs as they stand.
    pub fn is_settled(&'static self) -> bool {
        !self.is_stale() && self.report().is_some_and(|report| is_finished(&report))
    }

    /// Whether a solve is running, is due, or will follow the check that is under way.
    pub fn is_busy(&'static self) -> bool {
        self.run.status.is_running()
            || matches!(self.stage.get(), Stage::Debouncing | Stage::AwaitingCheck(_))
            || (!self.document.is_checked() && self.is_automatic())
    }

    /// Whether solves are quick enough to repeat on every edit.
    pub fn is_automatic(&'static self) -> bool {
        self.mode.get() == Mode::Automatic
    }

    /// An edit that asks for a new plan, however slow the last one was.
    pub fn edit_and_solve(&'static self, change: impl FnOnce(&mut Draft)) {
        let before = self.document.draft.get_untracked();
        self.document.edit(change);
        if self.document.draft.get_untracked() != before {
            if untrack(|| self.run.status.is_running()) {
                self.run.status.cancel();
            }
            self.mode.set(Mode::Automatic);
        }
    }

    pub fn solve_now(&'static self) {
        self.link_error.maybe_update(|error| error.take().is_some());
        self.document.check_now();
        let Some(inputs) = untrack(|| self.inputs()) else { return self.rest() };
        self.enter(Stage::Started(inputs.clone()));
        let comparison = Comparison::new(inputs.0.clone(), &Method::defaults_for(&inputs));
        self.run.start_until_first_answer(comparison, move |report| self.on_run_ended(inputs, report));
    }

    pub fn stop(&'static self) {
        // Otherwise the check that is under way would start a solve after all.
        if !untrack(|| self.document.is_checked()) {
            self.mode.set(Mode::OnRequest);
        }
        self.rest();
        self.run.status.stop();
    }

    /// For another scenario.
    pub(super) fn reset(&'static self) {
        self.run.status.cancel();
        self.solved.set(None);
        self.mode.set(Mode::Automatic);
        self.enter(Stage::Opened);
    }

    pub(super) fn follow_the_document(&'static self) {
        // This follows the findings alone, and so runs after whatever follows the edit itself, such as clearing `link_error`.
        let inputs = Memo::new(move |_| self.inputs());
        Effect::watch(move || inputs.get(), move |inputs, _, _| self.on_new_inputs(inputs.clone()), true);
        Effect::new(move || {
            if self.document.is_checked() {
                untrack(|| self.on_checked());
            }
        });
    }

    /// The plant of the last check, if that found no problem.
    fn inputs(&'static self) -> Option<Shared<Plant>> {
        self.document.checked().map(|checked| Shared(checked.plant))
    }

    fn enter(&'static self, stage: Stage) {
        self.timer.cancel();
        if stage == Stage::Debouncing {
            // Nobody is typing before the first plan.
            let pause = if self.solved.read_untracked().is_some() { EDIT_PAUSE_MS } else { 0 };
            self.timer.after(pause, move || self.on_pause());
        }
        self.stage.set(stage);
    }

    /// Calls off any solve that is due.
    fn rest(&'static self) {
        if self.stage.get_untracked() != Stage::Opened {
            self.enter(Stage::Idle);
        }
    }

    fn on_new_inputs(&'static self, inputs: Option<Shared<Plant>>) {
        let stage = self.stage.get_untracked();
        let status = self.run.status;
        if untrack(|| status.is_running()) {
            if inputs.clone().is_some_and(|inputs| stage == Stage::Started(inputs)) {
                return;
            }
            if status.elapsed() > QUICK_SECONDS {
                self.mode.set(Mode::OnRequest);
            }
        }
        let Some(inputs) = inputs else {
            status.cancel();
            return self.rest();
        };
        // "10" became "10.0", or an edit was undone: the answer stands.
        let stands = |solved: &Solved| is_finished(&solved.report) && *solved.inputs == *inputs;
        if let Some(solved) = self.solved.get_untracked().filter(stands) {
            return self.adopt(Solved { inputs, ..solved });
        }
        status.cancel();
        if stage == Stage::Opened {
            spawn_local(self.look_for_kept_result(inputs));
        }
        let is_due = untrack(|| self.is_automatic()) && self.link_error.read_untracked().is_none();
        self.enter(if is_due { Stage::Debouncing } else { Stage::Idle });
    }

    fn on_pause(&'static self) {
        match untrack(|| self.inputs().filter(|_| !self.document.is_checked())) {
            Some(inputs) => self.enter(Stage::AwaitingCheck(inputs)),
            None => self.solve_now(),
        }
    }

    /// A check that finds other inputs is left to [`on_new_inputs`](Self::on_new_inputs).
    fn on_checked(&'static self) {
        if self.inputs().is_some_and(|inputs| self.stage.get() == Stage::AwaitingCheck(inputs)) {
            self.solve_now();
        }
    }

    fn on_run_ended(&'static self, inputs: Shared<Plant>, report: Option<Shared<Report>>) {
        let was_quick = self.run.status.elapsed() < QUICK_SECONDS;
        self.mode.set(if was_quick { Mode::Automatic } else { Mode::OnRequest });
        let Some(report) = report else { return };
        if !was_quick && is_finished(&report) {
            results::keep_result(self.library.saved_id().as_deref(), report.clone());
        }
        self.solved.set(Some(Solved { report, inputs }));
    }

    /// Takes over from the first solve of a scenario, if a slow result for these very inputs was kept.
    async fn look_for_kept_result(&'static self, inputs: Shared<Plant>) {
        let Some(report) = results::find_result(&self.library.open_id.get_untracked(), &inputs).await else { return };
        if self.solved.read_untracked().is_none() && untrack(|| self.inputs()).as_ref() == Some(&inputs) {
            self.mode.set(Mode::OnRequest);
            self.adopt(Solved { report, inputs });
        }
    }

    /// Shows a result that was known already, in place of any solve.
    fn adopt(&'static self, solved: Solved) {
        self.enter(Stage::Idle);
        // A run that is done may still be adding the optimality gap to this very report.
        if self.run.status.phase.get_untracked() != Phase::Done {
            self.run.adopt(solved.report.clone());
        }
        self.solved.set(Some(solved));
    }
}
