//! "Our customers wait" and "I promised 95%".

use crate::state::{Shared, app};
use crate::views::inputs::SheetEditor;
use crate::views::plan::headline;
use crate::views::report::with_report;
use crate::widgets::{DataTable, Field, Section, button};
use hedgeplan_core::{Estimate, Method, Report};
use hedgeplan_editor::draft::{Figure, Sheet};
use hedgeplan_report::figures::fixed;
use hedgeplan_report::table::{Cell, Table};
use hedgeplan_report::{prose, tables};
use leptos::prelude::*;

fn waiting(report: &Report) -> Table {
    let scores = report.result(Method::Sbo).map_or(&[][..], |result| &result.score.products);
    let row = |(product, score): (&hedgeplan_core::Product, &hedgeplan_core::ProductScore)| {
        let average = score.backlog.iter().sum::<f64>() / score.backlog.len() as f64;
        let fate = Cell::text(if product.backorder.is_some() { "waits" } else { "is lost" });
        vec![
            Cell::text(&product.name),
            fate,
            Cell::Share(score.fill_rate.mean),
            Cell::Number(average),
            Cell::Number(score.lost_sales.iter().sum()),
        ]
    };
    let headers = ["Product", "Unmet demand", "Served on time", "Waiting, on average", "Never delivered, in all"];
    Table {
        rows: report.plant.products.iter().zip(scores).map(row).collect(),
        ..Table::new("Waiting orders under SBO's plan", headers)
    }
}

#[component]
pub fn Waiting() -> impl IntoView {
    let results = with_report(|report| {
        view! {
            <p class="finding">{move || headline(&report.get())}</p>
            <DataTable table=Signal::derive(move || Shared::new(waiting(&report.get()))) />
        }
        .into_any()
    });
    view! {
        <Section
            title="Our customers wait"
            lead="Give a product a backorder cost, and its unmet demand waits instead of being lost. That is the cost of one unit waiting one period. The margin is earned on delivery, so orders still waiting at the end earn nothing. To see what waiting changes, pin the plan as a baseline first."
        >
            <SheetEditor sheet=Sheet::Columns(&[Figure::Backorder, Figure::Stock]) label="Backorders" />
            {results}
        </Section>
    }
}

fn kept(report: &Report) -> Option<Table> {
    let (free, held) = (report.result(Method::Sbo)?, report.result(Method::Target)?);
    let row = |(i, product): (usize, &hedgeplan_core::Product)| {
        let [free, held] = [free, held].map(|result| result.score.products[i].fill_rate.scaled(100.0));
        let cell = |rate: Estimate| Cell::text(format!("{} ± {}", fixed(rate.mean, 2), fixed(rate.half_width, 2)));
        vec![
            Cell::text(&product.name),
            product.fill_rate_target.map_or(Cell::Empty, Cell::Share),
            cell(free),
            cell(held),
        ]
    };
    let headers = ["Product", "Own target", "Most profitable plan, %", "Plan to the target, %"];
    Some(Table {
        rows: report.plant.products.iter().enumerate().map(row).collect(),
        ..Table::new("Fill rates on fresh demand", headers)
    })
}

#[component]
pub fn Promise() -> impl IntoView {
    let app = app();
    let see_plan = move || {
        app.param("tab", "plan").go("plan");
        app.param("method", "").set(Method::Target.id());
    };
    let results = with_report(move |report| {
        let has_target = Memo::new(move |_| report.get().result(Method::Target).is_some());
        view! {
            <Show when=move || has_target.get()>
                <p class="finding">{move || prose::promise(&report.get())}</p>
                <DataTable table=Signal::derive(move || Shared::new(tables::comparison(&report.get()))) />
                <DataTable table=Signal::derive(move || Shared::new(kept(&report.get()).unwrap_or_default())) />
                <div class="row">{button("See this plan", "", see_plan)}</div>
            </Show>
        }
        .into_any()
    });
    view! {
        <Section title="I promised a fill rate" lead="Set the share of demand to serve on time, for the whole plant or product by product. Hedgeplan finds the plan that meets it at least cost in profit.">
            <Field figure=Figure::FillTarget label="For the whole plant" placeholder="none" help="The share of all units, such as 95%." />
            <SheetEditor sheet=Sheet::Columns(&[Figure::FillTarget]) label="Targets by product" />
            {results}
        </Section>
    }
}
