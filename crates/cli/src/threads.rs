//! Runs a task's jobs on native threads.

use hedgeplan_core::{Host, Job, Output, Task};
use std::io::{IsTerminal, stderr};
use std::sync::Mutex;
use std::sync::mpsc::{self, Sender};
use std::time::Instant;

const FINISHED: usize = 100;

/// What a job tells the thread that runs its task.
enum Update {
    Percent(usize),
    Finished(Output),
}

/// One job's clock, and its line to the task.
struct JobHost<'a> {
    started: Instant,
    index: usize,
    percent: usize,
    updates: &'a Sender<(usize, Update)>,
}

impl Host for JobHost<'_> {
    fn now(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    fn report(&mut self, done: f64, _: &dyn Fn() -> Option<Output>) {
        let percent = (done * FINISHED as f64) as usize;
        if percent > self.percent && self.updates.send((self.index, Update::Percent(percent))).is_ok() {
            self.percent = percent;
        }
    }
}

/// On one line that is written over, and only for someone who is watching.
fn show(text: &str) {
    if stderr().is_terminal() {
        eprint!("\r\x1b[K{text}");
    }
}

#[derive(Clone, Copy)]
pub struct Threads(usize);

impl Threads {
    pub fn new(count: Option<u16>) -> Self {
        Self(count.map_or_else(|| std::thread::available_parallelism().map_or(1, usize::from), usize::from))
    }

    pub fn run<T: Task>(self, mut task: T) -> Result<T::Answer, String> {
        let started = Instant::now();
        loop {
            let jobs = task.next_jobs();
            if jobs.is_empty() {
                show("");
                return task.answer().ok_or_else(|| "the run ended without a result".into());
            }
            self.run_round(&mut task, jobs, started);
        }
    }

    fn run_round(self, task: &mut impl Task, jobs: Vec<Job>, started: Instant) {
        let stage = task.stage().0;
        let mut percents = vec![0; jobs.len()];
        let queue = Mutex::new(jobs.into_iter().enumerate());
        let next = || queue.lock().ok()?.next();
        let (sender, updates) = mpsc::channel();
        show(&format!("{stage}: 0%"));
        std::thread::scope(|scope| {
            for updates in vec![sender; self.0.min(percents.len())] {
                scope.spawn(move || {
                    std::iter::from_fn(next).try_for_each(|(index, job)| {
                        let output = job.run(&mut JobHost { started, index, percent: 0, updates: &updates });
                        updates.send((index, Update::Finished(output))).ok()
                    })
                });
            }
            for (index, update) in updates {
                match update {
                    Update::Percent(percent) => percents[index] = percent,
                    Update::Finished(output) => {
                        percents[index] = FINISHED;
                        task.accept(index, output);
                    }
                }
                show(&format!("{stage}: {}%", percents.iter().sum::<usize>() / percents.len()));
            }
        });
    }
}
