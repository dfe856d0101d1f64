//! The plan first, then what is at risk, and then the evidence.

mod attention;
mod baseline;
mod comparison;
mod evidence;
mod locks;
mod machines;
mod now;
mod outlook;
mod plan_grid;
mod products;
mod schedule;
mod shop_floor;
mod stages;
mod verdict;
mod welcome;

pub use comparison::{comparison_chart, profit_chart};
pub use verdict::headline;

use super::{ReportMemo, with_report};
use crate::browser::Debounce;
use crate::state::{Param, app};
use crate::widgets::{Deferred, TURN_MILLISECONDS};
use hedgeplan_core::{Method, MethodResult, Report};
use hedgeplan_report::arrange::Columns;
use hedgeplan_report::tables;
use leptos::prelude::*;

/// All of the page follows a smaller plant's new plan at once.
const MOST_PRODUCTS_AT_ONCE: usize = 100;

/// The result whose plan is on show, by its method's id.
pub fn shown_result<'a>(report: &'a Report, id: &str) -> &'a MethodResult {
    report.results.iter().find(|result| result.solution.method.id() == id).unwrap_or(report.recommended())
}

pub fn download_plan(report: &Report, id: &str) {
    let result = shown_result(report, id);
    let name = format!("{} plan {}", report.plant.name, result.solution.method.id());
    crate::browser::download_csv(&name, &tables::schedule(&report.plant, result));
}

/// The report, and which of its plans the page describes.
#[derive(Clone, Copy)]
struct Shown {
    report: ReportMemo,
    /// The id of the method, as this part of the page has it.
    id: Memo<String>,
    /// Sets that id for every part.
    choice: Param,
}

impl Shown {
    fn with<T>(self, read: impl FnOnce(&Report, &MethodResult) -> T) -> T {
        let report = self.report.get();
        read(&report, shown_result(&report, &self.id.get()))
    }

    /// For a part of the page that follows a large plant's new plan in a task of its own, as it was first built in one.
    fn in_turn(self, order: u64) -> Self {
        let (latest, timer) = (RwSignal::new((self.report.get_untracked(), self.id.get_untracked())), Debounce::new());
        let (report, id) = (Memo::new(move |_| latest.get().0), Memo::new(move |_| latest.get().1));
        let follow = move |next| {
            latest.set(next);
            // Leptos does not rerun the effect that first finds a memo changed by way of another memo that is not.
            // Bringing these up to date here, outside any effect, tells every reader.
            untrack(|| (report.get(), id.get()));
        };
        Effect::new(move || {
            let next = (self.report.get(), self.id.get());
            if next.0.plant.products.len() > MOST_PRODUCTS_AT_ONCE {
                timer.after(TURN_MILLISECONDS * order, move || follow(next));
            } else {
                timer.cancel();
                follow(next);
            }
        });
        Self { report, id, ..self }
    }

    fn method(self) -> Method {
        self.with(|_, result| result.solution.method)
    }

    /// Quantities of materials and of the goods that they go into are in different units, and have no total.
    fn totals_of(self, quantities: Columns) -> Columns {
        let has_components =
            self.report.get_untracked().plant.products.iter().any(|own| !own.sourcing.components.is_empty());
        if has_components { Columns::None } else { quantities }
    }

    fn is_recommended(self) -> bool {
        self.method() == self.report.get().recommended().solution.method
    }
}

#[component]
pub fn Plan() -> impl IntoView {
    let sheet = app().param("sheet", "");
    let results = with_report(move |report| {
        let choice = app().param("method", "");
        let shown = Shown { report, id: Memo::new(move |_| choice.get()), choice };
        let contents = move || match sheet.get().as_str() {
            "floor" => view! { <shop_floor::ShopFloor shown /> }.into_any(),
            "attention" => view! { <attention::WholeList shown /> }.into_any(),
            _ => view! { <WholePlan shown /> }.into_any(),
        };
        contents.into_any()
    });
    view! { <Show when=move || sheet.is("")><welcome::Welcome /></Show> {results} }
}

#[component]
fn WholePlan(shown: Shown) -> impl IntoView {
    let (report, outlook, lock_cost) =
        (shown.report, outlook::Outlook::start(shown.report), locks::LockCost::follow(shown));
    let [now, risks, schedule, products, machines, supply] = [1, 2, 3, 4, 5, 6].map(|order| shown.in_turn(order));
    view! {
        <verdict::Verdict shown outlook />
        <div class="this-period">
            <Deferred order=1><now::Now shown=now lock_cost /></Deferred>
            <Deferred order=2><attention::NeedsAttention shown=risks /></Deferred>
        </div>
        <baseline::SinceBaseline report />
        <Deferred order=3><schedule::Schedule shown=schedule lock_cost /></Deferred>
        <Deferred order=4><products::Products shown=products outlook /></Deferred>
        <Deferred order=5><Show when=move || !report.get().plant.machines.is_empty()><machines::Machines shown=machines /></Show><machines::Lots shown=machines /></Deferred>
        <Deferred order=6><stages::Supply shown=supply /></Deferred>
        <Deferred order=7><outlook::Replanning outlook /></Deferred>
        <Deferred order=8><evidence::SideBySide report /><evidence::Quality report /></Deferred>
    }
}
