//! What the demand figures of the product in hand mean.

use crate::charts::{Axis, Chart, ChartView, Ink, Mark, Point, Series};
use crate::state::app;
use hedgeplan_core::Demand;
use hedgeplan_core::scenario::Owner;
use hedgeplan_editor::draft::Kind;
use hedgeplan_report::figures::{percent, period_name, quantity};
use hedgeplan_report::table::{Cell, Table};
use leptos::prelude::*;

fn picture(title: String, demand: &Demand) -> Chart {
    let bars = demand.histogram();
    let point = |(value, chance): &(f64, f64)| {
        Point::at(*value, 100.0 * chance).saying(format!(
            "About {}: a chance of {}",
            quantity(*value),
            percent(*chance)
        ))
    };
    let table = Table {
        rows: bars.iter().map(|(value, chance)| vec![Cell::Number(*value), Cell::Share(*chance)]).collect(),
        ..Table::new("Demand", ["Demand", "Chance"])
    };
    let tallest = bars.iter().map(|bar| 100.0 * bar.1).fold(0.0, f64::max);
    let series = vec![
        Series::new("", Ink::Neutral, Mark::Bars, bars.iter().map(point)),
        Series::new("", Ink::Strong, Mark::DashedLine, [0.0, tallest].map(|y| Point::at(demand.mean(), y))),
    ];
    Chart::new(
        title,
        Axis::from_zero("Units (the dashed line is the average)"),
        Axis::from_zero("Chance, %"),
        series,
        table,
    )
}

#[component]
pub fn DemandPicture(picked: RwSignal<(usize, usize)>) -> impl IntoView {
    let app = app();
    // While one of its cells is half typed, a product's last picture stays.
    let shown = Memo::new(move |last: Option<&Option<(usize, Chart, String)>>| {
        let (draft, (product, period)) = (app.document.draft.get(), picked.get());
        let (product, period) =
            (product.min(draft.product_count().checked_sub(1)?), period.min(draft.periods().len() - 1));
        if draft.kind(product) == Kind::None {
            return None;
        }
        let Some(plant) = draft.demand_alone(product) else { return last?.clone().filter(|last| last.0 == product) };
        let demand = plant.products[0].demand(period);
        let edges = demand.quantiles(&[0.1, 0.9]);
        let meaning = match demand.sd() > 0.0 {
            true => format!(
                "Demand averages {}. In 8 periods out of 10 it lies between {} and {}.",
                quantity(demand.mean()),
                quantity(edges[0]),
                quantity(edges[1])
            ),
            false => format!("Demand is certain to be {}.", quantity(demand.mean())),
        };
        let title =
            format!("Demand for {} in {}", draft.name(Owner::Product(product)), period_name(&plant.periods[period]));
        Some((product, picture(title, demand), meaning))
    });
    view! {
        <Show when=move || shown.read().is_some()>
            <div class="pair centred">
                <ChartView chart=Signal::derive(move || shown.get().map(|shown| shown.1).unwrap_or_default()) height=140.0 />
                <p>{move || shown.get().map(|shown| shown.2)}</p>
            </div>
        </Show>
    }
}
