//! The last edits of a stored draft, which are short enough to write while the page is closing.
//!
//! A revision that was being stored at that moment may or may not have arrived. So a journal is a chain of steps, from
//! the last revision known to be stored, and is replayed from whichever is found there.

use crate::draft::{Draft, Edits};
use crate::stored::Summary;
use serde::{Deserialize, Serialize};

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Journal {
    version: u32,
    /// Of the draft that the last step leads to.
    summary: Summary,
    steps: Vec<Step>,
}

#[derive(Serialize, Deserialize)]
struct Step {
    /// The revision that the edits were made to.
    from: String,
    edits: Edits,
}

/// From the first of these revisions to the last. `None` if it would take much over `most_bytes`.
pub fn write(revisions: &[(&Summary, &Draft)], most_bytes: usize) -> Option<String> {
    let step = |pair: &[(&Summary, &Draft)]| {
        Some(Step { from: pair[0].0.revision.clone(), edits: Edits::between(pair[0].1, pair[1].1, most_bytes)? })
    };
    let steps = revisions.windows(2).map(step).collect::<Option<_>>()?;
    serde_json::to_string(&Journal { version: VERSION, summary: revisions.last()?.0.clone(), steps }).ok()
}

/// `None` if the text is damaged, or from a newer release.
pub fn read(text: &str) -> Option<Journal> {
    serde_json::from_str(text).ok().filter(|journal: &Journal| journal.version == VERSION)
}

impl Journal {
    /// All that it passes through, the last included.
    pub fn revisions(&self) -> Vec<String> {
        self.steps.iter().map(|step| &step.from).chain([&self.summary.revision]).cloned().collect()
    }

    /// Where it leads from a stored draft. `None` if it has no step from that revision.
    pub fn replay(self, revision: &str, stored: &Draft) -> Option<(Summary, Draft)> {
        let mut steps = self.steps.into_iter().skip_while(|step| step.from != revision);
        let first = steps.next()?.edits.apply(stored)?;
        Some((self.summary, steps.try_fold(first, |draft, step| step.edits.apply(&draft))?))
    }
}
