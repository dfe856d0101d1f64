//! Each product's results, and one product's plan against its demand and stock.

use super::outlook::Outlook;
use super::shown::Shown;
use crate::charts::{Axis, Chart, ChartView, Ink, Mark, Point, Series};
use crate::state::{Shared, app};
use crate::widgets::{DataTable, Decoration, Section, TableOptions};
use hedgeplan_core::insight::Bands;
use hedgeplan_core::{Estimate, Method, MethodResult, Report};
use hedgeplan_report::arrange::Columns;
use hedgeplan_report::figures::{decimals_for, quantity};
use hedgeplan_report::risks::LOW_FILL_RATE;
use hedgeplan_report::table::{Cell, Table};
use leptos::prelude::*;

fn overview(report: &Report, result: &MethodResult) -> Table {
    let periods = report.plant.periods.len() as f64;
    let largest = result.score.products.iter().flat_map(|own| &own.sales).copied().fold(0.0, f64::max);
    let decimals = decimals_for(largest, 4).max(0);
    let units = |by_period: &[f64]| Cell::Rounded(by_period.iter().sum::<f64>() / periods, decimals);
    let row = |(product, own): (&hedgeplan_core::Product, &hedgeplan_core::ProductScore)| {
        // What is not sold costs the same in every future, and an interval of 0 says nothing.
        let money =
            |amount: Estimate| if product.is_sold() { Cell::Estimate(amount) } else { Cell::Number(amount.mean) };
        vec![
            Cell::text(&product.name),
            Cell::text(&product.family),
            money(own.profit),
            own.gain_over_det.filter(|_| result.solution.method != Method::Det).map_or(Cell::Empty, money),
            if product.is_sold() { Cell::Share(own.fill_rate.mean) } else { Cell::Empty },
            units(&own.lost_sales),
            units(&own.stock),
        ]
    };
    let headers = [
        "Product",
        "Family",
        "Expected profit",
        "Gain over DET",
        "Fill rate",
        "Lost sales per period",
        "Average stock",
    ];
    let rows = report.plant.products.iter().zip(&result.score.products).map(row).collect();
    Table { rows, ..Table::new("Results by product", headers) }
        .without_empty(&["Family"])
        .with_unit(&report.plant.currency, &headers[2..4])
}

/// Adds the product's expected stock under re-planning to its chart.
fn with_replanned(mut chart: Chart, stock: &[Estimate]) -> Chart {
    let point = |(t, own): (usize, &Estimate)| {
        let tip =
            format!("If re-planned every period: {} ± {} on average", quantity(own.mean), quantity(own.half_width));
        Point::at(t as f64, own.mean).saying(tip)
    };
    chart.series.push(Series::new(
        "If re-planned every period",
        Ink::Strong,
        Mark::DashedLine,
        stock.iter().enumerate().map(point),
    ));
    chart.table.headers.push("Average stock if re-planned".into());
    chart.table.rows.iter_mut().zip(stock).for_each(|(row, own)| row.push(Cell::Estimate(*own)));
    chart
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
        Series::new("Average, plan held", Ink::Method(method), Mark::LineAndMarkers, periods().map(holding)),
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
pub(super) fn Products(shown: Shown, outlook: Outlook) -> impl IntoView {
    let param = app().param("product", "");
    let table = Memo::new(move |_| Shared::new(shown.with(overview)));
    let chosen = Memo::new(move |_| {
        let report = shown.report.get();
        let scores = &report.recommended().score.products;
        let most_profitable =
            || (0..scores.len()).rev().max_by(|a, b| scores[*a].profit.mean.total_cmp(&scores[*b].profit.mean));
        param.get().parse().ok().filter(|product| *product < scores.len()).or_else(most_profitable).unwrap_or(0)
    });
    let both = Memo::new(move |_| shown.with(|report, result| charts(report, result, chosen.get())));
    let stock_chart = move || {
        let (held, replanned) = (both.read().1.clone(), outlook.with(|_, own| own.stock.get(chosen.get()).cloned()));
        match replanned.filter(|_| shown.is_recommended()) {
            Some(stock) => with_replanned(held, &stock),
            None => held,
        }
    };
    let choose = Callback::new(move |name: String| {
        param.set(shown.report.get().plant.products.iter().position(|product| product.name == name).unwrap_or(0))
    });
    let decorate = Callback::new(move |(row, column): (usize, usize)| {
        let is_low = matches!(table.get().rows.get(row).map(|cells| &cells[column]), Some(Cell::Share(rate)) if *rate < LOW_FILL_RATE);
        Decoration { heat: if row == chosen.get() { 0.2 } else { 0.0 }, flag: if is_low { "low" } else { "" } }
    });
    let options = TableOptions {
        totals: shown.totals_of(Columns::Named(&["Lost sales", "Average stock"])),
        ..TableOptions::default()
    };
    view! {
        <Section title="Product by product" lead="Choose a product to see its plan against the range of its demand.">
            <DataTable table on_pick=choose decorate options />
            <Show when=move || shown.report.get().plant.products.iter().any(|product| !product.sourcing.components.is_empty())>
                <p class="muted">"What a component costs is shown against the component, and not against what is made from it."</p>
            </Show>
            <div class="pair">
                <ChartView chart=Signal::derive(move || both.read().0.clone()) />
                <ChartView chart=Signal::derive(stock_chart) />
            </div>
        </Section>
    }
}
