//! Runs a task's jobs on native threads.

use hedgeplan_core::{Host, Task};
use std::io::{IsTerminal, stderr};
use std::sync::{Mutex, mpsc};
use std::time::Instant;

struct Clock(Instant);

impl Host for Clock {
    fn now(&self) -> f64 {
        self.0.elapsed().as_secs_f64()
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
        let show = |text: &str| {
            if stderr().is_terminal() {
                eprint!("\r\x1b[K{text}");
            }
        };
        loop {
            let jobs = task.next_jobs();
            let count = jobs.len();
            if count == 0 {
                show("");
                return task.answer().ok_or_else(|| "the run ended without a result".into());
            }
            let stage = task.stage().0;
            show(&format!("{stage}: 0 of {count}"));
            let queue = Mutex::new(jobs.into_iter().enumerate());
            let next = || queue.lock().ok()?.next();
            let (sender, outputs) = mpsc::channel();
            std::thread::scope(|scope| {
                for sender in vec![sender; self.0.min(count)] {
                    scope.spawn(move || {
                        std::iter::from_fn(next)
                            .try_for_each(|(index, job)| sender.send((index, job.run(&mut Clock(started)))))
                    });
                }
                for (done, (index, output)) in outputs.into_iter().enumerate() {
                    task.accept(index, output);
                    show(&format!("{stage}: {} of {count}", done + 1));
                }
            });
        }
    }
}
