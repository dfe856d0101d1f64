//! Progress, Stop and Run for work on the pool.

use super::controls::button;
use crate::browser::Debounce;
use crate::state::{Phase, Running, Status};
use hedgeplan_core::Task;
use hedgeplan_report::pace::Pace;
use leptos::prelude::*;

#[component]
pub fn ProgressBar(status: Status) -> impl IntoView {
    let pace = StoredValue::new(Pace::default());
    let text = move || {
        let (progress, elapsed) = (status.progress.get(), status.elapsed());
        // How long a solver needs to converge is not known until it has, so only later stages get a forecast.
        pace.update_value(|pace| {
            if progress.is_last_stage { pace.observe(elapsed, progress.done) } else { *pace = Pace::default() }
        });
        format!("{}… {}", progress.stage, pace.with_value(|pace| pace.text(elapsed)))
    };
    view! {
        <progress max="1" value=move || status.progress.get().done aria-label="Progress"></progress>
        <span class="muted">{text}</span>
    }
}

/// A task that follows its inputs, with what it takes to control it.
pub struct Runner<Answer> {
    pub run: Running<Answer>,
    is_possible: RwSignal<bool>,
    start: Callback<()>,
}

impl<Answer> Clone for Runner<Answer> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Answer> Copy for Runner<Answer> {}

impl<Answer: Send + Sync + 'static> Runner<Answer> {
    /// Runs the task that `make` builds, and again whenever what that reads changes; but if `is_quick` says no, only
    /// when asked.
    pub fn when_ready<T: Task<Answer = Answer> + 'static>(
        name: &'static str,
        is_quick: impl Fn() -> bool + Send + Sync + 'static,
        make: impl Fn() -> Option<T> + Send + Sync + 'static,
    ) -> Self {
        let (run, is_possible, timer, make) =
            (Running::new(name), RwSignal::new(false), Debounce::new(), StoredValue::new(make));
        Effect::new(move |earlier: Option<()>| {
            let task = make.with_value(|make| make());
            run.status.cancel();
            run.answer.set(None);
            timer.cancel();
            is_possible.set(task.is_some());
            if let Some(task) = task.filter(|_| untrack(&is_quick)) {
                timer.after(if earlier.is_some() { 150 } else { 0 }, move || run.start(task));
            }
        });
        let start =
            Callback::new(move |()| make.with_value(|make| untrack(make)).into_iter().for_each(|task| run.start(task)));
        Self { run, is_possible, start }
    }

    pub fn bar(self) -> AnyView {
        run_bar(self.run.status, Signal::derive(move || self.run.answer.read().is_some()), self.is_possible, self.start)
    }
}

/// A [`Runner`]'s run, and the bar that controls it.
pub fn run_when_ready<T>(
    name: &'static str,
    is_quick: impl Fn() -> bool + Send + Sync + 'static,
    make: impl Fn() -> Option<T> + Send + Sync + 'static,
) -> (Running<T::Answer>, AnyView)
where
    T: Task<Answer: Send + Sync> + 'static,
{
    let runner = Runner::when_ready(name, is_quick, make);
    (runner.run, runner.bar())
}

fn run_bar(status: Status, has_answer: Signal<bool>, is_possible: RwSignal<bool>, start: Callback<()>) -> AnyView {
    let phase = Memo::new(move |_| status.phase.get());
    let contents = move || {
        match phase.get() {
        Phase::Running => view! { <ProgressBar status /> {button("Stop", "", move || status.stop())} }.into_any(),
        Phase::Idle if is_possible.get() => button("Run", "primary", move || start.run(())),
        Phase::Stopped | Phase::Tidying => view! { <span>"Stopped." {move || has_answer.get().then_some(" What had finished is shown.")}</span> {button("Run again", "", move || start.run(()))} }.into_any(),
        Phase::Failed(cause) => view! { <span class="problem" role="alert">"This failed: " {cause} "."</span> {button("Try again", "", move || start.run(()))} }.into_any(),
        _ => ().into_any(),
    }
    };
    let state = move || match phase.get() {
        Phase::Idle if is_possible.get() => "idle",
        Phase::Idle => "none",
        Phase::Running => "running",
        Phase::Done => "done",
        Phase::Stopped | Phase::Tidying => "stopped",
        Phase::Failed(_) => "failed",
    };
    view! { <div class="run-bar row" data-run=state>{contents}</div> }.into_any()
}
