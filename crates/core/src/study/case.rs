//! One point of a study: some contenders, scored in one world.

use crate::compare::{Comparison, Report};
use crate::math::Estimate;
use crate::model::Plant;
use crate::planning::Contender;
use crate::rolling::Rolling;
use crate::solve::{Method, Status};
use crate::task::{Host, run_serially};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// How plans are scored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Horizon {
    /// The first plan is followed to the end.
    Held,
    /// It is made again every period, and this many periods are scored.
    Rolling(usize),
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Case {
    pub world: Arc<Plant>,
    pub contenders: Vec<Contender>,
    pub horizon: Horizon,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    pub summaries: Vec<Summary>,
    /// How many periods were scored, and on how many demand paths.
    pub periods: usize,
    pub runs: usize,
    pub warnings: Vec<String>,
    /// `[a][b]`: contender a's profit less contender b's, paired.
    pub(crate) differences: Vec<Vec<Estimate>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Summary {
    pub method: Method,
    pub status: Status,
    pub profit: Estimate,
    /// Units per period, over all products.
    pub average_stock: f64,
    pub average_lost_sales: f64,
    pub fill_rate: f64,
    /// After the last period scored.
    pub stock_left: f64,
    /// On the plan's own sample, for a plan that is held.
    pub fitted_profit: Option<f64>,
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
        let summaries = (report.results.iter())
            .map(|result| Summary {
                method: result.solution.method,
                status: result.solution.status,
                profit: result.score.profit,
                average_stock: result.score.average_stock,
                average_lost_sales: result.score.average_lost_sales,
                fill_rate: result.score.fill_rate.mean,
                stock_left: result.score.products.iter().filter_map(|product| product.stock.last()).sum(),
                fitted_profit: Some(result.solution.fitted_profit),
                seconds: result.solution.seconds,
            })
            .collect();
        let (periods, runs) = (report.plant.horizon(), report.scoring_paths);
        Self { summaries, periods, runs, warnings: report.warnings, differences: report.differences }
    }
}

impl Case {
    pub fn run(self, host: &mut dyn Host) -> Option<Outcome> {
        match self.horizon {
            Horizon::Held => run_serially(Comparison::between(self.world, self.contenders), host).map(Outcome::from),
            // Fewer runs than a lone rolling study, since a study has many cases.
            Horizon::Rolling(periods) => {
                run_serially(Rolling::between(self.world, self.contenders, periods, 8, 32), host)
            }
        }
    }
}
