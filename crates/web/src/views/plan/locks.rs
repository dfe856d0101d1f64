//! What the planner's locks cost: the last change of them, and all together.

use super::shown::Shown;
use crate::state::{Shared, app};
use crate::widgets::{button, run_when_ready};
use hedgeplan_core::{Comparison, Method, Report};
use hedgeplan_editor::draft::Figure;
use hedgeplan_report::figures::count;
use hedgeplan_report::what_if::{cost_since, differ_only_in_locks, lock_count, without_locks};
use leptos::prelude::*;

#[derive(Clone, Copy)]
pub(super) struct LockCost {
    shown: Shown,
    /// The report before this one, if only locks have changed since.
    earlier: Memo<Option<Shared<Report>>>,
}

impl LockCost {
    pub fn follow(shown: Shown) -> Self {
        let last_two = Memo::new(move |last: Option<&(Option<Shared<Report>>, Shared<Report>)>| {
            (last.map(|last| last.1.clone()), shown.report.get())
        });
        let earlier = Memo::new(move |_| {
            let (earlier, now) = last_two.get();
            earlier.filter(|earlier| differ_only_in_locks(&now.plant, &earlier.plant))
        });
        Self { shown, earlier }
    }

    /// The report before this one, if it is of the same plant with no lock at all.
    fn unlocked(self) -> Option<Shared<Report>> {
        self.earlier.get().filter(|earlier| lock_count(&earlier.plant) == 0)
    }

    /// Goes under a grid in which quantities can be locked.
    pub fn line(self) -> AnyView {
        let (app, Self { shown, earlier }) = (app(), self);
        let problem = move || {
            let problems = app.document.problems()?;
            let first = problems.all().iter().find(|problem| problem.spot.figure == Figure::Locked)?;
            Some(format!("{}: {}.", first.place, first.cause))
        };
        let cost = Memo::new(move |_| {
            let (earlier, report) = (earlier.get().filter(|_| !app.solving.is_stale())?, shown.report.get());
            Some(format!(
                "With the rest planned again, that change {}.",
                cost_since(&report, &earlier, shown.method())?
            ))
        });
        let text = Memo::new(move |_| match problem().or(cost.get()) {
            _ if shown.method() == Method::Own => "Your own plan is edited under Schedule.".into(),
            Some(text) => text,
            None if app.solving.is_busy() && app.solving.is_stale() => "Planning again…".into(),
            None => "Type over a quantity to lock it, and the rest is planned again.".to_owned(),
        });
        view! { <p class="hint" class:finding=move || cost.read().is_some() class:problem=move || problem().is_some() aria-live="polite">{text}</p> }.into_any()
    }
}

/// What all the locks cost together. That takes a solve without them, unless the report before this one had none.
#[component]
pub(super) fn AllLocks(shown: Shown, lock_cost: LockCost) -> impl IntoView {
    let app = app();
    let locks = Memo::new(move |_| lock_count(&shown.report.get().plant));
    let contents = move || {
        let is_due = move || !app.solving.is_stale() && shown.method() != Method::Own;
        let cost_against = move |unlocked: Shared<Report>| cost_since(&shown.report.get(), &unlocked, shown.method());
        let known_cost = Memo::new(move |_| lock_cost.unlocked().filter(|_| is_due()).and_then(cost_against));
        let comparison = move || {
            let is_needed = is_due() && known_cost.read().is_none();
            is_needed.then(|| Comparison::new(without_locks(&shown.report.get().plant).into(), &[shown.method()]))
        };
        let (run, bar) = run_when_ready("locks", move || app.is_small() && app.solving.is_automatic(), comparison);
        let text = Memo::new(move |_| {
            let locked = format!("{} locked", count(locks.get(), "start"));
            match known_cost.get().or_else(|| run.answer.get().and_then(cost_against)) {
                Some(cost) => format!("Having {locked} {cost}, against a plan with none."),
                None => format!("What does having {locked} cost?"),
            }
        });
        let unlock = move || app.solving.edit_and_solve(|draft| draft.clear_figures(|figure| figure == Figure::Locked));
        view! { <div class="row"><span>{text}</span> {bar} {button("Unlock all", "quiet", unlock)}</div> }
    };
    view! { <Show when=move || locks.get() != 0>{contents()}</Show> }
}
