//! The scenario being edited, with its undo history and what checking it found.

use crate::browser::Debounce;
use crate::chores::is_large;
use crate::shared::Shared;
use crate::storage::risk;
use hedgeplan_core::scenario::Owner;
use hedgeplan_editor::draft::{Checked, Checking, Draft, Problems, Spot};
use hedgeplan_worker::{next_task, now};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

type Findings = Result<Checked, Shared<Problems>>;

const UNDO_STEPS: usize = 200;
/// A large plant is checked once typing has paused for this long,
const TYPING_PAUSE_MS: u64 = 250;
/// in slices that leave the page time to draw.
const SLICE_SECONDS: f64 = 0.008;

pub struct Document {
    pub draft: RwSignal<Shared<Draft>>,
    /// Of the draft it is stored with, which lags the current one briefly on large plants.
    findings: RwSignal<Option<(Shared<Draft>, Findings)>>,
    past: RwSignal<Vec<Shared<Draft>>>,
    future: RwSignal<Vec<Shared<Draft>>>,
    /// The cell being typed in: its keystrokes make one undo step.
    typing_in: StoredValue<Option<Spot>>,
    /// Fires for every change by the user, and not for opening a scenario.
    pub edited: Trigger,
    check_timer: Debounce,
}

impl Document {
    pub(super) fn new() -> Self {
        Self {
            draft: RwSignal::new(Shared::new(Draft::empty("", vec!["1".into()]))),
            findings: RwSignal::new(None),
            past: RwSignal::default(),
            future: RwSignal::default(),
            typing_in: StoredValue::new(None),
            edited: Trigger::new(),
            check_timer: Debounce::new(),
        }
    }

    pub(super) fn load(&'static self, draft: Shared<Draft>) {
        self.past.set(Vec::new());
        self.future.set(Vec::new());
        self.finish_typing();
        self.draft.set(draft);
        self.check_afresh();
    }

    /// For a draft that has nothing to do with the one before, whose findings must not stand in for its own meanwhile.
    pub(super) fn check_afresh(&'static self) {
        if is_large(&self.draft.get_untracked()) {
            self.findings.set(None);
            spawn_local(self.check_in_slices());
        } else {
            self.check_now();
        }
    }

    pub fn name(&'static self) -> String {
        self.draft.with(|draft| {
            Some(draft.name(Owner::Scenario).trim()).filter(|name| !name.is_empty()).unwrap_or("Untitled").to_owned()
        })
    }

    pub fn checked(&'static self) -> Option<Checked> {
        self.findings.with(|findings| findings.as_ref()?.1.clone().ok())
    }

    pub fn problems(&'static self) -> Option<Shared<Problems>> {
        self.findings.with(|findings| findings.as_ref()?.1.clone().err())
    }

    /// Whether [`checked`](Self::checked) describes the draft as it stands.
    pub fn is_checked(&'static self) -> bool {
        self.findings
            .with(|findings| findings.as_ref().is_some_and(|(draft, _)| self.draft.with(|current| current == draft)))
    }

    pub fn check_now(&'static self) {
        self.check_timer.cancel();
        if !untrack(|| self.is_checked()) {
            let draft = self.draft.get_untracked();
            let findings = draft.check().map_err(Shared::new);
            self.findings.set(Some((draft, findings)));
        }
    }

    /// As [`check_now`](Self::check_now), without holding the page up. It gives up if the draft changes meanwhile,
    /// since that change sets off a check of its own.
    pub async fn check_in_slices(&'static self) {
        self.check_timer.cancel();
        let draft = self.draft.get_untracked();
        let is_needed = || self.draft.get_untracked() == draft && !untrack(|| self.is_checked());
        let still_needed_after_a_pause = async || {
            next_task().await;
            is_needed()
        };
        if !is_needed() || !still_needed_after_a_pause().await {
            return;
        }
        let (mut checking, mut has_more) = (Checking::new(&draft), true);
        while has_more {
            let deadline = now() + SLICE_SECONDS;
            while has_more && now() < deadline {
                has_more = checking.read_product();
            }
            if !still_needed_after_a_pause().await {
                return;
            }
        }
        let findings = checking.finish().map_err(Shared::new);
        // Much of the page is drawn again for new findings.
        if still_needed_after_a_pause().await {
            self.findings.set(Some((draft.clone(), findings)));
        }
    }

    fn show(&'static self, draft: Shared<Draft>) {
        let is_large = is_large(&draft);
        risk::note_edit();
        self.draft.set(draft);
        self.edited.notify();
        if is_large {
            self.check_timer.after(TYPING_PAUSE_MS, move || spawn_local(self.check_in_slices()));
        } else {
            self.check_now();
        }
    }

    /// One undo step, unless nothing changes.
    pub fn edit<T>(&'static self, change: impl FnOnce(&mut Draft) -> T) -> T {
        self.finish_typing();
        self.change(true, change)
    }

    pub fn type_in(&'static self, spot: Spot, change: impl FnOnce(&mut Draft)) {
        let before = self.draft.get_untracked();
        self.change(self.typing_in.get_value() != Some(spot), change);
        if self.draft.get_untracked() != before {
            self.typing_in.set_value(Some(spot));
        }
    }

    pub fn finish_typing(&'static self) {
        self.typing_in.set_value(None);
    }

    fn change<T>(&'static self, is_new_step: bool, change: impl FnOnce(&mut Draft) -> T) -> T {
        let before = self.draft.get_untracked();
        let mut after = Draft::clone(&before);
        let result = change(&mut after);
        if after != *before {
            if is_new_step {
                self.past.update(|past| {
                    past.drain(..past.len().saturating_sub(UNDO_STEPS - 1));
                    past.push(before);
                });
            }
            self.future.set(Vec::new());
            self.show(Shared::new(after));
        }
        result
    }

    pub fn can_undo(&'static self) -> bool {
        !self.past.read().is_empty()
    }

    pub fn can_redo(&'static self) -> bool {
        !self.future.read().is_empty()
    }

    pub fn undo(&'static self) {
        self.travel(self.past, self.future);
    }

    pub fn redo(&'static self) {
        self.travel(self.future, self.past);
    }

    fn travel(&'static self, from: RwSignal<Vec<Shared<Draft>>>, to: RwSignal<Vec<Shared<Draft>>>) {
        if let Some(draft) = from.try_update(Vec::pop).flatten() {
            to.update(|to| to.push(self.draft.get_untracked()));
            self.finish_typing();
            self.show(draft);
        }
    }
}
