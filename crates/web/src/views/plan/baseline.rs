//! What has changed since a result was pinned.

use crate::state::{Shared, app};
use crate::views::ReportMemo;
use crate::widgets::{DataTable, Section, button};
use hedgeplan_core::{MethodResult, Report};
use hedgeplan_report::figures::{decimals_for, interval, signed};
use hedgeplan_report::table::{Cell, Table};
use leptos::prelude::*;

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

#[component]
pub fn SinceBaseline(report: ReportMemo) -> impl IntoView {
    let pinned = app().baseline;
    move || {
        let baseline = pinned.get()?;
        Some(view! {
            <Section title="Since the baseline" lead="Edit the inputs, and this shows what that changed. The schedule below can show the change in quantities too.">
                <DataTable table=Signal::derive(move || Shared::new(changes(&report.get(), &baseline))) />
                <div class="row">{button("Unpin", "", move || pinned.set(None))}</div>
            </Section>
        })
    }
}
