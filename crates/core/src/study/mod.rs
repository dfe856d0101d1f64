//! Studies: lists of independent cases, and the table that their outcomes fold into.

mod case;
mod catalogue;
mod claims;
mod paper;
mod tour;

pub(crate) use case::Case;
pub use case::{Horizon, Outcome, Summary};
pub use catalogue::{CAPACITY_FACTORS, RATIOS, SAMPLE_SIZES};
pub use claims::{Findings, test_claims};
pub use paper::{PaperCase, Trend, five_by_five, table_one};
pub use tour::{Frame, Tour, TourRecording};

use crate::math::Estimate;
use crate::task::{Job, Output, Task, Work, Yield};
use std::ops::Range;

/// A task whose answer is a table. Rows appear as their cases finish, always in the same order.
pub struct Study {
    cases: Vec<(Case, Vec<Label>)>,
    outcomes: Vec<Option<Outcome>>,
}

/// Where one contender of a case goes in the table.
#[derive(Clone)]
struct Label {
    group: String,
    x: f64,
    /// The contender that this one is compared with.
    baseline: usize,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// The case or forecast error that the row belongs to; empty in a study of a single curve.
    pub group: String,
    /// The ratio, sample size or capacity factor.
    pub x: f64,
    pub summary: Summary,
    /// Over the baseline that the study names, on the same demand.
    pub gain: Estimate,
}

impl Study {
    fn new(cases: Vec<(Case, Vec<Label>)>) -> Self {
        Self { cases, outcomes: Vec::new() }
    }
}

impl Task for Study {
    type Answer = Vec<Row>;

    fn next_jobs(&mut self) -> Vec<Job> {
        if !self.outcomes.is_empty() {
            return Vec::new();
        }
        self.outcomes = vec![None; self.cases.len()];
        self.cases.iter().map(|(case, _)| Job(Work::Case(Box::new(case.clone())))).collect()
    }

    fn accept(&mut self, index: usize, output: Output) {
        if let Yield::Outcome(outcome) = output.0 {
            self.outcomes[index] = outcome;
        }
    }

    fn answer(&self) -> Option<Vec<Row>> {
        let mut rows = Vec::new();
        for ((_, labels), outcome) in self.cases.iter().zip(&self.outcomes) {
            let Some(outcome) = outcome else { continue };
            for (k, (label, summary)) in labels.iter().zip(&outcome.summaries).enumerate() {
                let gain = outcome.differences[k][label.baseline];
                rows.push(Row { group: label.group.clone(), x: label.x, summary: summary.clone(), gain });
            }
        }
        Some(rows)
    }

    fn stop(&mut self) {}

    fn stage(&self) -> (&'static str, Range<f64>) {
        ("Running the study", 0.0..1.0)
    }
}
