//! Every piece of work that can be sent to a worker, and what comes back.

use crate::evaluate::{ForesightBatch, GapReplicate, PartScore, ScoringPart};
use crate::methods::{GroupSolve, Monitor};
use crate::model::{Plant, Solution};
use crate::studies::{Case, MethodReplay, Outcome, ReplayRun, RivalTuning, RollingBatch, Tally, Tour};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A piece of a [`Task`](crate::Task). Its serialised form is only for workers of the same build.
#[derive(Clone, Serialize, Deserialize)]
pub struct Job(pub(super) JobKind);

#[derive(Clone, Serialize, Deserialize)]
pub(super) enum JobKind {
    Solve(GroupSolve),
    Score(Box<ScoringPart>),
    Gap(GapReplicate),
    Roll(RollingBatch),
    Rival(RivalTuning),
    Foresight(ForesightBatch),
    Case(Case),
    Replay(ReplayRun),
    Tour(Arc<Plant>),
}

/// What a [`Job`] produced.
#[derive(Clone, Serialize, Deserialize)]
pub struct Output(pub(super) OutputKind);

#[derive(Clone, Serialize, Deserialize)]
pub(super) enum OutputKind {
    Solution(Box<Solution>),
    Score(PartScore),
    Gap(f64),
    Tallies(Vec<Tally>),
    Foresight(f64),
    Outcome(Outcome),
    Replay(Box<MethodReplay>),
    Tour(Tour),
}

impl Job {
    /// Does the work, here and now.
    pub fn run(self, host: &mut dyn Host) -> Output {
        self.run_under(&mut HostMonitor(host))
    }

    pub(super) fn run_under(self, monitor: &mut dyn Monitor) -> Output {
        Output(match self.0 {
            JobKind::Solve(group) => OutputKind::Solution(group.run(monitor).into()),
            JobKind::Score(part) => OutputKind::Score(part.run()),
            JobKind::Gap(replicate) => OutputKind::Gap(replicate.run(monitor)),
            JobKind::Roll(batch) => OutputKind::Tallies(batch.run(monitor)),
            JobKind::Rival(tuning) => OutputKind::Solution(tuning.run(monitor).into()),
            JobKind::Foresight(batch) => OutputKind::Foresight(batch.run()),
            JobKind::Case(case) => OutputKind::Outcome(case.run(monitor)),
            JobKind::Replay(run) => OutputKind::Replay(run.run(monitor).into()),
            JobKind::Tour(plant) => OutputKind::Tour(Tour::record(plant)),
        })
    }
}

/// What a running job may ask of whoever runs it.
pub trait Host {
    /// Seconds on any steady clock.
    fn now(&self) -> f64;

    /// Offers the share of the job that is done and, for the price of a call, its best output so far.
    fn report(&mut self, _done: f64, _so_far: &dyn Fn() -> Option<Output>) {}
}

/// A host with no clock, under which every job takes no time.
impl Host for () {
    fn now(&self) -> f64 {
        0.0
    }
}

/// A host, as the layers that know nothing of jobs see it.
pub(super) struct HostMonitor<'a>(pub &'a mut dyn Host);

impl Monitor for HostMonitor<'_> {
    fn now(&self) -> f64 {
        self.0.now()
    }

    fn report(&mut self, done: f64, so_far: &dyn Fn() -> Option<Solution>) {
        self.0.report(done, &|| so_far().map(|solution| Output(OutputKind::Solution(solution.into()))));
    }
}
