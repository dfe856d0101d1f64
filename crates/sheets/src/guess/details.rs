//! The columns of a product's family, price and cost, beside a table's main figures.

use super::scores::free_columns;
use crate::table::Region;
use crate::vocabulary::columns::PLACE;
use crate::vocabulary::products::{CURRENCY, PRICE_UNIT};
use crate::words::{Money, means_missing};
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Contents, Mapping, Preview, Prices, Role};
use rustc_hash::FxHashMap;

/// If more than this share of the products have several values, the column groups something else, such as customers.
const MOST_IN_SEVERAL: f64 = 0.2;

/// Without sales, only prices for a unit can be used.
pub(super) fn propose_details(region: &Region, has_sales: bool, preview: &mut Preview) {
    let mapping = &mut preview.mapping;
    propose_family(region, mapping);
    if mapping.contents.is_some_and(Contents::is_demand) {
        let is_a_place =
            |column: &usize| region.heading(*column).is_one_of(PLACE) && !region.heading(*column).has_any(&["state"]);
        mapping.offer(Role::Location, free_columns(region, mapping).into_iter().filter(is_a_place));
    }
    propose_price(region, has_sales, mapping);
    let price = mapping.column(Role::PRICE).or(mapping.column(Role::Revenue));
    let cost = mapping.column(Role::StandardCost).or(mapping.column(Role::LineCost));
    preview.prices =
        price.map(|price| Prices { price: region.title(price), cost: cost.map(|cost| region.title(cost)) });
    if price.or(cost).is_some() || mapping.has(Role::PurchasePrice) {
        let per = region.headed(|heading| heading.is_one_of(PRICE_UNIT));
        mapping.offer(Role::PriceUnit, per.filter(|column| region.profile(*column).numbers));
        mapping.offer(Role::Currency, region.headed(|heading| heading.is_one_of(CURRENCY)));
    }
}

fn propose_family(region: &Region, mapping: &mut Mapping) {
    if mapping.reads_families == Some(false) {
        return mapping.columns.retain(|(_, column)| column.role != Role::FAMILY);
    }
    let Some(product) = mapping.column(Role::Product).filter(|_| !mapping.has(Role::FAMILY)) else { return };
    let rank = |column: usize| Some((region.heading(column).family_rank()?, column));
    let filled = free_columns(region, mapping).into_iter().filter(|column| !region.profile(*column).is_empty());
    let best = filled.filter_map(rank).min().map(|(_, column)| column);
    mapping.offer(Role::FAMILY, best.filter(|column| groups_products(region, product, *column)));
}

fn groups_products(region: &Region, product: usize, column: usize) -> bool {
    let mut firsts: FxHashMap<&str, (&str, bool)> = FxHashMap::default();
    for &row in &region.rows {
        let text = region.name(row, column);
        let (first, has_several) = firsts.entry(region.name(row, product)).or_insert((text, false));
        if means_missing(first) {
            *first = text;
        }
        *has_several = *has_several || (*first != text && !means_missing(text) && folded(first) != folded(text));
    }
    firsts.values().filter(|(_, has_several)| *has_several).count() as f64 <= MOST_IN_SEVERAL * firsts.len() as f64
}

/// A figure for a unit is preferred, as a total may be of a whole order.
fn propose_price(region: &Region, has_sales: bool, mapping: &mut Mapping) {
    let best = |mapping: &Mapping, about: &dyn Fn(usize) -> Option<Money>| {
        let is_amount = |column: &usize| region.profile(*column).numbers && !region.profile(*column).percents;
        let amounts = free_columns(region, mapping).into_iter().filter(is_amount);
        let usable = amounts.filter_map(|column| Some((column, about(column)?)));
        usable.filter(|(_, money)| has_sales || *money == Money::ForAUnit).min_by_key(|(_, money)| *money)
    };
    let about_price = |column: usize| region.heading(column).about_price();
    let named = mapping
        .column(Role::PRICE)
        .map(|column| (column, about_price(column).filter(|_| has_sales).unwrap_or(Money::ForAUnit)));
    let said = named.or(mapping.column(Role::Revenue).map(|column| (column, Money::ForALine)));
    let Some((price, money)) = said.or_else(|| best(mapping, &about_price)) else { return };
    mapping.set(price, if money == Money::ForAUnit { Role::PRICE } else { Role::Revenue });
    if let Some((cost, money)) = best(mapping, &|column| region.heading(column).about_cost(money))
        && !mapping.has(Role::StandardCost)
        && !mapping.has(Role::LineCost)
    {
        mapping.set(cost, if money == Money::ForAUnit { Role::StandardCost } else { Role::LineCost });
    }
}
