//! What re-planning would bring, as a task: the plan's own runs while its rival is tuned, and then the rival's.

use super::job::{Job, JobKind, Output, OutputKind};
use super::task::Task;
use crate::evaluate::Report;
use crate::methods::Contender;
use crate::model::Solution;
use crate::studies::{Replanned, RivalTuning, RollingHorizon, Tally};
use std::ops::Range;

/// Every period of the horizon is planned again on each run, so there are fewer runs than in a study.
const BATCHES: usize = 16;
const MOST_RUNS_PER_BATCH: usize = 16;
/// With fewer batches, an answer so far would jump about.
const FEWEST_BATCHES: usize = 4;
/// Of the time, for the first round.
const FIRST_SHARE: f64 = 0.8;

/// The task of revising a report's [recommended](Report::recommended) plan in every period of the horizon, beside the
/// forecast plus tuned safety stock on the same demand.
pub struct RollingOutlook {
    horizon: RollingHorizon,
    tuning: RivalTuning,
    /// The plan's, and then the rival's.
    first_plans: Vec<Solution>,
    /// By batch, in the same order.
    tallies: Vec<Vec<Tally>>,
    stage: Stage,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    New,
    Plan,
    Rival,
    Stopped,
}

impl RollingOutlook {
    /// Starts from the report's own plan, which is not solved again.
    pub fn new(report: &Report) -> Self {
        let plant = &report.plant;
        Self {
            horizon: RollingHorizon::new(plant.clone(), plant.horizon(), BATCHES, MOST_RUNS_PER_BATCH),
            tuning: RivalTuning { plant: plant.clone(), batch_number: BATCHES },
            first_plans: vec![report.recommended().solution.clone()],
            tallies: vec![Vec::new(); BATCHES],
            stage: Stage::New,
        }
    }

    /// Those of the latest first plan.
    fn runs(&self) -> impl Iterator<Item = Job> {
        let first = &self.first_plans[self.first_plans.len() - 1..];
        let contender = Contender::each(&self.tuning.plant, &[first[0].method]);
        self.horizon.batches(&contender, first).into_iter().map(|batch| Job(JobKind::Roll(batch)))
    }
}

impl Task for RollingOutlook {
    type Answer = Replanned;

    fn next_jobs(&mut self) -> Vec<Job> {
        match self.stage {
            Stage::New => {
                self.stage = Stage::Plan;
                // The longest job goes first.
                [Job(JobKind::Rival(self.tuning.clone()))].into_iter().chain(self.runs()).collect()
            }
            Stage::Plan => {
                self.stage = Stage::Rival;
                self.runs().collect()
            }
            Stage::Rival | Stage::Stopped => Vec::new(),
        }
    }

    fn accept(&mut self, index: usize, output: Output) {
        match output.0 {
            OutputKind::Solution(rival) => {
                self.first_plans.truncate(1);
                self.first_plans.push(*rival);
            }
            OutputKind::Tallies(tallies) => {
                self.tallies[index - usize::from(self.stage == Stage::Plan)].extend(tallies)
            }
            _ => {}
        }
    }

    fn answer(&self) -> Option<Replanned> {
        let having = |methods: usize| Vec::from_iter(self.tallies.iter().filter(|own| own.len() >= methods).cloned());
        let methods = if self.tallies.iter().all(|own| own.len() == 2) { 2 } else { 1 };
        let (batches, first_plans) = (having(methods), &self.first_plans[..methods]);
        (batches.len() >= FEWEST_BATCHES).then(|| Replanned {
            outcome: self.horizon.outcome(first_plans, &batches),
            stock: self.horizon.stock_of_first(&batches),
            safety_rule: first_plans.get(1).and_then(|rival| rival.safety_rule),
            is_rival_tuned: self.tuning.plant.options.safety.is_none(),
        })
    }

    fn stop(&mut self) {
        self.stage = Stage::Stopped;
    }

    fn stage(&self) -> (&'static str, Range<f64>) {
        match self.stage {
            Stage::Rival => ("Re-planning with safety stock", FIRST_SHARE..1.0),
            _ => ("Re-planning period by period", 0.0..FIRST_SHARE),
        }
    }
}
