//! One task at a time on the worker pool, as signals.

use super::Shared;
use crate::browser;
use futures::channel::oneshot;
use futures::future::{AbortHandle, abortable};
use hedgeplan_core::Task;
use hedgeplan_worker::{Progress, drive, now};
use leptos::prelude::*;

#[derive(Clone, Debug, PartialEq)]
pub enum Phase {
    Idle,
    Running,
    /// Stopped, while what there was is scored.
    Tidying,
    Done,
    Stopped,
    Failed(String),
}

/// The part of a run that does not depend on its answer's type.
#[derive(Clone, Copy)]
pub struct Status {
    pub phase: RwSignal<Phase>,
    pub progress: RwSignal<Progress>,
    started: StoredValue<f64>,
    stopper: StoredValue<Option<oneshot::Sender<()>>>,
    aborter: StoredValue<Option<AbortHandle>>,
}

impl Status {
    pub fn is_running(self) -> bool {
        self.phase.get() == Phase::Running
    }

    pub fn elapsed(self) -> f64 {
        now() - self.started.get_value()
    }

    /// Ends the work, and keeps what it has found.
    pub fn stop(self) {
        if self.stopper.try_update_value(Option::take).flatten().is_some_and(|stopper| stopper.send(()).is_ok()) {
            self.phase.set(Phase::Tidying);
        }
    }

    /// Ends the work, and forgets it.
    pub fn cancel(self) {
        self.aborter.try_update_value(Option::take).flatten().inspect(|aborter| aborter.abort());
        self.phase.try_set(Phase::Idle);
    }
}

pub struct Running<Answer> {
    pub status: Status,
    /// Filled in as jobs finish, where the task has partial answers.
    pub answer: RwSignal<Option<Shared<Answer>>>,
    /// The name of its `performance.measure`.
    name: &'static str,
}

impl<Answer> Clone for Running<Answer> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Answer> Copy for Running<Answer> {}

impl<Answer: Send + Sync + 'static> Running<Answer> {
    /// The work ends with the view that creates this.
    pub fn new(name: &'static str) -> Self {
        let status = Status {
            phase: RwSignal::new(Phase::Idle),
            progress: RwSignal::new(Progress { stage: "Starting", done: 0.0 }),
            started: StoredValue::new(0.0),
            stopper: StoredValue::new(None),
            aborter: StoredValue::new(None),
        };
        on_cleanup(move || status.cancel());
        Self { status, answer: RwSignal::new(None), name }
    }

    /// Replaces any run in progress. `ended` gets the final answer.
    pub fn start<T: Task<Answer = Answer> + 'static>(
        self,
        task: T,
        ended: impl FnOnce(Option<Shared<Answer>>) + 'static,
    ) {
        let Self { status, answer, name } = self;
        status.cancel();
        answer.set(None);
        status.phase.set(Phase::Running);
        status.progress.set(Progress { stage: "Starting", done: 0.0 });
        status.started.set_value(now());
        let (stopper, stopped) = oneshot::channel();
        let watch = move |progress: Progress, task: Option<&T>| {
            status.progress.try_set(progress);
            if let Some(so_far) = task.filter(|_| progress.done < 1.0).and_then(Task::answer) {
                answer.try_set(Some(Shared::new(so_far)));
            }
        };
        let (work, aborter) = abortable(async move {
            match drive(task, async { _ = stopped.await }, watch).await {
                Ok(ending) => {
                    let found = ending.answer.map(Shared::new);
                    answer.set(found.clone());
                    ended(found);
                    browser::measure(name, status.started.get_value());
                    status.phase.set(if ending.was_stopped { Phase::Stopped } else { Phase::Done });
                }
                Err(cause) => status.phase.set(Phase::Failed(cause)),
            }
        });
        status.stopper.set_value(Some(stopper));
        status.aborter.set_value(Some(aborter));
        wasm_bindgen_futures::spawn_local(async move { work.await.unwrap_or_default() });
    }
}
