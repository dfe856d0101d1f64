//! How some methods fared, in brief.

use crate::evaluate::{MethodResult, Report, Warning};
use crate::math::Estimate;
use crate::model::{Method, Status};
use serde::{Deserialize, Serialize};

/// Some methods' results on the same demand, without their plans.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    /// In the order that the methods were asked for.
    pub summaries: Vec<Summary>,
    /// How many periods were scored.
    pub periods: usize,
    /// On how many paths of demand.
    pub runs: usize,
    /// Each of `typed_warnings`, in English.
    pub warnings: Vec<String>,
    /// What to know before trusting the results.
    #[serde(default)]
    pub typed_warnings: Vec<Warning>,
    /// `[a][b]`: contender a's profit less contender b's, paired.
    pub(super) differences: Vec<Vec<Estimate>>,
}

/// One method's part of an [`Outcome`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Summary {
    /// Whose result this is.
    pub method: Method,
    /// How the solve for its first plan ended.
    pub status: Status,
    /// Expected, over the periods scored.
    pub profit: Estimate,
    /// Units at the end of a period, over all products.
    pub average_stock: f64,
    /// Units per period, over all products.
    pub average_lost_sales: f64,
    /// The share of demand met in the period that it arose.
    pub fill_rate: f64,
    /// After the last period scored.
    pub stock_left: f64,
    /// On the plan's own sample, for a plan that is held.
    pub fitted_profit: Option<f64>,
    /// Spent planning, summed over workers.
    pub seconds: f64,
}

impl Outcome {
    /// How much more `method` earns than `baseline` on the same demand.
    pub fn gain(&self, method: Method, baseline: Method) -> Option<Estimate> {
        let index = |method| self.summaries.iter().position(|summary| summary.method == method);
        Some(self.differences[index(method)?][index(baseline)?])
    }
}

impl From<Report> for Outcome {
    fn from(report: Report) -> Self {
        let summary = |MethodResult { solution, score, .. }: &MethodResult| Summary {
            method: solution.method,
            status: solution.status,
            profit: score.profit,
            average_stock: score.average_stock,
            average_lost_sales: score.average_lost_sales,
            fill_rate: score.fill_rate.mean,
            stock_left: score.products.iter().filter_map(|product| product.stock.last()).sum(),
            fitted_profit: Some(solution.fitted_profit),
            seconds: solution.seconds,
        };
        Self {
            summaries: report.results.iter().map(summary).collect(),
            periods: report.plant.horizon(),
            runs: report.scoring_paths,
            warnings: report.warnings,
            typed_warnings: report.typed_warnings,
            differences: report.differences,
        }
    }
}
