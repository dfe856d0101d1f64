//! From a table of demand, in any shape, to what goes into a scenario.

use super::demand::Demand;
use super::{fitting, forecasting, orders, wide};
use crate::known::Known;
use crate::table::Region;
use hedgeplan_core::scenario::limits;
use hedgeplan_editor::draft::{Entry, Figure, Patch, ProductSales, Sales};
use hedgeplan_editor::names::some_names;
use hedgeplan_import::{Contents, Mapping, Obstacle, Preview, Question, Shape};

fn gather(region: &mut Region, mapping: &Mapping, known: &Known, preview: &mut Preview) -> Result<Demand, Obstacle> {
    let demand = match mapping.shape {
        Some(Shape::OrderLines) => orders::read(region, mapping, known, preview)?,
        _ => wide::read(region, mapping, known.purpose, preview)?,
    };
    if !demand.products.respelled.is_empty() {
        preview.notices.push(format!(
            "Taken as the same product despite another spelling: {}.",
            some_names(&demand.products.respelled)
        ));
    }
    Ok(demand)
}

/// A history as it stands, to be joined to the scenario's. The preview's patch has only its products' details.
pub(crate) fn read_sales(
    region: &mut Region,
    mapping: &Mapping,
    known: &Known,
    preview: &mut Preview,
) -> Result<Sales, Obstacle> {
    let Demand { products, values, mut out_of_stock, calendar, details } = gather(region, mapping, known, preview)?;
    if let Some(cause) = fitting::clash(known.purpose, &calendar, preview.mapping.bucket) {
        return Err(Obstacle::asking(Question::Bucket, cause));
    }
    preview.patch.products =
        products.names.iter().map(|name| Entry { name: name.clone(), ..Entry::default() }).collect();
    details.add_to(&mut preview.patch.products);
    out_of_stock.resize(values.len(), Vec::new());
    let sold = |((name, demand), out_of_stock)| ProductSales { name, demand, out_of_stock };
    Ok(Sales {
        following: calendar.following(2 * limits::PERIODS),
        cycle: calendar.cycle().filter(|cycle| *cycle > 1).map(|cycle| cycle as u32),
        periods: calendar.labels,
        products: products.names.into_iter().zip(values).zip(out_of_stock).map(sold).collect(),
        unlisted: (mapping.shape == Some(Shape::OrderLines)).then_some(0.0),
    })
}

pub(crate) fn read_demand(
    region: &mut Region,
    mapping: &Mapping,
    known: &Known,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let demand = gather(region, mapping, known, preview)?;
    let purpose = known.purpose;
    let is_forecast = mapping.contents == Some(Contents::Forecast);
    if !is_forecast && purpose.forecasts {
        forecasting::forecast(demand, purpose, preview);
        return Ok(());
    }
    let (listed, blank): (Vec<_>, Vec<_>) = demand
        .products
        .names
        .into_iter()
        .zip(demand.values)
        .partition(|(_, values)| values.iter().any(Option::is_some));
    if listed.is_empty() {
        return Err(Obstacle::new("no product has any quantity"));
    }
    if !blank.is_empty() {
        preview.notices.push(format!(
            "Left out for having no values: {}.",
            some_names(&blank.into_iter().map(|(name, _)| name).collect::<Vec<_>>())
        ));
    }
    if is_forecast {
        preview.total = None;
        let entry = |(name, values): (String, Vec<Option<f64>>)| {
            let row = values.iter().map(|value| value.map(|value| value.to_string()).unwrap_or_default()).collect();
            Entry { name, cells: vec![(Figure::Forecast, row)], ..Entry::default() }
        };
        preview.patch = Patch {
            periods: demand.calendar.labels,
            products: listed.into_iter().map(entry).collect(),
            ..Patch::default()
        };
    } else {
        fitting::fit(listed, demand.calendar, purpose, preview);
    }
    demand.details.add_to(&mut preview.patch.products);
    Ok(())
}
