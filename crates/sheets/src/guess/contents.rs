//! What a table holds: demand, open orders, a bill of materials, or figures of products, machines or routings.

use super::bill::is_bill;
use super::date::date_columns;
use super::fields::{OF_PRODUCTS, label_headed};
use super::keys::{holds_known_names, is_name_column};
use super::operations::is_of_operations;
use super::order_signs::{are_ahead, recognise_orders};
use super::subject::{title, titled};
use super::value_columns::period_columns;
use crate::dates::period_length;
use crate::known::{Catalog, Known};
use crate::table::Region;
use crate::vocabulary::columns::{DATE, MACHINE, PROPERTY, USAGE};
use crate::vocabulary::products::MAKE_OR_BUY;
use crate::vocabulary::supply::{OPERATION, SUPPLIER};
use crate::vocabulary::tables::{OF_SALES, OF_STOCK, OF_STORAGE, SOURCING, STAMPS};
use crate::words::{Heading, LotHeading};
use hedgeplan_core::scenario::fields::CAPACITY;
use hedgeplan_editor::draft::Figure;
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Bucket, Contents, Mapping, Obstacle, Question, Role};
use rustc_hash::FxHashSet;

/// Names of products and machines stand in a table's first columns.
const LEADING_COLUMNS: usize = 12;

/// An unknown table is asked about, and never taken for demand.
pub(crate) fn recognise_contents(region: &Region, mapping: &Mapping, known: &Known) -> Result<Contents, Obstacle> {
    if let Some(contents) = mapping.contents.or_else(|| implied_by_roles(mapping)) {
        return Ok(contents);
    } else if is_of_operations(region, &title(known.purpose)) && known.purpose.is_of_a_load {
        return Ok(Contents::Operations);
    } else if is_bill(region, mapping, known) {
        return Ok(Contents::Bill);
    }
    let contents =
        recognise_orders(region, mapping, known.purpose)?.unwrap_or_else(|| demand_or_figures(region, mapping, known));
    match doubt_of_history(region, mapping, known).filter(|_| contents == Contents::History) {
        Some(cause) => {
            Err(Obstacle::asking(Question::Contents, format!("it is not clear what the table holds: {cause}")))
        }
        None => Ok(contents),
    }
}

/// The one kind of table that has all the roles that were named, if there is one.
fn implied_by_roles(mapping: &Mapping) -> Option<Contents> {
    let is_of_products = |role: Role| {
        matches!(role, Role::Field(_) | Role::Sd | Role::Cv) && Role::all_of(Contents::Products).contains(&role)
    };
    let has_only_products_figure = mapping.columns.iter().any(|(_, column)| {
        is_of_products(column.role)
            && ![Contents::History, Contents::Routing]
                .iter()
                .any(|other| Role::all_of(*other).contains(&column.role.within(*other)))
    });
    let signs = [
        (mapping.has(Role::Component), Contents::Bill),
        (mapping.has(Role::Operation) || (mapping.has(Role::Machine) && mapping.has(Role::Product)), Contents::Routing),
        (mapping.has(Role::Field(Figure::Receipts)), Contents::Receipts),
        (mapping.has(Role::Field(Figure::FirmOrders)), Contents::FirmOrders),
        (mapping.has(Role::CAPACITY), Contents::Machines),
        (has_only_products_figure, Contents::Products),
    ];
    signs.into_iter().find(|(is_seen, _)| *is_seen).map(|(_, contents)| contents)
}

