//! What survives a reload beside a scenario: its baseline, and a result that was slow to find.
//!
//! A baseline is kept as its draft, which every release can read. A result is only for the build that found it.

use super::packing;
use super::shelf::{self, Parts, Refusal, Transaction};
use crate::shared::Shared;
use hedgeplan_core::{Plant, Report};
use hedgeplan_editor::draft::Draft;
use hedgeplan_worker::{next_task, pack_for_this_build, unpack_if_this_build};
use std::cell::RefCell;
use std::collections::HashMap;
use wasm_bindgen_futures::spawn_local;

/// Each is followed by the scenario's id.
const RESULT: &str = "result.";
const BASELINE: &str = "baseline.";
const BASELINE_RESULT: &str = "baseline-result.";
const PREFIXES: [&str; 3] = [RESULT, BASELINE, BASELINE_RESULT];
/// An example or a link gets a new id at each visit until it is edited, so all such share this one.
const UNSAVED: &str = "unsaved";

thread_local! {
    /// By id. Packing a baseline takes many tasks, and it must not be written if it was unpinned or replaced meanwhile.
    static BASELINE_CHANGES: RefCell<HashMap<String, u32>> = RefCell::default();
}

/// Returns how many there have been, with this one.
fn count_baseline_change(id: &str) -> u32 {
    BASELINE_CHANGES
        .with_borrow_mut(|changes| *changes.entry(id.to_owned()).and_modify(|count| *count += 1).or_insert(1))
}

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

async fn report_parts(report: Shared<Report>) -> Parts {
    next_task().await;
    let mut head = Report::clone(&report);
    let results = std::mem::take(&mut head.results);
    next_task().await;
    let mut parts = vec![pack_for_this_build(&head)[..].into()];
    for result in results {
        next_task().await;
        parts.push(pack_for_this_build(&result)[..].into());
    }
    parts
}

/// `saved_id` is `None` for a scenario that is not in the library.
pub fn keep_result(saved_id: Option<&str>, report: Shared<Report>) {
    let key = key(RESULT, saved_id.unwrap_or(UNSAVED));
    spawn_local(async { shelf::put_unwatched(vec![(key, Some(report_parts(report).await))]) });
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

pub fn keep_baseline(id: &str, baseline: Baseline) {
    let id = id.to_owned();
    let turn = count_baseline_change(&id);
    spawn_local(async move {
        let is_latest = || BASELINE_CHANGES.with_borrow(|changes| changes.get(&id) == Some(&turn));
        let draft = packing::to_parts(&baseline.draft).await;
        if is_latest() {
            // The last baseline's result must never be found beside this one's draft.
            shelf::put_unwatched(vec![(key(BASELINE, &id), Some(draft)), (key(BASELINE_RESULT, &id), None)]);
        }
        let Some(report) = baseline.report else { return };
        let result = report_parts(report).await;
        if is_latest() {
            shelf::put_unwatched(vec![(key(BASELINE_RESULT, &id), Some(result))]);
        }
    });
}

pub async fn find_baseline(id: &str) -> Option<Baseline> {
    let draft = packing::from_parts(&shelf::get(&key(BASELINE, id)).await?).await?;
    let report = report_under(&key(BASELINE_RESULT, id), |_| true).await;
    Some(Baseline { draft, report })
}

pub fn delete_baseline(id: &str) {
    count_baseline_change(id);
    shelf::put_unwatched(vec![(key(BASELINE, id), None), (key(BASELINE_RESULT, id), None)]);
}

/// Gives a copy its original's baseline, unless it has one. Its tab may be gone, or have opened something else.
pub(super) async fn inherit_baseline(id: &str, original: &str) -> Result<(), Refusal> {
    let transaction = Transaction::to_write().await?;
    let mut values = Vec::new();
    if transaction.get(&key(BASELINE, id)).await?.is_none() {
        for prefix in [BASELINE, BASELINE_RESULT] {
            values.push((key(prefix, id), transaction.get(&key(prefix, original)).await?));
        }
    }
    transaction.commit(values).await
}

/// Of all that is kept for a scenario, which may date from before it was first saved.
pub(super) fn keys_of(id: &str) -> impl Iterator<Item = String> {
    PREFIXES.map(|prefix| key(prefix, id)).into_iter().chain([key(RESULT, UNSAVED)])
}

/// The id of the scenario that a key is for, if it is the key of a baseline or a result.
pub(super) fn owner_of(key: &str) -> Option<&str> {
    PREFIXES.iter().find_map(|prefix| key.strip_prefix(prefix)).filter(|id| *id != UNSAVED)
}
