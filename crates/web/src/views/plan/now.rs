//! What to make and buy in the coming period.

use super::locks::LockCost;
use super::plan_grid::{PlanGrid, Starts};
use super::shown::Shown;
use crate::state::{Dialog, app};
use crate::widgets::{Switch, TableOptions, button};
use hedgeplan_core::{Method, MethodResult, Product, Report};
use hedgeplan_report::arrange::Columns;
use hedgeplan_report::figures::{decimals_for, fixed, period_name};
use hedgeplan_report::stages::{self, is_purchased};
use hedgeplan_report::table::{Cell, Table};
use leptos::prelude::*;

fn coming_period(report: &Report, result: &MethodResult) -> Table {
    let plant = &report.plant;
    let plan = &result.solution.plan;
    let det = report.result(Method::Det).filter(|_| result.solution.method != Method::Det);
    let made = || plant.products.iter().enumerate().filter(|(_, product)| !is_purchased(product));
    let has_lead_times = made().any(|(_, product)| product.sourcing.lead_time > 0);
    let row = |(i, product): (usize, &Product)| {
        let started = plan.production(i)[0];
        let decimals = decimals_for(started, 3).max(0);
        let on_machines = |step: std::ops::Range<usize>| {
            let used = step.map(|r| (&plant.machines[product.routes[r].machine].name, plan.quantities(i, r)[0]));
            match Vec::from_iter(used.filter(|(_, made)| *made > 0.0))[..] {
                [(name, _)] => name.clone(),
                ref used => {
                    Vec::from_iter(used.iter().map(|(name, made)| format!("{} on {name}", fixed(*made, decimals))))
                        .join(", ")
                }
            }
        };
        let machines = match () {
            _ if started <= 0.0 => String::new(),
            _ if product.routes.is_empty() => "No machine".into(),
            _ => Vec::from_iter(product.steps().map(on_machines)).join(", then "),
        };
        let arrival =
            has_lead_times.then(|| if started > 0.0 { stages::first_arrival(plant, product) } else { Cell::Empty });
        let forecast = if product.is_sold() { Cell::Number(product.forecast(0)) } else { Cell::Empty };
        [Cell::text(&product.name), Cell::Number(started), Cell::Text(machines)]
            .into_iter()
            .chain(arrival)
            .chain([Cell::Number(product.initial_stock), forecast])
            .chain(det.map(|det| Cell::Number(det.solution.plan.production(i)[0])))
            .collect()
    };
    let headers = ["Product", "Make", "Where"]
        .into_iter()
        .chain(has_lead_times.then_some("Ready"))
        .chain(["In stock", "Forecast"])
        .chain(det.map(|_| "DET would make"));
    Table { rows: made().map(row).collect(), ..Table::new("What to make in the coming period", headers) }
}

fn grid(shown: Shown, is_bought: bool) -> AnyView {
    let starts = Signal::derive(move || {
        shown.with(|report, result| {
            let table = match is_bought {
                true => stages::purchases_now(&report.plant, result).unwrap_or_default(),
                false => coming_period(report, result),
            };
            let products = &report.plant.products;
            let rows = (0..products.len()).filter(|i| is_purchased(&products[*i]) == is_bought).collect();
            Starts { table, products: rows, periods: 1 }
        })
    });
    let options = TableOptions {
        totals: if is_bought { Columns::Named(&["Cost"]) } else { shown.totals_of(Columns::Figures) },
        zeros: Columns::Named(&["Make", "Order"]),
        hides_zeros_at_first: true,
        ..TableOptions::default()
    };
    view! { <PlanGrid shown starts options /> }.into_any()
}

#[component]
pub(super) fn Now(shown: Shown, lock_cost: LockCost) -> impl IntoView {
    let app = app();
    let report = shown.report;
    let list = app.param("now", "make");
    let [makes, buys] = [false, true].map(|is_bought| {
        Memo::new(move |_| report.get().plant.products.iter().any(|product| is_purchased(product) == is_bought))
    });
    let shows_buying = Memo::new(move |_| buys.get() && (list.is("buy") || !makes.get()));
    let title = move || {
        let verbs = match (makes.get(), buys.get()) {
            (true, true) => "make and buy",
            (true, false) => "make",
            _ => "buy",
        };
        format!("What to {verbs} in {}", period_name(&report.get().plant.periods[0]))
    };
    view! {
        <section class="card now">
            <div class="row">
                <h2 class="grow">{title}</h2>
                <Show when=move || makes.get() && buys.get()><Switch label="List" param=list options=vec![("make", "Make"), ("buy", "Buy")] /></Show>
            </div>
            <p class="muted" class:print-only=move || shown.is_recommended()>"Under: " {move || shown.method().label()}</p>
            <Show when=move || makes.get() && (!shows_buying.get() || app.is_printing.get())>{grid(shown, false)}</Show>
            <Show when=move || shows_buying.get() || (buys.get() && app.is_printing.get())>{grid(shown, true)}</Show>
            {lock_cost.line()}
            <div class="row">
                {move || makes.get().then(|| button("Sheet for the shop floor", "", move || app.param("sheet", "").go("floor")))}
                {button("Close this period…", "", move || app.dialog.set(Some(Dialog::ClosePeriod)))}
            </div>
        </section>
    }
}
