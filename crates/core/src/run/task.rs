//! Tasks, and the simplest way to run one.

use super::job::{Host, HostMonitor, Job, Output};
use crate::methods::Portion;
use std::ops::Range;

/// Something to compute. Its answer does not depend on who runs its jobs, or in what order they finish.
pub trait Task {
    /// What it computes.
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
    fn stage(&self) -> (&'static str, Range<f64>);
}

/// Runs a task's jobs one after another. `host` is told of the whole task's progress.
pub fn run_serially<T: Task>(mut task: T, host: &mut dyn Host) -> Option<T::Answer> {
    loop {
        let jobs = task.next_jobs();
        if jobs.is_empty() {
            return task.answer();
        }
        let (mut whole, count) = (HostMonitor(host), jobs.len());
        let mut round = Portion::new(&mut whole, task.stage().1);
        for (index, job) in jobs.into_iter().enumerate() {
            task.accept(index, job.run_under(&mut round.nth(index, count)));
        }
    }
}
