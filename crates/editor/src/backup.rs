//! One file that holds every scenario kept in a browser, half-typed cells included.

use crate::draft::Draft;
use serde::{Deserialize, Serialize};

const VERSION: u32 = 1;
const MARK: &str = "\"hedgeplan_backup\"";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Kept {
    /// Milliseconds since 1970.
    pub saved_at: f64,
    pub draft: Draft,
}

#[derive(Serialize, Deserialize)]
struct Backup<Scenarios> {
    hedgeplan_backup: u32,
    scenarios: Scenarios,
}

pub fn write(scenarios: &[Kept]) -> String {
    serde_json::to_string(&Backup { hedgeplan_backup: VERSION, scenarios }).expect("a draft is plain text")
}

/// Judged by its first field, so that a damaged backup is still known for one.
pub fn is_backup(text: &str) -> bool {
    text.trim_start().strip_prefix('{').is_some_and(|fields| fields.trim_start().starts_with(MARK))
}

pub fn read(text: &str) -> Result<Vec<Kept>, String> {
    let backup: Backup<Vec<serde_json::Value>> =
        serde_json::from_str(text).map_err(|error| format!("The backup is cut short or damaged ({error})."))?;
    if backup.hedgeplan_backup != VERSION {
        return Err("The backup is from a newer Hedgeplan. Reload the page and try again.".into());
    }
    let kept = |(scenario, number): (serde_json::Value, usize)| {
        let kept = serde_json::from_value(scenario).ok().filter(|kept: &Kept| kept.draft.is_well_formed());
        kept.ok_or_else(|| format!("Scenario {number} in the backup is damaged."))
    };
    backup.scenarios.into_iter().zip(1..).map(kept).collect()
}
