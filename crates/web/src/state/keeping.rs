//! What survives a reload beside a scenario: its baseline, and a result that was slow to find.
//!
//! A baseline is kept as its draft, which every release can read. A result is only for the build that found it.

use super::{Shared, State, shelf};
use hedgeplan_core::{Plant, Report};
use hedgeplan_editor::draft::Draft;
use hedgeplan_editor::stored;
use hedgeplan_worker::{next_task, pack_for_this_build, unpack_if_this_build};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

/// Each is followed by the scenario's id.
const RESULT: &str = "result.";
const BASELINE: &str = "baseline.";
const BASELINE_RESULT: &str = "baseline-result.";
/// An example or a link gets a new id at each visit until it is edited, so all such share this one.
const UNSAVED: &str = "unsaved";

#[derive(Clone, PartialEq)]
pub struct Baseline {
    pub draft: Shared<Draft>,
    /// `None` until it is solved again, if its result was not kept.
    pub report: Option<Shared<Report>>,
}

/// Its first part is the report without its results, and each of those is a part. `None` unless `is_wanted`.
async fn report_under(key: &str, is_wanted: impl Fn(&Plant) -> bool) -> Option<Shared<Report>> {
    let parts = shelf::get(key).await?;
    next_task().await;
    let mut report = unpack_if_this_build::<Report>(&parts.first()?.to_vec()).filter(|own| is_wanted(&own.plant))?;
    for part in &parts[1..] {
        next_task().await;
        report.results.push(unpack_if_this_build(&part.to_vec())?);
    }
    next_task().await;
    (!report.results.is_empty()).then(|| Shared::new(report))
}

async fn keep_report(key: String, report: Shared<Report>) {
    next_task().await;
    let mut head = Report::clone(&report);
    let results = std::mem::take(&mut head.results);
    next_task().await;
    let mut parts = vec![pack_for_this_build(&head)[..].into()];
    for result in results {
        next_task().await;
        parts.push(pack_for_this_build(&result)[..].into());
    }
    shelf::put(key, Some(parts));
}

impl State {
    fn key(&'static self, prefix: &str) -> String {
        format!("{prefix}{}", self.library.open_id.get_untracked())
    }

    fn is_saved(&'static self) -> bool {
        let id = self.library.open_id.get_untracked();
        untrack(|| self.library.list()).iter().any(|(own, _)| *own == id)
    }

    pub(super) fn keep_result(&'static self, report: Shared<Report>) {
        spawn_local(keep_report(if self.is_saved() { self.key(RESULT) } else { format!("{RESULT}{UNSAVED}") }, report));
    }

    pub(super) async fn kept_result(&'static self, plant: &Plant) -> Option<Shared<Report>> {
        for key in [self.key(RESULT), format!("{RESULT}{UNSAVED}")] {
            if let Some(report) = report_under(&key, |own| own == plant).await {
                return Some(report);
            }
        }
        None
    }

    /// The results must be [settled](Self::is_settled). The scenario is saved, so that it has an id to be found by.
    pub fn pin_baseline(&'static self) {
        let (draft, Some(report)) = (self.document.draft.get_untracked(), untrack(|| self.report())) else { return };
        if !self.is_saved() {
            self.save();
        }
        // The last baseline's result must never be found beside this one's draft.
        shelf::put(self.key(BASELINE_RESULT), None);
        shelf::put(self.key(BASELINE), Some(vec![stored::write(&draft).as_bytes().into()]));
        spawn_local(keep_report(self.key(BASELINE_RESULT), report.clone()));
        self.baseline.set(Some(Baseline { draft, report: Some(report) }));
    }

    pub fn unpin_baseline(&'static self) {
        [BASELINE, BASELINE_RESULT].into_iter().for_each(|prefix| shelf::put(self.key(prefix), None));
        self.baseline.set(None);
    }

    pub(super) fn restore_baseline(&'static self) {
        let (key, result_key) = (self.key(BASELINE), self.key(BASELINE_RESULT));
        spawn_local(async move {
            let Some(draft) =
                shelf::get(&key).await.and_then(|parts| stored::read(str::from_utf8(&parts.first()?.to_vec()).ok()?))
            else {
                return;
            };
            let report = report_under(&result_key, |_| true).await;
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
