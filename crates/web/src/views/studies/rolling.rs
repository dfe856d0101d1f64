//! The rolling horizon on the open plant.

use super::choices::{PeriodsScored, own_periods};
use crate::charts::{Chart, ChartView};
use crate::state::{Shared, app};
use crate::views::plan::profit_chart;
use crate::widgets::{DataTable, Section, run_when_ready};
use hedgeplan_core::Method;
use hedgeplan_core::rolling::Rolling;
use hedgeplan_core::study::{Horizon, Outcome};
use hedgeplan_report::figures::count;
use hedgeplan_report::{prose, tables};
use leptos::prelude::*;

fn chart(outcome: &Outcome) -> Chart {
    let profits = outcome
        .summaries
        .iter()
        .map(|summary| (summary.method, summary.profit, outcome.gain(summary.method, Method::Det)));
    profit_chart(
        &format!("Profit over the first {}", count(outcome.periods, "period")),
        profits.collect(),
        tables::rolling(outcome),
    )
}

#[component]
pub fn RollingStudy() -> impl IntoView {
    let app = app();
    let periods = app.param("scored", "4");
    let (run, bar) = run_when_ready(
        "study",
        move || app.is_small(),
        move || Some(Rolling::new(app.plant()?, &Method::PAPER, periods.parsed())),
    );
    let has_answer = Memo::new(move |_| run.answer.read().is_some());
    let scored = move || {
        run.answer.get().map(|outcome| {
            format!("{} {}.", prose::horizon(Horizon::Rolling(outcome.periods)), count(outcome.runs, "simulated run"))
        })
    };
    view! {
        <Section title="Re-planning each period" lead="Nobody follows a plan for long. Here each method plans again every period from the stock that is really there, makes the first period's quantities, and meets that period's demand.">
            <div class="row"><PeriodsScored most=own_periods() /> {bar}</div>
            <Show when=move || has_answer.get()>
                <p class="finding">{move || prose::rolling_gain(&*run.answer.get()?)}</p>
                <DataTable table=Signal::derive(move || Shared::new(run.answer.get().map(|outcome| tables::rolling(&outcome)).unwrap_or_default())) />
                <ChartView chart=Signal::derive(move || run.answer.get().map(|outcome| chart(&outcome)).unwrap_or_default()) />
                <p class="muted">{scored}</p>
            </Show>
        </Section>
    }
}