/// Why a table that is nothing else may not be a history either.
fn doubt_of_history(region: &Region, mapping: &Mapping, known: &Known) -> Option<&'static str> {
    if mapping.shape.is_some() || mapping.has(Role::Date) || !region.measures.is_empty() {
        return None;
    }
    let title = title(known.purpose);
    let names = region.columns_with(|column| is_name_column(region, column));
    let figures = region.columns_with(|column| region.profile(column).numbers && !names.contains(&column));
    let dates =
        Vec::from_iter(date_columns(region).into_iter().filter(|column| !region.heading(*column).has_any(STAMPS)));
    let is_headerless =
        figures.len() > 1 && figures.iter().all(|column| region.grid.is_number(region.rows[0], *column));
    let is_bare_series = names.is_empty() && !figures.iter().any(|column| region.heading(*column).is_aside());
    let has_quantity = region.headed(Heading::names_quantity).is_some();
    let says_sold =
        title.has_any(OF_SALES) || region.headed(|heading| heading.has_any(&["sold", "sales", "demand"])).is_some();
    let is_one_day = |date: &usize| {
        let profile = region.profile(*date);
        profile.distinct == 1 && profile.holds(|row| period_length(region.grid.text(row, *date)) == Some(Bucket::Day))
    };
    let lists_quantities =
        region.headed(Heading::names_product).is_some() && region.headed(Heading::is_plainly_quantity).is_some();
    let periods_across = period_columns(region, &region.columns[1..]).len();
    if periods_across > 1 || (periods_across == 1 && region.columns.len() == 2) || says_sold {
        None
    } else if dates.is_empty() {
        let has_periods = is_headerless || is_bare_series || region.headed(|heading| heading.is_one_of(DATE)).is_some();
        (!has_periods).then_some("it has no dates of sales, and no heading that says what its figures are")
    } else if title.has_any(OF_STOCK) || (lists_quantities && region.rows.len() > 2 && dates.iter().all(is_one_day)) {
        Some("it has dates, but looks like a list of stock")
    } else {
        let is_ahead = |date: &usize| are_ahead(region, *date, &known.purpose.periods) == Some(true);
        let is_unknown = !has_quantity || known.purpose.is_of_a_load;
        (is_unknown && !names.is_empty() && dates.iter().all(is_ahead)).then_some("its dates are not in the past")
    }
}

