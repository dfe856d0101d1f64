//! Runs a task's jobs on as many workers as there are cores.
//!
//! A worker belongs to the future that is using it. Dropping that future ends the worker, which is how a
//! run is stopped or replaced at once, and why a late reply can never arrive.

use crate::connection::{Connection, Source};
use futures::future::{Either, select, try_join_all};
use hedgeplan_core::{Job, Output, Task};
use std::cell::RefCell;
use std::pin::pin;

thread_local! {
    static IDLE: RefCell<Vec<Connection>> = const { RefCell::new(Vec::new()) };
}

fn size() -> usize {
    // Each worker holds a sample of its own, so more would cost memory for little gain.
    web_sys::window().map_or(1, |window| window.navigator().hardware_concurrency() as usize).clamp(1, 6)
}

/// Starts the workers before they are needed.
pub fn warm_up() {
    IDLE.with_borrow_mut(|idle| idle.extend((idle.len()..size()).filter_map(|_| Connection::open(Source::Page).ok())));
}

pub(crate) fn borrow_worker() -> Result<Connection, String> {
    let fit = IDLE.with_borrow_mut(|idle| std::iter::from_fn(|| idle.pop()).find(|worker| !worker.has_failed()));
    fit.map_or_else(|| Connection::open(Source::Page), Ok)
}

pub(crate) fn return_worker(worker: Connection) {
    IDLE.with_borrow_mut(|idle| idle.extend((idle.len() < size()).then_some(worker)));
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    pub stage: &'static str,
    /// From 0 to 1.
    pub done: f64,
    /// Whether no other stage follows.
    pub is_last_stage: bool,
}

impl Progress {
    pub const STARTING: Self = Self { stage: "Starting", done: 0.0, is_last_stage: false };
}

pub struct Ending<Answer> {
    pub answer: Option<Answer>,
    pub was_stopped: bool,
}

/// Runs `task` to its end. Once `stop` resolves, the round is abandoned and the task tidies up what it has.
/// `watch` is told of progress, and is given the task whenever a job has finished.
pub async fn drive<T: Task>(
    task: T,
    stop: impl Future<Output = ()>,
    watch: impl Fn(Progress, Option<&T>),
) -> Result<Ending<T::Answer>, String> {
    let task = RefCell::new(task);
    let was_stopped = match select(pin!(stop), pin!(run_rounds(&task, &watch))).await {
        Either::Left(_) => true,
        Either::Right((ended, _)) => ended.map(|()| false)?,
    };
    if was_stopped {
        task.borrow_mut().stop();
        run_rounds(&task, &watch).await?;
    }
    Ok(Ending { answer: task.borrow().answer(), was_stopped })
}

async fn run_rounds<T: Task>(task: &RefCell<T>, watch: &impl Fn(Progress, Option<&T>)) -> Result<(), String> {
    loop {
        let jobs = task.borrow_mut().next_jobs();
        if jobs.is_empty() {
            return Ok(());
        }
        let ((stage, stretch), shares) = (task.borrow().stage(), RefCell::new(vec![0.0; jobs.len()]));
        let note = |index: usize, done: f64, output: Option<Output>, is_final: bool| {
            output.into_iter().for_each(|output| task.borrow_mut().accept(index, output));
            let mut shares = shares.borrow_mut();
            shares[index] = done.max(shares[index]);
            let done = stretch.start + (stretch.end - stretch.start) * shares.iter().sum::<f64>() / shares.len() as f64;
            watch(Progress { stage, done, is_last_stage: stretch.end == 1.0 }, is_final.then_some(&*task.borrow()));
        };
        run_jobs(jobs, &note).await?;
    }
}

async fn run_jobs(jobs: Vec<Job>, note: &dyn Fn(usize, f64, Option<Output>, bool)) -> Result<(), String> {
    let (lanes, queue) = (size().min(jobs.len()), RefCell::new(jobs.into_iter().enumerate()));
    let next = || queue.borrow_mut().next();
    let lane = async |_| {
        let mut worker = borrow_worker()?;
        while let Some((index, job)) = next() {
            let output = worker.ask(&job, |done, so_far| note(index, done, so_far, false)).await?;
            note(index, 1.0, Some(output), true);
        }
        return_worker(worker);
        Ok(())
    };
    try_join_all((0..lanes).map(lane)).await.map(drop)
}
