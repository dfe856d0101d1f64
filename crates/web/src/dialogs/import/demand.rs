//! Each product's forecast or fitted demand beside its history.

use crate::charts::{Axis, Chart, ChartView, Ink, Mark, Point, Series};
use crate::state::Shared;
use crate::views::history_chart;
use crate::widgets::DataTable;
use hedgeplan_core::Method;
use hedgeplan_import::summary;
use hedgeplan_import::{FittedProduct, Forecasted, Preview};
use hedgeplan_report::figures::{count, quantity};
use hedgeplan_report::forecasts;
use hedgeplan_report::table::{Cell, Table};
use leptos::prelude::*;

fn fit_chart(preview: &Preview, name: &str) -> Option<Chart> {
    let history = preview.history.as_ref()?;
    let FittedProduct { name, values, fit } =
        history.products.iter().find(|product| product.name == name).or(history.products.first())?;
    let periods = [history.periods.clone(), preview.patch.periods.clone()].concat();
    let observed = values.iter().enumerate().filter_map(|(t, value)| {
        value.map(|value| Point::at(t as f64, value).saying(format!("{}: {}", periods[t], quantity(value))))
    });
    let curve =
        || fit.curve.iter().enumerate().map(|(t, [mean, low, high])| Point::at(t as f64, *mean).spanning(*low, *high));
    let series = vec![
        Series::new("Fitted demand, 8 times in 10", Ink::Method(Method::Sbo), Mark::Band, curve()),
        Series::new("Its mean", Ink::Method(Method::Sbo), Mark::Line, curve()),
        Series::new("History", Ink::Strong, Mark::Markers, observed),
    ];
    let row = |(t, fitted): (usize, &[f64; 3])| {
        [Cell::text(&periods[t]), values.get(t).copied().flatten().map_or(Cell::Empty, Cell::Number)]
            .into_iter()
            .chain(fitted.map(Cell::Number))
            .collect()
    };
    let table = Table {
        rows: fit.curve.iter().enumerate().map(row).collect(),
        ..Table::new("History and fit", ["Period", "Demand", "Fitted mean", "Low", "High"])
    };
    Some(Chart::new(
        format!("{name}: {}", fit.suggestion.explanation()),
        Axis::categories("", periods.clone()),
        Axis::from_zero("Units"),
        series,
        table,
    ))
}

/// `patterns` is whether to follow trends, and whether to follow seasons.
#[component]
pub fn Fits(preview: ReadSignal<Option<Shared<Preview>>>, patterns: RwSignal<(bool, bool)>) -> impl IntoView {
    let chosen = RwSignal::new(String::new());
    let offer = move |what: &'static str, has: fn(&FittedProduct) -> bool, slot: fn(&mut (bool, bool)) -> &mut bool| {
        let found = move || {
            preview.get().map_or(0, |preview| {
                preview.history.iter().flat_map(|history| &history.products).filter(|product| has(product)).count()
            })
        };
        view! {
            <Show when=move || found() != 0>
                <label class="check">
                    <input type="checkbox" prop:checked=move || *slot(&mut patterns.get()) on:change=move |event| patterns.update(|patterns| *slot(patterns) = event_target_checked(&event)) />
                    {move || format!("Follow the {what} found in {}", count(found(), "product"))}
                </label>
            </Show>
        }
    };
    view! {
        <div class="row">
            {offer("trend", |product| product.fit.has_trend, |patterns| &mut patterns.0)}
            {offer("season", |product| product.fit.has_season, |patterns| &mut patterns.1)}
        </div>
        <ChartView chart=Signal::derive(move || preview.get().and_then(|preview| fit_chart(&preview, &chosen.get())).unwrap_or_default()) height=200.0 />
        <DataTable
            table=Signal::derive(move || Shared::new(preview.get().and_then(|preview| preview.history.as_ref().map(summary::fits)).unwrap_or_default()))
            on_pick=Callback::new(move |name| chosen.set(name))
        />
    }
}

fn forecast_chart(preview: &Preview, name: &str) -> Option<Chart> {
    let history = preview.history.as_ref()?;
    let Forecasted { names, values, forecast } = history.forecast.as_ref()?;
    let index = names.iter().position(|own| own == name).unwrap_or(0);
    let (own, periods) = (forecast.products.get(index)?, [&history.periods[..], &preview.patch.periods].concat());
    let ahead = Vec::from_iter((0..own.mean.len()).map(|t| own.demand(t)));
    Some(history_chart(
        format!("{}: {}", names[index], forecasts::model(own)),
        &periods,
        &values[index],
        &own.findings,
        &ahead,
    ))
}

fn forecast_table(preview: &Preview) -> Option<Table> {
    let Forecasted { names, forecast, .. } = preview.history.as_ref()?.forecast.as_ref()?;
    Some(forecasts::table(names.iter().zip(&forecast.products).map(|(name, own)| (name.as_str(), own, false))))
}

#[component]
pub fn Forecasts(preview: ReadSignal<Option<Shared<Preview>>>) -> impl IntoView {
    let chosen = RwSignal::new(String::new());
    let table =
        Memo::new(move |_| Shared::new(preview.get().and_then(|preview| forecast_table(&preview)).unwrap_or_default()));
    view! {
        <ChartView chart=Signal::derive(move || preview.get().and_then(|preview| forecast_chart(&preview, &chosen.get())).unwrap_or_default()) height=200.0 />
        <DataTable table=Signal::derive(move || table.get()) on_pick=Callback::new(move |name| chosen.set(name)) />
    }
}
