//! One task at a time on the worker pool, as signals.

use crate::browser;
use crate::shared::Shared;
use futures::channel::oneshot;
use futures::future::{AbortHandle, abortable};
use hedgeplan_core::Task;
use hedgeplan_worker::{Progress, drive, now};
use leptos::prelude::*;
use std::cell::RefCell;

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
            progress: RwSignal::new(Progress::STARTING),
            started: StoredValue::new(0.0),
            stopper: StoredValue::new(None),
            aborter: StoredValue::new(None),
        };
        on_cleanup(move || status.cancel());
        Self { status, answer: RwSignal::new(None), name }
    }

    /// Ends any run in progress with an answer that was found before.
    pub fn adopt(self, answer: Shared<Answer>) {
        self.status.cancel();
        self.answer.set(Some(answer));
        self.status.phase.set(Phase::Done);
    }

    /// Replaces any run in progress.
    pub fn start<T: Task<Answer = Answer> + 'static>(self, task: T) {
        self.run(task, false, drop);
    }

    /// For a task whose first answer lacks only a footnote. The run counts as done with that one, which `done` gets,
    /// and the rest goes on unseen until it replaces [`answer`](Self::answer).
    pub fn start_until_first_answer<T: Task<Answer = Answer> + 'static>(
        self,
        task: T,
        done: impl FnOnce(Option<Shared<Answer>>) + 'static,
    ) {
        self.run(task, true, done);
    }

    fn run<T: Task<Answer = Answer> + 'static>(
        self,
        task: T,
        ends_with_first_answer: bool,
        done: impl FnOnce(Option<Shared<Answer>>) + 'static,
    ) {
        let Self { status, answer, name } = self;
        status.cancel();
        answer.set(None);
        status.phase.set(Phase::Running);
        status.progress.set(Progress::STARTING);
        status.started.set_value(now());
        let (stopper, stopped) = oneshot::channel();
        let (work, aborter) = abortable(async move {
            let done = RefCell::new(Some(done));
            let finish = |phase: Phase| {
                let Some(done) = done.take() else { return };
                status.stopper.set_value(None);
                done(answer.get_untracked());
                browser::measure(name, status.started.get_value());
                status.phase.set(phase);
            };
            let watch = |progress: Progress, task: Option<&T>| {
                status.progress.try_set(progress);
                let is_awaited = progress.done < 1.0 && done.borrow().is_some();
                if let Some(so_far) = task.filter(|_| is_awaited).and_then(Task::answer) {
                    answer.try_set(Some(Shared::new(so_far)));
                    if ends_with_first_answer && status.phase.get_untracked() == Phase::Running {
                        finish(Phase::Done);
                    }
                }
            };
            // A stopper that is dropped unused stops nothing.
            let stop = async {
                if stopped.await.is_err() {
                    std::future::pending().await
                }
            };
            match drive(task, stop, watch).await {
                Ok(ending) => {
                    answer.set(ending.answer.map(Shared::new));
                    finish(if ending.was_stopped { Phase::Stopped } else { Phase::Done });
                }
                Err(cause) if done.borrow().is_some() => status.phase.set(Phase::Failed(cause)),
                Err(_) => {}
            }
        });
        status.stopper.set_value(Some(stopper));
        status.aborter.set_value(Some(aborter));
        wasm_bindgen_futures::spawn_local(async move { work.await.unwrap_or_default() });
    }
}
