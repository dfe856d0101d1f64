//! A product's vendors, of which one gives its price, lead time and lot sizes.

use super::amounts::read_amounts;
use super::lead_times::written_lead_time;
use crate::known::Known;
use crate::measures::conversion;
use crate::read::units::{Measure, to_stock_units};
use crate::read::versions::keep_current;
use crate::table::{Region, bought_in_other_units, currencies_in};
use crate::words::means_yes;
use hedgeplan_editor::draft::Figure;
use hedgeplan_editor::names::{folded, some_names};
use hedgeplan_import::{Mapping, Obstacle, Preview, Question, Role, Vendor};
use hedgeplan_report::figures::count;
use rustc_hash::FxHashMap;

/// Leaves one row for each product that is bought.
pub(super) fn choose_vendors(
    region: &mut Region,
    name: usize,
    mapping: &Mapping,
    known: &Known,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    if !mapping.has(Role::Vendor) {
        return Ok(());
    }
    let mut names = vec![""; region.grid.height()];
    region.rows.iter().for_each(|row| names[*row] = region.name(*row, name));
    keep_current(region, |row| names[row], &mapping.columns_of(Role::Vendor), (mapping, known.purpose), preview)?;
    if mapping.reads_costs_of_made != Some(true) {
        let made = region.take_rows(|region, row| {
            known.product(region.name(row, name)).is_some_and(|product| product.is_made == Some(true))
        });
        let mut names = Vec::from_iter(made.iter().map(|row| region.name(*row, name).to_owned()));
        names.dedup();
        if !names.is_empty() {
            preview.mapping.reads_costs_of_made = Some(false);
            preview.notices.push(format!("The vendors of what is made here were left out: {}.", some_names(&names)));
        }
    }

    let prices = prices_of_a_unit(region, name, mapping, known);
    let lead_time = |row: usize| written_lead_time(region, row, mapping.column(Role::LEAD_TIME)?);
    let is_preferred =
        |row: usize| mapping.column(Role::Preferred).is_some_and(|column| means_yes(region.name(row, column)));
    // Lower is better. What a row does not say counts against it.
    let rank = |k: usize| {
        let row = region.rows[k];
        let [price, time] = [prices[k], lead_time(row)].map(|figure| figure.unwrap_or(f64::INFINITY));
        match mapping.vendor {
            Some(Vendor::Cheapest) => (!is_preferred(row), price, time),
            Some(Vendor::Fastest) => (!is_preferred(row), time, price),
            _ => (!is_preferred(row), 0.0, 0.0),
        }
    };
    let mut best: FxHashMap<String, usize> = FxHashMap::default();
    let mut contested = Vec::new();
    for (k, &row) in region.rows.iter().enumerate() {
        let chosen = best.entry(folded(region.name(row, name))).or_insert(k);
        contested.extend((*chosen != k).then_some(row));
        *chosen = if rank(k) < rank(*chosen) { k } else { *chosen };
    }
    let chosen = |row: usize| region.rows[best[&folded(region.name(row, name))]];
    if let Some(&row) = contested.iter().find(|row| !is_preferred(chosen(**row))).filter(|_| mapping.vendor.is_none()) {
        let cause =
            format!("\"{}\" has several vendors or prices, of which the plan can use one", region.name(row, name));
        return Err(Obstacle::asking(Question::Vendor, cause));
    }
    if !contested.is_empty() {
        let rule = match mapping.vendor {
            Some(Vendor::Cheapest) => "or else its cheapest",
            Some(Vendor::Fastest) => "or else its fastest",
            _ => "or else its first",
        };
        let lines = count(contested.len(), "line");
        preview.notices.push(format!("Each product has any preferred vendor, {rule}, which leaves out {lines}."));
        region.rows = region.rows.iter().copied().filter(|row| chosen(*row) == *row).collect();
    }
    Ok(())
}

/// By row, and only to compare: what is said of them comes when the chosen rows are read.
fn prices_of_a_unit(region: &Region, name: usize, mapping: &Mapping, known: &Known) -> Vec<Option<f64>> {
    let read = |column: Option<usize>| match column {
        Some(column) => read_amounts(region, column, mapping, &mut Preview::default()),
        None => vec![None; region.rows.len()],
    };
    let prices = read(mapping.column(Role::Field(Figure::UnitCost)).or(mapping.column(Role::PurchasePrice)));
    let priced_units = read(mapping.column(Role::PriceUnit));
    let price = |(k, &row): (usize, &usize)| {
        let Measure { product, unit, .. } = measure(region, row, name, mapping, known);
        let factor = known.stock_unit(product).and_then(|stock_unit| conversion(unit, stock_unit)).unwrap_or(1.0);
        Some(
            prices[k].filter(|price| *price > 0.0)?
                / factor
                / priced_units[k].filter(|units| *units > 0.0).unwrap_or(1.0),
        )
    };
    region.rows.iter().enumerate().map(price).collect()
}

fn measure<'a>(region: &Region<'a>, row: usize, name: usize, mapping: &Mapping, known: &Known<'a>) -> Measure<'a> {
    let product = region.name(row, name);
    let stated =
        mapping.column(Role::PurchaseUnit).map(|column| region.name(row, column)).filter(|unit| !unit.is_empty());
    // A vendor's price for what has no unit of stock is taken as it is.
    let unit = stated.or(known.purchase_unit(product)).filter(|_| known.stock_unit(product).is_some());
    Measure { row, product, unit: unit.unwrap_or("") }
}

/// By row: the units of stock in one that is bought. Leaves out the rows whose unit is not to be used.
pub(super) fn purchase_factors(
    region: &mut Region,
    name: usize,
    mapping: &Mapping,
    known: &Known,
    preview: &mut Preview,
) -> Result<Vec<f64>, Obstacle> {
    // An item master's own costs and lots are in its unit of stock.
    let measures =
        region.rows.iter().filter(|_| mapping.has(Role::Vendor)).map(|row| measure(region, *row, name, mapping, known));
    let column = mapping.column(Role::PurchaseUnit).unwrap_or(name);
    let factors = to_stock_units(region, column, measures, (mapping, known), preview)?.factors;
    region.rows.retain(|row| factors[*row].is_some());
    Ok(region.rows.iter().filter_map(|row| factors[*row]).collect())
}

/// Warns of costs that were read as they stand, though the table hints that they are not all for a unit of stock, or not
/// all in one currency.
pub(super) fn doubt_costs(region: &Region, name: usize, mapping: &Mapping, preview: &mut Preview) {
    let has_costs =
        [Role::PurchasePrice, Role::StandardCost, Role::Field(Figure::UnitCost)].iter().any(|role| mapping.has(*role));
    let column = mapping.column(Role::Currency).filter(|_| has_costs);
    let currencies = column.map(|column| currencies_in(region, column)).unwrap_or_default();
    if currencies.len() > 1 {
        preview.warnings.push(format!("Costs in several currencies were not converted: {}.", some_names(&currencies)));
    }
    let rows = bought_in_other_units(region, mapping);
    let names = Vec::from_iter(rows.into_iter().map(|(row, _)| region.name(row, name).to_owned()));
    if !names.is_empty()
        && !mapping.has(Role::Vendor)
        && (mapping.has(Role::PurchasePrice) || mapping.has(Role::Field(Figure::MinLot)))
    {
        let names = some_names(&names);
        preview.warnings.push(format!(
            "Prices and lots were taken to be by the unit of stock, though these are bought by another: {names}."
        ));
    }
}