fn demand_or_figures(region: &Region, mapping: &Mapping, known: &Known) -> Contents {
    let purpose = known.purpose;
    let title = title(purpose);
    let has = |names: &[&str]| region.headed(|heading| heading.names(names) && !heading.is_of_lots()).is_some();
    let leading = || region.columns.iter().copied().take(LEADING_COLUMNS);
    let lists = |catalog: &Catalog| {
        leading().any(|column| region.profile(column).is_text() && holds_known_names(region, column, catalog))
    };
    let machines_across = region.columns.iter().any(|column| known.machines.has_name(region.top(*column)));
    let labels: FxHashSet<String> = purpose.periods.iter().map(|label| folded(label)).collect();
    let planned_periods = region.columns_with(|column| labels.contains(&folded(region.top(column)))).len();
    let periods_across =
        !machines_across && (period_columns(region, &region.columns[1..]).len() > 1 || !region.measures.is_empty());
    let has_products = region.headed(Heading::names_product).is_some() || lists(&known.products);
    let has_machines = region
        .headed(|own| {
            own.names(MACHINE) && !own.names_product() && !own.has_any(&["product", "order"]) && !own.is_of_lots()
        })
        .is_some();
    let names_nothing_else = has_machines && region.columns_with(|column| region.profile(column).is_text()).len() == 1;
    let is_of_machines =
        region.heading(region.columns[0]).names(MACHINE) || names_nothing_else || lists(&known.machines);
    let has_usage = has(USAGE)
        || region.headed(|own| own.is_rate() && !own.is_of_lots()).is_some()
        || leading().any(|own| region.profile(own).times && !region.heading(own).is_of_lots());
    let has_figure =
        |is_wanted: fn(Role) -> bool| OF_PRODUCTS.iter().any(|(role, names)| is_wanted(*role) && has(names));
    let quantities =
        region.columns_with(|own| region.heading(own).names_quantity() && !region.heading(own).is_false_quantity());

    // Sales may have the size of a pack beside them.
    let has_sales = !quantities.is_empty() && region.headed(|own| own.is_one_of(DATE)).is_some();
    let has_lots = !has_sales && region.headed(Heading::is_of_lots).is_some();

    // In master data, which has no quantity sold, a date only says when a row was changed or from when it holds.
    let is_master_data = quantities.is_empty()
        && (has_figure(|role| !matches!(role, Role::Cv | Role::Sd | Role::Mean))
            || has(PROPERTY)
            || has(CAPACITY.synonyms)
            || has_lots
            || (has_machines && has_usage));
    let is_dated = |column: usize| {
        let heading = region.heading(column);
        (region.profile(column).dates || (heading.is_one_of(DATE) && region.profile(column).periods))
            && !heading.has_any(STAMPS)
    };
    let has_dates = mapping.column(Role::Date).is_some()
        || (!is_master_data && region.columns.iter().any(|column| is_dated(*column)));
    let is_timeless = !has_dates && !periods_across;
    let is_forecast = purpose.file_name.to_lowercase().contains("forecast")
        || (!quantities.is_empty() && quantities.iter().all(|column| region.heading(*column).has_any(&["forecast"])))
        || (periods_across && 2 * planned_periods > purpose.periods.len());

    let is_label = |column: usize| {
        let heading = region.heading(column);
        heading.family_rank().is_some()
            || mapping.column(Role::FAMILY) == Some(column)
            || label_headed(heading, false).is_some()
            || (heading.is_one_of(&["description"])
                && region.columns.iter().any(|other| region.heading(*other).names_product()))
    };
    let is_figure = |column: usize| region.profile(column).numbers && !region.heading(column).is_of_names();
    let has_only_labels = region.columns.iter().any(|own| is_label(*own))
        && region.columns.iter().all(|own| is_label(*own) || !is_figure(*own));

    let is_titled_stock = title.has_any(OF_STOCK) && !title.has_any(OF_SALES);
    let is_of_storage = is_titled_stock || region.headed(|heading| heading.has_any(OF_STORAGE)).is_some();
    let has_only_quantities = region.headed(Heading::names_quantity).is_some() && !has_figure(|_| true) && !has_lots;
    let is_titled_machines =
        title.has_any(MACHINE) || title.has_any(&["machines", "resources", "work centers", "work centres"]);
    let is_titled_vendors = title.has_any(SUPPLIER) && has_products;
    let has_times = has_usage || region.headed(|heading| heading.has_any(&["delay"])).is_some();
    let is_undated = date_columns(region).iter().all(|column| region.heading(*column).has_any(STAMPS));
    // From the surest sign down.
    let signs = [
        (is_timeless && is_titled_vendors && (has_times || has(PROPERTY)), Contents::Products),
        (is_timeless && is_titled_machines && !has_products && !machines_across, Contents::Machines),
        (periods_across && titled(region, purpose, LotHeading::SetupCost).is_some(), Contents::Products),
        (!has_products && ((is_of_machines && !has_dates) || has(&["capacity"])), Contents::Machines),
        (is_timeless && (machines_across || (has_machines && has_usage) || lists(&known.machines)), Contents::Routing),
        (is_timeless && has_usage && region.headed(|own| own.is_one_of(OPERATION)).is_some(), Contents::Routing),
        (
            is_timeless
                && is_undated
                && is_of_storage
                && has_only_quantities
                && !has_machines
                && !title.has_any(OF_SALES),
            Contents::Stock,
        ),
        (is_timeless && has_figure(|_| true), Contents::Products),
        (is_timeless && has_products && has_machines, Contents::Routing),
        (
            is_timeless && (has(PROPERTY) || has(SOURCING) || has(MAKE_OR_BUY) || has_lots || has_only_labels),
            Contents::Products,
        ),
        (is_forecast, Contents::Forecast),
    ];
    signs.into_iter().find(|sign| sign.0).map_or(Contents::History, |sign| sign.1)
}
