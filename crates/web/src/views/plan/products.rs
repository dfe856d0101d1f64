//! Each product's results, and one product's plan against its demand and stock.

use super::Shown;
use super::schedule::matching;
use crate::charts::{Axis, Chart, ChartView, Ink, Mark, Point, Series};
use crate::state::{Shared, app};
use crate::widgets::{DataTable, Decoration, Section, Switch, search_box};
use hedgeplan_core::insight::Bands;
use hedgeplan_core::{Method, MethodResult, Report};
use hedgeplan_report::figures::quantity;
use hedgeplan_report::table::{Cell, Table};
use leptos::prelude::*;

const GAIN: usize = 2;
const LOST: usize = 4;

fn overview(report: &Report, result: &MethodResult, order: &str) -> Table {
    let periods = report.plant.periods.len() as f64;
    let row = |(i, own): (usize, &hedgeplan_core::ProductScore)| {
        vec![
            Cell::text(&report.plant.products[i].name),
            Cell::Estimate(own.profit),
            own.gain_over_det.filter(|_| result.solution.method != Method::Det).map_or(Cell::Empty, Cell::Estimate),
            if report.plant.products[i].is_sold() { Cell::Share(own.fill_rate.mean) } else { Cell::Empty },
            Cell::Number(own.lost_sales.iter().sum::<f64>() / periods),
            Cell::Number(own.stock.iter().sum::<f64>() / periods),
        ]
    };
    let mut rows: Vec<Vec<Cell>> = result.score.products.iter().enumerate().map(row).collect();
    if let Some(column) =
        [("gain", GAIN), ("lost", LOST)].into_iter().find_map(|(name, column)| (name == order).then_some(column))
    {
        let key = |row: &[Cell]| row[column].value().unwrap_or(0.0);
        rows.sort_by(|a, b| key(b).total_cmp(&key(a)));
    }
    Table {
        rows,
        ..Table::new(
            "Results by product",
            ["Product", "Expected profit", "Gain over DET", "Fill rate", "Lost sales per period", "Average stock"],
        )
    }
}

fn charts(report: &Report, result: &MethodResult, index: usize) -> (Chart, Chart) {
    let (plant, method) = (&report.plant, result.solution.method);
    let index = index.min(plant.products.len() - 1);
    let (product, score, bands) =
        (&plant.products[index], &result.score.products[index], Bands::new(plant, &result.solution.plan, index));
    // What arrives is what meets demand; in a plant of one stage, that is what is made.
    let made = product.sourcing.arrivals(&result.solution.plan.production(index));
    let (verb, series) = if plant.has_stages() { ("Arrives", "Arrivals") } else { ("Make", "Production") };
    let periods = || 0..plant.periods.len();
    let band = |edges: &[[f64; 2]]| {
        periods().map(|t| Point::at(t as f64, edges[t][0]).spanning(edges[t][0], edges[t][1])).collect::<Vec<_>>()
    };
    let between = |[low, high]: [f64; 2]| format!("{} to {}", quantity(low), quantity(high));
    let table = |title, headers: [&str; 5], values: &dyn Fn(usize) -> [f64; 4]| Table {
        rows: periods()
            .map(|t| [Cell::text(&plant.periods[t])].into_iter().chain(values(t).map(Cell::Number)).collect())
            .collect(),
        ..Table::new(title, headers)
    };
    let chart = |title: &str, series, table| {
        Chart::new(
            format!("{}: {title}", product.name),
            Axis::categories("Period", plant.periods.clone()),
            Axis::from_zero("Units"),
            series,
            table,
        )
    };

    let making = |t: usize| {
        Point::at(t as f64, made[t]).saying(format!(
            "Period {}: {} {}; demand is usually {}",
            plant.periods[t],
            verb.to_lowercase(),
            quantity(made[t]),
            between(bands.demand[t])
        ))
    };
    let production = vec![
        Series::new("Demand, 8 times in 10", Ink::Neutral, Mark::Band, band(&bands.demand)),
        Series::new(
            "Forecast",
            Ink::Neutral,
            Mark::DashedLine,
            periods().map(|t| Point::at(t as f64, product.forecast(t))),
        ),
        Series::new(series, Ink::Method(method), Mark::LineAndMarkers, periods().map(making)),
    ];
    let net = |t: usize| score.stock[t] - score.backlog[t];
    let holding = |t: usize| {
        Point::at(t as f64, net(t)).saying(format!(
            "End of period {}: {} on average, usually {}",
            plant.periods[t],
            quantity(net(t)),
            between(bands.stock[t])
        ))
    };
    let stock = vec![
        Series::new("Stock, 8 times in 10", Ink::Method(method), Mark::Band, band(&bands.stock)),
        Series::new("Average stock", Ink::Method(method), Mark::LineAndMarkers, periods().map(holding)),
    ];
    let production_table =
        table("Production and demand", ["Period", verb, "Forecast", "Low demand", "High demand"], &|t| {
            [made[t], product.forecast(t), bands.demand[t][0], bands.demand[t][1]]
        });
    let stock_table = table("Stock", ["Period", "Average stock", "Low stock", "High stock", "Lost sales"], &|t| {
        [net(t), bands.stock[t][0], bands.stock[t][1], score.lost_sales[t]]
    });
    let stock_title = if product.backorder.is_some() {
        "stock at period end (below 0: orders waiting)"
    } else {
        "stock at period end"
    };
    (
        chart(&format!("{} against demand", series.to_lowercase()), production, production_table),
        chart(stock_title, stock, stock_table),
    )
}

#[component]
pub(super) fn Products(shown: Shown) -> impl IntoView {
    let (chosen, order, search) =
        (app().param("product", "0"), app().param("order", "listed"), RwSignal::new(String::new()));
    let table = Memo::new(move |_| {
        Shared::new(matching(shown.with(|report, result| overview(report, result, &order.get())), &search.get()))
    });
    let both = Memo::new(move |_| shown.with(|report, result| charts(report, result, chosen.parsed())));
    let choose = Callback::new(move |name: String| {
        chosen.set(shown.report.get().plant.products.iter().position(|product| product.name == name).unwrap_or(0))
    });
    let highlight = Callback::new(move |(row, _): (usize, usize)| {
        let report = shown.report.get();
        let is_chosen = report
            .plant
            .products
            .get(chosen.parsed::<usize>())
            .zip(table.get().rows.get(row))
            .is_some_and(|(product, cells)| cells[0].shown() == product.name);
        Decoration { heat: if is_chosen { 0.2 } else { 0.0 }, ..Decoration::default() }
    });
    let has_many = Memo::new(move |_| shown.report.get().plant.products.len() > 12);
    view! {
        <Section title="Product by product" lead="Choose a product to see its plan against the range of its demand.">
            <div class="row">
                <Switch label="Order" param=order options=vec![("listed", "As listed"), ("lost", "Most lost sales"), ("gain", "Largest gain")] />
                {move || has_many.get().then(|| search_box("Find a product's results", search))}
            </div>
            <DataTable table on_pick=choose decorate=highlight />
            <Show when=move || shown.report.get().plant.products.iter().any(|product| !product.sourcing.components.is_empty())>
                <p class="muted">"What a component costs is shown against the component, and not against what is made from it."</p>
            </Show>
            <div class="pair">
                <ChartView chart=Signal::derive(move || both.read().0.clone()) />
                <ChartView chart=Signal::derive(move || both.read().1.clone()) />
            </div>
        </Section>
    }
}
