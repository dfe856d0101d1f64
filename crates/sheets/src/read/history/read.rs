//! From a table of demand, in any shape, to what goes into a scenario.

use super::{fitting, forecasting, orders, wide};
use crate::roles::{choose_measure, recognise_layout};
use crate::table::Region;
use hedgeplan_editor::draft::{Entry, Figure, Patch};
use hedgeplan_editor::names::some_names;
use hedgeplan_import::{Choices, Contents, Obstacle, Preview, Purpose, Shape};

pub(crate) fn read_demand(
    mut region: Region,
    contents: Contents,
    choices: &Choices,
    purpose: &Purpose,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    choose_measure(&mut region, choices, preview)?;
    let shape = choices.shape.map_or_else(|| recognise_layout(&region, choices), Ok)?;
    preview.found.shape = Some(shape);
    let demand = match shape {
        Shape::OrderLines => orders::read(&mut region, choices, purpose, preview)?,
        _ => wide::read(&mut region, shape, choices, purpose, preview)?,
    };
    if !demand.products.respelled.is_empty() {
        preview.notices.push(format!(
            "Taken as the same product despite another spelling: {}.",
            some_names(&demand.products.respelled)
        ));
    }
    if contents == Contents::History && purpose.forecasts {
        forecasting::forecast(demand, purpose, preview);
        return Ok(());
    }
    let (known, blank): (Vec<_>, Vec<_>) = demand
        .products
        .names
        .into_iter()
        .zip(demand.values)
        .partition(|(_, values)| values.iter().any(Option::is_some));
    if known.is_empty() {
        return Err(Obstacle::new("no product has any quantity"));
    }
    if !blank.is_empty() {
        preview.notices.push(format!(
            "Left out for having no values: {}.",
            some_names(&blank.into_iter().map(|(name, _)| name).collect::<Vec<_>>())
        ));
    }
    if contents == Contents::Forecast {
        let entry = |(name, values): (String, Vec<Option<f64>>)| {
            let row = values.iter().map(|value| value.map(|value| value.to_string()).unwrap_or_default()).collect();
            Entry { name, cells: vec![(Figure::Forecast, row)], ..Entry::default() }
        };
        preview.patch = Patch {
            periods: demand.calendar.labels,
            products: known.into_iter().map(entry).collect(),
            ..Patch::default()
        };
    } else {
        fitting::fit(known, demand.calendar, purpose, preview);
    }
    demand.details.add_to(&mut preview.patch.products);
    Ok(())
}
