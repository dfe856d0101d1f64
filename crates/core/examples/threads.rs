//! Runs a task's jobs on threads, here to score the paper's plant under monthly re-planning.
//!
//! `cargo run -p hedgeplan-core --example threads`

use hedgeplan_core::rolling::{DEFAULT_PERIODS, Rolling};
use hedgeplan_core::study::five_by_five;
use hedgeplan_core::{Method, Task};
use std::thread;

/// The answer is the same however the jobs are shared out.
fn run_on_threads<T: Task>(mut task: T) -> Option<T::Answer> {
    loop {
        let jobs = task.next_jobs();
        if jobs.is_empty() {
            return task.answer();
        }
        let threads: Vec<_> = jobs.into_iter().map(|job| thread::spawn(|| job.run(&mut ()))).collect();
        for (index, thread) in threads.into_iter().enumerate() {
            task.accept(index, thread.join().ok()?);
        }
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let task = Rolling::new(five_by_five().validate()?.into(), &Method::PAPER, DEFAULT_PERIODS);
    for summary in run_on_threads(task).ok_or("a job failed")?.summaries {
        println!("{}: {:.0} ± {:.0}", summary.method.label(), summary.profit.mean, summary.profit.half_width);
    }
    Ok(())
}
