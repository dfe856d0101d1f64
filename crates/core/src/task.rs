//! Work as rounds of independent jobs, so that Web Workers and native threads run the same code.

use crate::foresight;
use crate::model::Plan;
use crate::model::Plant;
use crate::rolling::{self, Opening, Tally};
use crate::score::{self, PartScore};
use crate::solve::{self, Engine, Method, Solution, Solver};
use crate::study::{Case, Outcome, Tour};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Something to compute. Its answer does not depend on who runs its jobs, or in what order they finish.
pub trait Task {
    type Answer;

    /// The next round of jobs, given that the last has been answered. Empty when the task is done.
    fn next_jobs(&mut self) -> Vec<Job>;

    /// Takes the output of this round's job number `index`. A later output replaces an earlier one.
    fn accept(&mut self, index: usize, output: Output);

    /// The answer, from whatever outputs have arrived.
    fn answer(&self) -> Option<Self::Answer>;

    /// Says that the round was abandoned. The rounds that follow only tidy up what there is.
    fn stop(&mut self);

    /// What the current round is doing, and the stretch of the whole task's time that it roughly takes.
    fn stage(&self) -> (&'static str, std::ops::Range<f64>);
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

/// Runs a task's jobs one after another.
pub fn run_serially<T: Task>(mut task: T, host: &mut dyn Host) -> Option<T::Answer> {
    struct Nested<'a>(&'a mut dyn Host, std::ops::Range<f64>);
    impl Host for Nested<'_> {
        fn now(&self) -> f64 {
            self.0.now()
        }
        fn report(&mut self, done: f64, _: &dyn Fn() -> Option<Output>) {
            self.0.report(self.1.start + done * (self.1.end - self.1.start), &|| None);
        }
    }
    loop {
        let jobs = task.next_jobs();
        if jobs.is_empty() {
            return task.answer();
        }
        let (stretch, count) = (task.stage().1, jobs.len() as f64);
        let at = |index: usize| stretch.start + (stretch.end - stretch.start) * index as f64 / count;
        for (index, job) in jobs.into_iter().enumerate() {
            task.accept(index, job.run(&mut Nested(host, at(index)..at(index + 1))));
        }
    }
}

/// A piece of a [`Task`]. Its serialised form is only for workers of the same build.
#[derive(Clone, Serialize, Deserialize)]
pub struct Job(pub(crate) Work);

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Work {
    Solve { plant: Arc<Plant>, method: Method, engine: Engine },
    Score { plant: Arc<Plant>, plans: Vec<Plan>, det: Option<usize>, paths: usize },
    Check { plant: Arc<Plant>, plan: Arc<Plan>, paths: usize, replicate: usize },
    Roll { world: Arc<Plant>, openings: Arc<Vec<Opening>>, periods: usize, runs: usize, batch: usize },
    Foresee { plant: Arc<Plant>, runs: usize, batch: usize },
    Case(Box<Case>),
    Tour(Arc<Plant>),
}

/// What a [`Job`] produced.
#[derive(Clone, Serialize, Deserialize)]
pub struct Output(pub(crate) Yield);

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Yield {
    Solution(Box<Solution>),
    Score(PartScore),
    Number(f64),
    Tallies(Vec<Tally>),
    Outcome(Option<Outcome>),
    Tour(Tour),
}

impl Job {
    pub fn run(self, host: &mut dyn Host) -> Output {
        Output(match self.0 {
            Work::Solve { plant, method, engine } => return solve_job(plant, method, engine, host),
            Work::Score { plant, plans, det, paths } => Yield::Score(score::score_part(&plant, &plans, det, paths)),
            Work::Check { plant, plan, paths, replicate } => {
                Yield::Number(solve::optimality_gap(&plant, &plan, paths, replicate))
            }
            Work::Roll { world, openings, periods, runs, batch } => {
                Yield::Tallies(rolling::run_batch(&world, &openings, periods, runs, batch, host))
            }
            Work::Foresee { plant, runs, batch } => Yield::Number(foresight::run_batch(&plant, runs, batch)),
            Work::Case(case) => Yield::Outcome(case.run(host)),
            Work::Tour(plant) => Yield::Tour(Tour::record(plant)),
        })
    }
}

fn solve_job(plant: Arc<Plant>, method: Method, engine: Engine, host: &mut dyn Host) -> Output {
    let started = host.now();
    let output = |solver: &Solver, now: f64| {
        Output(Yield::Solution(Box::new(Solution { seconds: now - started, ..solver.solution() })))
    };
    let mut solver = Solver::with_engine(plant, method, engine);
    loop {
        let now = host.now();
        host.report(solver.progress(), &|| Some(output(&solver, now)));
        if solver.step().is_some() {
            return output(&solver, host.now());
        }
    }
}
