//! What has changed since a result was pinned: in the inputs, and in what the plans earn.

use crate::state::{Shared, app};
use crate::storage::results::Baseline;
use crate::views::report::ReportMemo;
use crate::widgets::{DataTable, Section, button, button_when, run_when_ready};
use hedgeplan_core::{Comparison, Method};
use hedgeplan_editor::draft::{Change, Draft};
use hedgeplan_report::figures::period_name;
use hedgeplan_report::reliability::is_finished;
use hedgeplan_report::table::{Cell, Table};
use hedgeplan_report::what_if;
use leptos::prelude::*;

pub(super) const SECTION: &str = "baseline";
const TITLE: &str = "Since the baseline";

fn span(periods: &[String]) -> String {
    format!("{} to {}", period_name(&periods[0]), period_name(&periods[periods.len() - 1]))
}

fn changed_inputs(now: &Draft, before: &Draft) -> Table {
    let text = |text: String| Cell::Text(if text.is_empty() { "–".into() } else { text });
    let row = |Change { place, before, after }| vec![Cell::Text(place), text(before), text(after)];
    Table {
        rows: now.changes_since(before).into_iter().map(row).collect(),
        ..Table::new("Inputs that changed", ["Input", "Was", "Is now"])
    }
}

#[component]
pub(super) fn SinceBaseline(report: ReportMemo) -> impl IntoView {
    let app = app();
    let pinned = Memo::new(move |_| app.baseline.get().map(|baseline| baseline.draft));
    let has_same_periods =
        Memo::new(move |_| pinned.get().is_some_and(|draft| draft.periods() == app.document.draft.read().periods()));
    let unpin = move || button("Unpin", "", move || app.unpin_baseline());
    move || {
        let before = pinned.get()?;
        if has_same_periods.get() {
            return Some(
                view! { <Section id=SECTION title=TITLE><Changes report before /><div class="row">{unpin()}</div></Section> }
                    .into_any(),
            );
        }
        // Profit over other periods differs for that reason alone, whatever the plan.
        let text = format!(
            "The baseline covers {} and this plan {}, so their profits cannot be compared.{}",
            span(before.periods()),
            span(app.document.draft.read().periods()),
            if app.baseline.get().is_some_and(|own| own.report.is_some()) {
                " The schedule below can still show the change in the periods that they share."
            } else {
                ""
            }
        );
        let pin = button_when("Pin this plan instead", move || app.solving.is_settled(), move || app.pin_baseline());
        Some(
            view! { <Section id=SECTION title=TITLE><p>{text}</p><div class="row">{pin} {unpin()}</div></Section> }
                .into_any(),
        )
    }
}

#[component]
fn Changes(report: ReportMemo, before: Shared<Draft>) -> impl IntoView {
    let app = app();
    let earlier = Memo::new(move |_| app.baseline.get()?.report);
    let task = move || match (earlier.get(), report.get()) {
        (Some(earlier), now) => (!now.is_paired_with(&earlier)).then(|| Comparison::paired(&earlier, &now)),
        // Results are not kept from one release to the next.
        (None, _) => {
            let plant = app.baseline.get_untracked()?.draft.check().ok()?.plant;
            Some(Comparison::new(plant.clone(), &Method::defaults_for(&plant)))
        }
    };
    let (run, bar) = run_when_ready("baseline", || true, task);
    Effect::new(move || {
        if let Some(report) = run.answer.get().filter(|report| is_finished(report)) {
            app.baseline
                .update(|baseline| *baseline = baseline.take().map(|own| Baseline { report: Some(report), ..own }));
        }
    });
    let profits =
        Memo::new(move |_| earlier.get().map(|earlier| what_if::changes(&report.get(), &earlier)).map(Shared::new));
    let inputs = Memo::new(move |_| Shared::new(changed_inputs(&app.document.draft.get(), &before)));
    let unchanged = || view! { <p class="muted">"No input has changed yet. Edit one, or lock a quantity, and this shows what that does."</p> };
    view! {
        <Show when=move || !inputs.get().rows.is_empty() fallback=unchanged><DataTable table=inputs /></Show>
        {bar}
        <Show when=move || profits.get().is_some_and(|table| !table.rows.is_empty())>
            <DataTable table=Signal::derive(move || profits.get().unwrap_or_else(|| Shared::new(Table::default()))) />
            <p class="muted">"Both versions meet the same draws of demand, so the change is known more closely than either profit."</p>
        </Show>
    }
}
