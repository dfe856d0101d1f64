//! What survives a reload beside a scenario: its baseline, and a result that was slow to find.
//!
//! A baseline is kept as its draft, which every release can read. A result is only for the build that found it.

use super::{Shared, State, shelf};
use crate::browser;
use hedgeplan_core::{Plant, Report};
use hedgeplan_editor::draft::Draft;
use hedgeplan_editor::stored;
use hedgeplan_worker::{pack_for_this_build, unpack_if_this_build};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

/// Each is followed by the scenario's id.
const RESULT: &str = "result.";
const BASELINE: &str = "baseline.";
const BASELINE_RESULT: &str = "baseline-result.";
/// An example or a link gets a new id at each visit until it is edited, so all such share this one.
const UNSAVED: &str = "unsaved";
/// A result is packed once the page has drawn it.
const PACKING_DELAY_MILLISECONDS: u64 = 400;

#[derive(Clone, PartialEq)]
pub struct Baseline {
    pub draft: Shared<Draft>,
    /// `None` until it is solved again, if its result was not kept.
    pub report: Option<Shared<Report>>,
}

async fn report_under(key: &str) -> Option<Shared<Report>> {
    unpack_if_this_build(&shelf::get(key).await?).map(Shared::new)
}

fn keep_report(key: String, report: Shared<Report>) {
    browser::later(PACKING_DELAY_MILLISECONDS, move || shelf::put(key, Some(pack_for_this_build(&*report))));
}

impl State {
    fn key(&'static self, prefix: &str) -> String {
        format!("{prefix}{}", self.library.open_id.get_untracked())
    }

    pub(super) fn keep_result(&'static self, report: Shared<Report>) {
        let id = self.library.open_id.get_untracked();
        let is_saved = untrack(|| self.library.list()).iter().any(|(own, _)| *own == id);
        keep_report(format!("{RESULT}{}", if is_saved { &id } else { UNSAVED }), report);
    }

    pub(super) async fn kept_result(&'static self, plant: &Plant) -> Option<Shared<Report>> {
        for key in [self.key(RESULT), format!("{RESULT}{UNSAVED}")] {
            if let Some(report) = report_under(&key).await.filter(|report| *report.plant == *plant) {
                return Some(report);
            }
        }
        None
    }

    /// The results must be [settled](Self::is_settled). The scenario is saved, so that it has an id to be found by.
    pub fn pin_baseline(&'static self) {
        let (draft, Some(report)) = (self.document.draft.get_untracked(), untrack(|| self.report())) else { return };
        self.save();
        shelf::put(self.key(BASELINE), Some(stored::write(&draft).into_bytes()));
        shelf::put(self.key(BASELINE_RESULT), Some(pack_for_this_build(&*report)));
        self.baseline.set(Some(Baseline { draft, report: Some(report) }));
    }

    pub fn unpin_baseline(&'static self) {
        [BASELINE, BASELINE_RESULT].into_iter().for_each(|prefix| shelf::put(self.key(prefix), None));
        self.baseline.set(None);
    }

    pub(super) fn restore_baseline(&'static self) {
        let (key, result_key) = (self.key(BASELINE), self.key(BASELINE_RESULT));
        spawn_local(async move {
            let Some(draft) = shelf::get(&key).await.and_then(|bytes| stored::read(str::from_utf8(&bytes).ok()?))
            else {
                return;
            };
            let report = report_under(&result_key).await;
            if key == self.key(BASELINE) && self.baseline.read_untracked().is_none() {
                self.baseline.set(Some(Baseline { draft: Shared::new(draft), report }));
            }
        });
    }

    /// With all that is kept beside it.
    pub fn delete_scenario(&'static self, id: &str) {
        self.library.delete(id);
        let keys = [(RESULT, id), (RESULT, UNSAVED), (BASELINE, id), (BASELINE_RESULT, id)];
        keys.into_iter().for_each(|(prefix, id)| shelf::put(format!("{prefix}{id}"), None));
    }
}
