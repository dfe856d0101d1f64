//! What has changed since a result was pinned.

use crate::state::{Shared, app};
use crate::views::ReportMemo;
use crate::widgets::{DataTable, Section, button};
use hedgeplan_core::{MethodResult, Report};
use hedgeplan_report::figures::{decimals_for, interval, period_name, signed};
use hedgeplan_report::table::{Cell, Table};
use leptos::prelude::*;

const TITLE: &str = "Since the baseline";

fn changes(report: &Report, baseline: &Report) -> Table {
    let change = |now: f64, before: f64| Cell::Change(now - before, decimals_for(now.max(before), 3).max(0));
    let row = |now: &MethodResult| {
        let (before, score) = (&baseline.result(now.solution.method)?.score, &now.score);
        Some(vec![
            Cell::text(now.solution.method.label()),
            Cell::Estimate(before.profit),
            Cell::Estimate(score.profit),
            Cell::text(if before == score {
                "none".into()
            } else {
                signed(interval(score.profit.minus_independent(before.profit)))
            }),
            Cell::Change(100.0 * (score.fill_rate.mean - before.fill_rate.mean), 1),
            change(score.average_stock, before.average_stock),
            change(score.average_lost_sales, before.average_lost_sales),
        ])
    };
    let headers = ["Method", "Baseline profit", "Profit now", "Change", "Fill rate, points", "Stock", "Lost sales"];
    Table { rows: report.results.iter().filter_map(row).collect(), ..Table::new("Changes since the baseline", headers) }
}

fn span(report: &Report) -> String {
    let periods = &report.plant.periods;
    format!("{} to {}", period_name(&periods[0]), period_name(&periods[periods.len() - 1]))
}

#[component]
pub fn SinceBaseline(report: ReportMemo) -> impl IntoView {
    let pinned = app().baseline;
    let unpin = move || button("Unpin", "", move || pinned.set(None));
    move || {
        let baseline = pinned.get()?;
        // Profit over other periods differs for that reason alone, whatever the plan.
        if report.with(|report| report.plant.periods != baseline.plant.periods) {
            let text = format!(
                "The baseline covers {} and this plan {}, so their profits cannot be compared. \
                 The schedule below can still show the change in the periods that they share.",
                span(&baseline),
                span(&report.get())
            );
            let pin = button("Pin this plan instead", "", move || pinned.set(Some(report.get())));
            return Some(
                view! { <Section title=TITLE><p>{text}</p><div class="row">{pin} {unpin()}</div></Section> }.into_any(),
            );
        }
        let table = Signal::derive(move || Shared::new(changes(&report.get(), &baseline)));
        let lead = "Edit the inputs, and this shows what that changed. The schedule below can show the change in quantities too.";
        Some(
            view! { <Section title=TITLE lead><DataTable table /><div class="row">{unpin()}</div></Section> }
                .into_any(),
        )
    }
}
