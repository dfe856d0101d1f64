//! One point of a study: some contenders, scored in one world.

use super::outcome::Outcome;
use super::rolling::{RollingBatch, RollingHorizon};
use crate::evaluate::{PartScore, Report, ScoringPart};
use crate::methods::{Contender, Monitor, Portion};
use crate::model::{Plant, Solution};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Fewer than a lone rolling study has, since a study has many cases.
const ROLLING_BATCHES: usize = 8;
const MOST_RUNS_PER_BATCH: usize = 32;

/// How plans are scored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Horizon {
    /// The first plan is followed to the end.
    Held,
    /// It is made again every period, and this many periods are scored.
    Rolling(usize),
}

impl Horizon {
    /// Roughly, the share of the time that goes to the first plans.
    pub(crate) fn planning_share(self) -> f64 {
        if self == Self::Held { 0.6 } else { 0.02 }
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Case {
    /// The plant that plans are scored in, which a contender may be wrong about.
    pub world: Arc<Plant>,
    pub contenders: Vec<Contender>,
    pub horizon: Horizon,
}

impl Case {
    /// All in one go: a study has enough cases to keep every worker busy.
    pub fn run(&self, monitor: &mut dyn Monitor) -> Outcome {
        let share = self.horizon.planning_share();
        let solutions = Portion::new(monitor, 0.0..share).each(&self.contenders, Contender::solve);
        match self.horizon {
            Horizon::Held => self.hold(&solutions),
            Horizon::Rolling(periods) => {
                let rolling = RollingHorizon::new(self.world.clone(), periods, ROLLING_BATCHES, MOST_RUNS_PER_BATCH);
                let batches = rolling.batches(&self.contenders, &solutions);
                rolling.outcome(&solutions, &Portion::new(monitor, share..1.0).each(&batches, RollingBatch::run))
            }
        }
    }

    fn hold(&self, solutions: &[Solution]) -> Outcome {
        let parts = ScoringPart::all_made_in(&self.world, solutions, |k| &self.contenders[k].plant);
        let parts: Vec<PartScore> = parts.iter().map(ScoringPart::run).collect();
        Report::new(self.world.clone(), solutions, &Vec::from_iter(&parts), &[]).into()
    }
}
