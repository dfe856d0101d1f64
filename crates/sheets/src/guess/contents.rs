//! What a table holds: demand, open orders, a bill of materials, or figures of products, machines or routings.

use super::bill::is_bill;
use super::figures::{PRODUCT_FIGURES, label_headed};
use super::keys::holds_known_names;
use super::order_signs::recognise_orders;
use super::subject::titled;
use super::value_columns::period_columns;
use crate::table::Region;
use crate::words::supply::OPERATION;
use crate::words::vocabulary::{DATE, MACHINE, PROPERTY, USAGE};
use crate::words::{Heading, LotHeading};
use hedgeplan_core::scenario::fields::CAPACITY;
use hedgeplan_editor::draft::Figure;
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Choices, Contents, Obstacle, Purpose};
use rustc_hash::FxHashSet;

/// Figures of a product that are not among its usual properties.
const SOURCING: &[&str] =
    &["yield", "leadtime", "lt", "delivery time", "einkaufspreis", "lieferzeit", "planlieferzeit"];
/// Names of products and machines stand in a table's first columns.
const LEADING_COLUMNS: usize = 12;

pub(crate) fn recognise_contents(region: &Region, choices: &Choices, purpose: &Purpose) -> Result<Contents, Obstacle> {
    if choices.operation_column.is_some() {
        return Ok(Contents::Routing);
    } else if is_bill(region, choices, &purpose.products) {
        return Ok(Contents::Bill);
    }
    Ok(recognise_orders(region, choices, purpose)?.unwrap_or_else(|| demand_or_figures(region, choices, purpose)))
}

fn demand_or_figures(region: &Region, choices: &Choices, purpose: &Purpose) -> Contents {
    let has = |names: &[&str]| region.headed(|heading| heading.names(names) && !heading.is_of_lots()).is_some();
    let headings_among = |known: &[String]| {
        let known: FxHashSet<String> = known.iter().map(|name| folded(name)).collect();
        region.columns_with(|column| known.contains(&folded(region.top(column)))).len()
    };
    let leading = || region.columns.iter().copied().take(LEADING_COLUMNS);
    let lists =
        |known: &[String]| leading().any(|own| region.profile(own).is_text() && holds_known_names(region, own, known));

    let machines_across = headings_among(&purpose.machines) > 0;
    let periods_across =
        !machines_across && (period_columns(region, &region.columns[1..]).len() > 1 || !region.measures.is_empty());
    let has_products = region.headed(Heading::names_product).is_some() || lists(&purpose.products);
    let has_machines = region
        .headed(|own| {
            own.names(MACHINE) && !own.names_product() && !own.has_any(&["product", "order"]) && !own.is_of_lots()
        })
        .is_some();
    let starts_with_machines = region.heading(region.columns[0]).names(MACHINE) || lists(&purpose.machines);
    let has_usage = has(USAGE)
        || region.headed(|own| own.is_rate() && !own.is_of_lots()).is_some()
        || leading().any(|own| region.profile(own).times && !region.heading(own).is_of_lots());
    let has_figure = |is_wanted: fn(Figure) -> bool| {
        PRODUCT_FIGURES.iter().any(|column| is_wanted(column.figure) && has(column.names))
    };
    let quantities =
        region.columns_with(|own| region.heading(own).names_quantity() && !region.heading(own).is_false_quantity());

    // Sales may have the size of a pack beside them.
    let has_sales = !quantities.is_empty() && region.headed(|own| own.is_one_of(DATE)).is_some();
    let has_lots = !has_sales && region.headed(Heading::is_of_lots).is_some();

    // In master data, which has no quantity sold, a date only says when a row was changed or from when it holds.
    let is_master_data = quantities.is_empty()
        && (has_figure(|figure| !matches!(figure, Figure::Spread | Figure::Forecast))
            || has(PROPERTY)
            || has(CAPACITY.synonyms)
            || has_lots
            || (has_machines && has_usage));
    let is_dated = |column: usize| {
        region.profile(column).dates || (region.heading(column).is_one_of(DATE) && region.profile(column).periods)
    };
    let has_dates =
        choices.date_column.is_some() || (!is_master_data && region.columns.iter().any(|column| is_dated(*column)));
    let is_timeless = !has_dates && !periods_across;
    let is_forecast = purpose.file_name.to_lowercase().contains("forecast")
        || (!quantities.is_empty() && quantities.iter().all(|column| region.heading(*column).has_any(&["forecast"])))
        || (periods_across && 2 * headings_among(&purpose.periods) > purpose.periods.len());

    let is_label = |column: usize| {
        let heading = region.heading(column);
        heading.family_rank().is_some()
            || choices.family_column == Some(column)
            || label_headed(heading, false).is_some()
    };
    let is_figure = |column: usize| region.profile(column).numbers && !region.heading(column).is_of_names();
    let has_only_labels = region.columns.iter().any(|own| is_label(*own))
        && region.columns.iter().all(|own| is_label(*own) || !is_figure(*own));

    // From the surest sign down.
    let signs = [
        (periods_across && titled(region, purpose, LotHeading::SetupCost).is_some(), Contents::Products),
        (!has_products && ((starts_with_machines && !has_dates) || has(&["capacity"])), Contents::Machines),
        (
            is_timeless && (machines_across || (has_machines && has_usage) || lists(&purpose.machines)),
            Contents::Routing,
        ),
        (is_timeless && has_usage && region.headed(|own| own.is_one_of(OPERATION)).is_some(), Contents::Routing),
        (is_timeless && has_figure(|_| true), Contents::Products),
        (is_timeless && has_products && has_machines, Contents::Routing),
        (is_timeless && (has(PROPERTY) || has(SOURCING) || has_lots || has_only_labels), Contents::Products),
        (is_forecast, Contents::Forecast),
    ];
    signs.into_iter().find(|sign| sign.0).map_or(Contents::History, |sign| sign.1)
}
