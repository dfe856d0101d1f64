//! What survives a reload beside a scenario: its baseline, and a result that was slow to find.
//!
//! A baseline is kept as its draft, which every release can read. A result is only for the build that found it.

use super::shelf;
use crate::shared::Shared;
use hedgeplan_core::{Plant, Report};
use hedgeplan_editor::draft::Draft;
use hedgeplan_editor::stored;
use hedgeplan_worker::{next_task, pack_for_this_build, unpack_if_this_build};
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

fn key(prefix: &str, id: &str) -> String {
    format!("{prefix}{id}")
}

/// Its first part is the report without its results, and each of those is a part. `None` unless `is_wanted`.
async fn report_under(key: &str, is_wanted: impl Fn(&Plant) -> bool) -> Option<Shared<Report>> {
    let parts = shelf::get(key).await?;
    next_task().await;
    let mut report = unpack_if_this_build::<Report>(&parts.first()?.to_vec()).filter(|head| is_wanted(&head.plant))?;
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

/// `saved_id` is `None` for a scenario that is not in the library.
pub fn keep_result(saved_id: Option<&str>, report: Shared<Report>) {
    spawn_local(keep_report(key(RESULT, saved_id.unwrap_or(UNSAVED)), report));
}

/// The result that was kept for this very plant.
pub async fn find_result(id: &str, plant: &Plant) -> Option<Shared<Report>> {
    for id in [id, UNSAVED] {
        if let Some(report) = report_under(&key(RESULT, id), |kept| kept == plant).await {
            return Some(report);
        }
    }
    None
}

pub fn keep_baseline(id: &str, draft: &Draft, report: Shared<Report>) {
    // The last baseline's result must never be found beside this one's draft.
    shelf::put(key(BASELINE_RESULT, id), None);
    shelf::put(key(BASELINE, id), Some(vec![stored::write(draft).as_bytes().into()]));
    spawn_local(keep_report(key(BASELINE_RESULT, id), report));
}

pub async fn find_baseline(id: &str) -> Option<Baseline> {
    let parts = shelf::get(&key(BASELINE, id)).await?;
    let draft = stored::read(str::from_utf8(&parts.first()?.to_vec()).ok()?)?;
    let report = report_under(&key(BASELINE_RESULT, id), |_| true).await;
    Some(Baseline { draft: Shared::new(draft), report })
}

pub fn delete_baseline(id: &str) {
    shelf::put(key(BASELINE, id), None);
    shelf::put(key(BASELINE_RESULT, id), None);
}

/// All that is kept for a scenario, which may date from before it was first saved.
pub(super) fn delete(id: &str) {
    shelf::put(key(RESULT, id), None);
    shelf::put(key(RESULT, UNSAVED), None);
    delete_baseline(id);
}
