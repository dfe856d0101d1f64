//! A rolling horizon as a task: the first plans, then batches of runs.

use super::job::{Job, JobKind, Output, OutputKind};
use super::planning::Planning;
use super::task::Task;
use crate::methods::Contender;
use crate::model::{Method, Plant, Solution};
use crate::studies::{DEFAULT_PERIODS, Horizon, Outcome, RollingHorizon, Tally};
use std::ops::Range;
use std::sync::Arc;

/// On the paper's plant these give an interval of about half a percent.
const BATCHES: usize = 16;
const MOST_RUNS_PER_BATCH: usize = 64;

/// The task of scoring methods under re-planning. Its answer firms up as batches of runs arrive.
pub struct Rolling {
    horizon: RollingHorizon,
    planning: Planning,
    stage: Stage,
    first_plans: Vec<Solution>,
    batches: Vec<Option<Vec<Tally>>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    New,
    Planning,
    Rolling,
}

impl Rolling {
    /// Scores the first `periods` periods, or all of them if there are fewer.
    pub fn new(plant: Arc<Plant>, methods: &[Method], periods: usize) -> Self {
        Self {
            planning: Planning::new(Contender::each(&plant, methods)),
            horizon: RollingHorizon::new(plant, periods, BATCHES, MOST_RUNS_PER_BATCH),
            stage: Stage::New,
            first_plans: Vec::new(),
            batches: vec![None; BATCHES],
        }
    }
}

impl Task for Rolling {
    type Answer = Outcome;

    fn next_jobs(&mut self) -> Vec<Job> {
        match self.stage {
            Stage::New => {
                self.stage = Stage::Planning;
                self.planning.begin()
            }
            Stage::Planning => {
                let (contenders, first_plans) = self.planning.finish();
                let batches = self.horizon.batches(&contenders, &first_plans);
                (self.stage, self.first_plans) = (Stage::Rolling, first_plans);
                batches.into_iter().map(|batch| Job(JobKind::Roll(batch))).collect()
            }
            Stage::Rolling => Vec::new(),
        }
    }

    fn accept(&mut self, index: usize, output: Output) {
        match output.0 {
            OutputKind::Solution(solution) => self.planning.accept(index, *solution),
            OutputKind::Tallies(tallies) => self.batches[index] = Some(tallies),
            _ => {}
        }
    }

    fn answer(&self) -> Option<Outcome> {
        let finished: Vec<Vec<Tally>> = self.batches.iter().flatten().cloned().collect();
        (finished.len() > 1).then(|| self.horizon.outcome(&self.first_plans, &finished))
    }

    fn stop(&mut self) {
        self.stage = Stage::Rolling;
    }

    fn stage(&self) -> (&'static str, Range<f64>) {
        let share = Horizon::Rolling(DEFAULT_PERIODS).planning_share();
        if self.stage == Stage::Rolling {
            ("Re-planning period by period", share..1.0)
        } else {
            ("Planning", 0.0..share)
        }
    }
}
