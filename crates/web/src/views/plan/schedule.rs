//! The whole schedule: to read by product or by machine, to compare, and to lock.

use super::locks::{AllLocks, LockCost};
use super::plan_grid::{PlanGrid, Starts};
use super::shown::{Shown, download_plan};
use crate::state::{Shared, app};
use crate::views::inputs::SheetEditor;
use crate::widgets::{DataTable, Decoration, Section, Switch, TableOptions, button_when};
use hedgeplan_core::{Method, MethodResult, Report};
use hedgeplan_editor::draft::Sheet;
use hedgeplan_report::arrange::Columns;
use hedgeplan_report::figures::decimals_for;
use hedgeplan_report::table::{Cell, Table};
use hedgeplan_report::tables;
use leptos::prelude::*;
use std::collections::HashMap;

/// By product, since equally good plans can share work between machines differently.
fn difference(report: &Report, result: &MethodResult, other: &Report, method: Method) -> Table {
    let position: HashMap<&str, usize> =
        other.plant.products.iter().map(|product| product.name.as_str()).zip(0..).collect();
    let periods: Vec<Option<usize>> =
        report.plant.periods.iter().map(|label| other.plant.periods.iter().position(|own| own == label)).collect();
    let row = |(i, product): (usize, &hedgeplan_core::Product)| {
        let before = position
            .get(product.name.as_str())
            .zip(other.result(method))
            .map(|(k, before)| before.solution.plan.production(*k));
        let change = |(t, made): (usize, f64)| {
            let own = if report.plant.periods == other.plant.periods { Some(t) } else { periods[t] };
            let decimals = decimals_for(product.demand(t).mean().max(made), 3).max(0);
            before.as_ref().zip(own).map_or(Cell::Empty, |(before, own)| Cell::Change(made - before[own], decimals))
        };
        [Cell::text(&product.name)]
            .into_iter()
            .chain(result.solution.plan.production(i).into_iter().enumerate().map(change))
            .collect()
    };
    let headers = ["Product"].into_iter().chain(report.plant.periods.iter().map(String::as_str));
    Table {
        rows: report.plant.products.iter().enumerate().map(row).collect(),
        ..Table::new("Difference in units made", headers)
    }
}

/// Only the first column stays in view when a long horizon is scrolled, so it must hold the second too.
pub(super) fn with_one_label(mut table: Table, joint: &str) -> Table {
    if table.headers.len() > 20 && matches!(table.rows.first().map(|row| &row[1]), Some(Cell::Text(_))) {
        table.headers.remove(1);
        for row in &mut table.rows {
            let second = row.remove(1).shown();
            // "Screw (bought)" needs no "on".
            let joint = if second.starts_with('(') { " " } else { joint };
            row[0] = Cell::Text(format!("{}{joint}{second}", row[0].shown()));
        }
    }
    table
}

fn options(shown: Shown) -> TableOptions {
    TableOptions { totals: shown.totals_of(Columns::Figures), zeros: Columns::Figures, ..TableOptions::default() }
}

#[component]
fn ReadOnly(shown: Shown, against: Memo<&'static str>) -> impl IntoView {
    let app = app();
    let table = Memo::new(move |_| {
        Shared::new(shown.with(|report, result| match (against.get(), app.baseline.get().and_then(|own| own.report)) {
            ("det", _) => difference(report, result, report, Method::Det),
            ("baseline", Some(baseline)) => difference(report, result, &baseline, result.solution.method),
            _ => with_one_label(tables::schedule(&report.plant, result), " on "),
        }))
    });
    let tint = Callback::new(move |(row, column): (usize, usize)| {
        let is_more = table.with(|table| matches!(table.rows.get(row).map(|cells| cells[column].shown()), Some(text) if text.starts_with('+')));
        Decoration { heat: if is_more && column > 0 { 0.3 } else { 0.0 }, ..Decoration::default() }
    });
    view! { <DataTable table decorate=tint options=options(shown) /> }
}

#[component]
pub(super) fn Schedule(shown: Shown, lock_cost: LockCost) -> impl IntoView {
    let (app, param) = (app(), app().param("against", "none"));
    let views = Memo::new(move |_| {
        let pinned = app.baseline.get().and_then(|own| own.report).map(|_| ("baseline", "Change since the baseline"));
        Vec::from_iter(
            [("none", "By product"), ("machines", "By machine"), ("det", "Difference from DET")]
                .into_iter()
                .chain(pinned),
        )
    });
    let against = Memo::new(move |_| views.get().into_iter().find(|own| param.is(own.0)).map_or("none", |own| own.0));
    let (is_by_product, is_own) =
        (Memo::new(move |_| against.get() == "none"), Memo::new(move |_| shown.method() == Method::Own));
    let starts = Signal::derive(move || {
        shown.with(|report, result| {
            let table = tables::starts_by_product(&report.plant, result);
            Starts { products: (0..table.rows.len()).collect(), periods: report.plant.periods.len(), table }
        })
    });
    let contents = move || match (is_by_product.get(), is_own.get()) {
        (true, true) => view! { <SheetEditor sheet=Sheet::OwnPlan label="Your own plan" /> }.into_any(),
        (true, false) => view! { <PlanGrid shown starts options=options(shown) /> {lock_cost.line()} }.into_any(),
        (false, _) => view! { <ReadOnly shown against /> }.into_any(),
    };
    let make_own = move || {
        shown.with(|report, result| {
            app.solving.edit_and_solve(|draft| draft.copy_to_own_plan(&report.plant, &result.solution.plan))
        });
        shown.choice.set(Method::Own.id());
        param.set("none");
        app.tell("Your own plan is now a copy of that one. It is scored just as you type it, with nothing planned around it.");
    };
    view! {
        <Section title="Schedule">
            <div class="row">
                <Switch label="Schedule shows" param options=views />
                <span class="muted" class:print-only=move || shown.is_recommended()>"Under: " {move || shown.method().label()}</span>
                            </div>
            {contents}
            <AllLocks shown lock_cost />
            <div class="row">
                {move || (!is_own.get()).then(|| button_when("Start your own plan from this one", move || !app.solving.is_stale(), make_own))}
                {button_when("Download the plan as CSV", move || !app.solving.is_stale(), move || download_plan(&shown.report.get(), &shown.choice.get()))}
            </div>
        </Section>
    }
}
