//! A list of independent cases, and the table that their outcomes fold into.

use super::case::Case;
use super::outcome::{Outcome, Summary};
use crate::math::Estimate;

/// A [`Task`](crate::Task) whose answer is a table. Rows appear as their cases finish, always in the same order.
///
/// A case that makes no sense, such as a ratio of 0 or a machine that the plant lacks, has no rows.
pub struct Study {
    cases: Vec<LabelledCase>,
    /// Empty until the study has begun.
    outcomes: Vec<Option<Outcome>>,
}

pub(super) struct LabelledCase {
    pub case: Case,
    /// By contender. One without a label is only a baseline, and has no row.
    pub labels: Vec<Label>,
}

/// Where one contender of a case goes in the table.
#[derive(Clone)]
pub(super) struct Label {
    pub group: String,
    pub x: f64,
    /// The contender that this one is compared with.
    pub baseline: usize,
}

/// One method in one case of a [`Study`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// The case, forecast error or eased rule that the row belongs to; empty in a study of a single curve.
    pub group: String,
    /// The ratio, sample size or capacity factor.
    pub x: f64,
    /// How the method fared.
    pub summary: Summary,
    /// Over the baseline that the study names, on the same demand.
    pub gain: Estimate,
}

impl Study {
    pub(super) fn new(cases: impl IntoIterator<Item = LabelledCase>) -> Self {
        Self { cases: cases.into_iter().collect(), outcomes: Vec::new() }
    }

    /// Every case the first time, and none after that.
    pub(crate) fn begin(&mut self) -> Vec<Case> {
        if !self.outcomes.is_empty() {
            return Vec::new();
        }
        self.outcomes = vec![None; self.cases.len()];
        self.cases.iter().map(|labelled| labelled.case.clone()).collect()
    }

    pub(crate) fn record(&mut self, case: usize, outcome: Outcome) {
        self.outcomes[case] = Some(outcome);
    }

    pub(crate) fn rows(&self) -> Vec<Row> {
        let mut rows = Vec::new();
        for (LabelledCase { labels, .. }, outcome) in self.cases.iter().zip(&self.outcomes) {
            let Some(outcome) = outcome else { continue };
            for (k, (label, summary)) in labels.iter().zip(&outcome.summaries).enumerate() {
                let gain = outcome.differences[k][label.baseline];
                rows.push(Row { group: label.group.clone(), x: label.x, summary: summary.clone(), gain });
            }
        }
        rows
    }
}
