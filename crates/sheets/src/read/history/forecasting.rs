//! From the products' histories to forecasts, with the histories kept beside them.

use super::demand::Demand;
use super::fitting::{clash, periods_before_the_scenario};
use hedgeplan_core::history::Forecast;
use hedgeplan_core::scenario::{self, ProductHistory, Series};
use hedgeplan_editor::draft::{Entry, demand_cells, plant_history_cells, product_history_cells};
use hedgeplan_import::{Forecasted, History, Preview, Purpose};

pub(super) fn forecast(demand: Demand, purpose: &Purpose, preview: &mut Preview) {
    let Demand { products, values, out_of_stock, calendar, details } = demand;
    // A history must end where the scenario begins, so any periods between them join it as unknown.
    let skipped = periods_before_the_scenario(&calendar, purpose, preview);
    let mut past = [calendar.labels.clone(), calendar.following(skipped + purpose.horizon.max(1))].concat();
    preview.patch.periods = past.split_off(calendar.labels.len() + skipped);
    let history = |(i, values): (usize, Vec<Option<f64>>)| {
        let mut own = ProductHistory::new(values);
        own.demand.resize(past.len(), None);
        own.out_of_stock = out_of_stock.get(i).cloned().unwrap_or_default();
        own.out_of_stock.resize(if own.out_of_stock.is_empty() { 0 } else { past.len() }, 0.0);
        own.overruled.clone_from(&purpose.overruled);
        own
    };
    let mut histories = Vec::from_iter(values.into_iter().enumerate().map(history));
    let forecast = Forecast::new(&Vec::from_iter(&histories), calendar.cycle(), preview.patch.periods.len());

    let mut shared =
        scenario::History::new(past.clone(), calendar.cycle().filter(|cycle| *cycle > 1).map(|cycle| cycle as u32));
    shared.correlation = Some(forecast.correlation);
    preview.patch.plant = plant_history_cells(Some(&shared), shared.correlation);
    for ((name, history), own) in products.names.iter().zip(&mut histories).zip(&forecast.products) {
        (history.mean, history.cv) = (Some(Series::Each(own.mean.clone())), Some(Series::Each(own.cv.clone())));
        let cells = [demand_cells(&own.spec()), product_history_cells(Some(history))].concat();
        preview.patch.products.push(Entry { name: name.clone(), cells, ..Entry::default() });
    }
    details.add_to(&mut preview.patch.products);
    preview.notices.extend(hedgeplan_report::forecasts::warnings(&products.names, &forecast, &past));
    let values = histories.into_iter().map(|own| own.demand).collect();
    let (clash, forecast) =
        (clash(purpose, &calendar, preview.mapping.bucket), Forecasted { names: products.names, values, forecast });
    preview.history = Some(History { periods: past, products: Vec::new(), forecast: Some(forecast), clash });
}
