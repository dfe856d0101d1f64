//! Several methods' plans for one plant, scored on the same demand.

use super::diagnosis::{warnings_about_plans, warnings_about_scores};
use super::result::MethodResult;
use super::scoring::{PartScore, Scores};
use super::warning::Warning;
use crate::math::Estimate;
use crate::model::{Method, Plant, Solution};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Each method's plan, and what it earns if it is held for the whole horizon.
/// Its serialised form is only for the same build.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The plant that the plans were scored in.
    pub plant: Arc<Plant>,
    /// In the order that the methods were asked for. A run that was stopped may lack some.
    pub results: Vec<MethodResult>,
    /// How many paths of fresh demand each plan met.
    pub scoring_paths: usize,
    /// Each of `typed_warnings`, in English.
    pub warnings: Vec<String>,
    /// What to know before trusting the plans.
    pub typed_warnings: Vec<Warning>,
    /// `[a][b]`: result a's profit less result b's, paired.
    pub(crate) differences: Vec<Vec<Estimate>>,
}

impl Report {
    /// `parts` are in product order. `gaps` are the replicates of SBO's optimality gap, if there are any.
    pub(crate) fn new(plant: Arc<Plant>, solutions: &[Solution], parts: &[&PartScore], gaps: &[f64]) -> Self {
        let Scores { scores, differences, paths } = Scores::join(&plant, solutions, parts);
        let gap = (!gaps.is_empty()).then(|| Estimate::of_replicates(gaps));
        let result = |(solution, score): (&Solution, _)| MethodResult {
            solution: solution.clone(),
            score,
            optimality_gap: gap.filter(|_| solution.method == Method::Sbo),
        };
        let results: Vec<MethodResult> = solutions.iter().zip(scores).map(result).collect();
        let typed_warnings =
            [warnings_about_plans(&plant, solutions), warnings_about_scores(&plant, &results)].concat();
        let warnings = typed_warnings.iter().map(Warning::to_string).collect();
        Self { plant, results, scoring_paths: paths, warnings, typed_warnings, differences }
    }

    /// `None` if the method was not run.
    pub fn result(&self, method: Method) -> Option<&MethodResult> {
        self.results.iter().find(|result| result.solution.method == method)
    }

    /// The plan to act on: the one held to the fill-rate targets if there are any, and otherwise SBO's.
    pub fn recommended(&self) -> &MethodResult {
        self.result(Method::Target).or(self.result(Method::Sbo)).unwrap_or(&self.results[0])
    }

    /// How much more `method` earns than `baseline` on the same demand.
    pub fn gain(&self, method: Method, baseline: Method) -> Option<Estimate> {
        let index = |method| self.results.iter().position(|result| result.solution.method == method);
        Some(self.differences[index(method)?][index(baseline)?])
    }
}
