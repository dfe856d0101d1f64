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
mod shown;
mod stages;
mod verdict;
mod welcome;

pub use comparison::{comparison_chart, profit_chart};
pub use shown::{download_plan, shown_result};
pub use verdict::headline;

use super::report::with_report;
use crate::state::app;
use crate::widgets::Deferred;
use leptos::prelude::*;
use shown::Shown;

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
