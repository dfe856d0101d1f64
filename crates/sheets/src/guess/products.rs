//! The columns of a table with a row for each product, or for each of its vendors or places.

use super::details::propose_details;
use super::fields::{OF_PRODUCTS, propose_labels, propose_numbers};
use super::lots::propose_lots;
use super::product::name_column;
use super::scores::{doubt, free_columns};
use super::statuses::{propose_day_of_stock, propose_for_stock};
use super::subject::{title, titled};
use super::times::{propose_setup_units, propose_unit, setup_time_column};
use super::value_columns::{period_columns, propose_across};
use super::versions::propose_validity;
use crate::known::Known;
use crate::measures::lead_time_unit;
use crate::table::{Region, is_headed_in_percent};
use crate::vocabulary::columns::{ANY_NAME, IDENTIFIER, MACHINE, PLACE, PRODUCT};
use crate::vocabulary::products::*;
use crate::vocabulary::supply::{DESCRIPTION, SUPPLIER};
use crate::words::{Heading, LotHeading};
use hedgeplan_core::scenario::fields::{LEAD_TIME, UNIT_COST, YIELD};
use hedgeplan_editor::draft::Figure;
use hedgeplan_import::{Contents, Mapping, MarginRule, Obstacle, Preview, Question, Role, Unit};
use rustc_hash::FxHashSet;

pub(super) fn propose(region: &mut Region, known: &Known, preview: &mut Preview) -> Result<(), Obstacle> {
    region.take_header(true, preview)?;
    let name = propose_names(region, known, &mut preview.mapping)?;
    let has_periods = !period_columns(region, &region.columns).is_empty();
    if let Some(title) = titled(region, known.purpose, LotHeading::SetupCost).filter(|_| has_periods) {
        preview.notices.push(format!("The figures were read as set-up costs, as \"{}\" says.", title.text));
        return propose_across(region, true, &mut preview.mapping);
    }

    let is_of_stock = preview.mapping.contents == Some(Contents::Stock);
    let (of_lots, usual): (Vec<usize>, Vec<usize>) =
        free_columns(region, &preview.mapping).into_iter().partition(|column| region.heading(*column).is_of_lots());
    let figures = Vec::from_iter(OF_PRODUCTS.iter().copied().filter(|(role, _)| !is_of_stock || *role == Role::STOCK));
    propose_numbers(region, &usual, &figures, &mut preview.mapping);
    if is_of_stock {
        propose_quantity_on_hand(region, &mut preview.mapping)?;
    } else {
        let mapping = &mut preview.mapping;
        propose_labels(region, false, mapping);
        propose_vendors(region, name, known, mapping);
        propose_sourcing(region, &usual, mapping);
        mapping.offer(Role::SetupTime, setup_time_column(region, &of_lots));
        propose_setup_units(region, None, mapping);
        propose_unit(region, Role::Cv, None, |heading| heading.text.contains('%').then_some(Unit::Percent), mapping);
        propose_lots(region, &of_lots, false, preview);
        propose_details(region, false, preview);
        propose_margins(known, &mut preview.mapping);
    }

    propose_units(region, &mut preview.mapping);
    if preview.mapping.has(Role::STOCK) {
        propose_locations(region, name, &mut preview.mapping);
        propose_for_stock(region, preview);
        if region.repeats(name) {
            propose_day_of_stock(region, &mut preview.mapping);
        }
    }
    let mapping = &mut preview.mapping;
    if !mapping.has(Role::Vendor) {
        propose_description(region, name, mapping);
    }
    if mapping.is_item_master() {
        mapping.offer(Role::OtherCode, other_codes(region, mapping));
    }
    Ok(())
}

/// The column of products in a product table or a routing.
pub(super) fn propose_names(region: &Region, known: &Known, mapping: &mut Mapping) -> Result<usize, Obstacle> {
    if let Some(column) = mapping.column(Role::Product) {
        return Ok(column);
    }
    let is_possible = |column: &usize| !region.heading(*column).is_one_of(MACHINE) && mapping.at(*column).is_none();
    let first_filled =
        || region.columns.iter().copied().filter(is_possible).find(|column| !region.profile(*column).is_empty());
    let column = name_column(region, &known.products)?.filter(is_possible).or_else(first_filled);
    let column = column.ok_or_else(|| doubt(region, &[], Question::Column(Role::Product), "product"))?;
    mapping.offer(Role::Product, [column]);
    Ok(column)
}

/// In a table that is known to be of stock, a plain "Quantity" will do.
fn propose_quantity_on_hand(region: &Region, mapping: &mut Mapping) -> Result<(), Obstacle> {
    let is_figure = |column: &usize| region.profile(*column).numbers && !region.heading(*column).has_any(IDENTIFIER);
    let figures = Vec::from_iter(free_columns(region, mapping).into_iter().filter(is_figure));
    let is_plain = |column: &usize| {
        region.heading(*column).is_plainly_quantity() || region.heading(*column).is_one_of(&["available"])
    };
    match (&Vec::from_iter(figures.iter().copied().filter(is_plain))[..], &figures[..]) {
        _ if mapping.has(Role::STOCK) => {}
        (&[only], _) => mapping.offer(Role::STOCK, [only]),
        ([], &[only]) if !region.heading(only).is_false_quantity() => mapping.offer(Role::STOCK, [only]),
        _ => return Err(doubt(region, &figures, Question::Column(Role::STOCK), "usable stock")),
    }
    Ok(())
}

/// An item master may name each product's vendor too, but has one row for it, and says what it sells for.
fn propose_vendors(region: &Region, name: usize, known: &Known, mapping: &mut Mapping) {
    let free = free_columns(region, mapping);
    let names_vendors = |column: &usize| {
        let heading = region.heading(*column);
        heading.has_any(SUPPLIER)
            && heading.words().all(|word| [SUPPLIER, IDENTIFIER].iter().any(|names| names.contains(&word)))
    };
    let headed = free.iter().copied().find(names_vendors);
    let is_titled = title(known.purpose).has_any(SUPPLIER);
    let is_unsold = |row: usize| known.product(region.name(row, name)).is_some_and(|product| !product.is_sold);
    let is_of_vendors =
        is_titled || (headed.is_some() && (region.repeats(name) || region.profile(name).holds(is_unsold)));
    if is_of_vendors && !mapping.has(Role::STOCK) {
        let is_a_name =
            |column: &usize| region.heading(*column).has_any(IDENTIFIER) && !region.heading(*column).names_product();
        mapping.offer(Role::Vendor, headed.or(free.iter().copied().find(is_a_name)));
    }
    if mapping.has(Role::Vendor) {
        mapping.offer(
            Role::Preferred,
            region.named(free.iter().copied().filter(|column| Some(*column) != headed), PREFERRED),
        );
        propose_validity(region, mapping);
    }
}

/// Lead times, yields and costs.
fn propose_sourcing(region: &Region, candidates: &[usize], mapping: &mut Mapping) {
    let is_of_vendors = mapping.has(Role::Vendor);
    let times = |names: &[&str]| {
        let is_time = |column: &usize| {
            let heading = region.heading(*column);
            let profile = region.profile(*column);
            let has_digits = profile.holds(|row| region.grid.text(row, *column).contains(char::is_numeric));
            heading.has_any(names)
                && !heading.has_any(NOT_A_LEAD_TIME)
                && has_digits
                && !profile.dates
                && !profile.times
        };
        Vec::from_iter(candidates.iter().copied().filter(is_time))
    };
    mapping.offer(Role::MakeLeadTime, times(MAKE_LEAD_TIME).first().copied());
    mapping.offer(Role::LEAD_TIME, times(LEAD_TIME.synonyms));
    mapping.offer(Role::LEAD_TIME, times(VENDORS_LEAD_TIME).into_iter().filter(|_| is_of_vendors));
    for role in [Role::LEAD_TIME, Role::MakeLeadTime] {
        propose_unit(region, role, mapping.lead_time_unit, |heading| lead_time_unit(&heading.text), mapping);
    }
    let units = region.headed(|heading| heading.has_any(LEAD_TIME.synonyms) && heading.has_any(&["unit", "uom"]));
    mapping.offer(Role::LeadTimeUnit, units);

    let is_yield = |column: &usize| region.profile(*column).numbers && !region.heading(*column).names_quantity();
    mapping
        .offer(Role::Field(Figure::Yield), region.named(candidates.iter().copied().filter(is_yield), YIELD.synonyms));

    let is_cost = |column: &usize| {
        let profile = region.profile(*column);
        let is_other = region.heading(*column).has_any(NOT_A_UNIT_COST) || is_headed_in_percent(region, *column);
        profile.numbers && !profile.percents && !is_other && mapping.at(*column).is_none()
    };
    let costs = Vec::from_iter(candidates.iter().copied().filter(is_cost));
    let headed = |names: &[&str]| region.named(costs.iter().copied(), names);
    if !mapping.has(Role::Field(Figure::UnitCost)) {
        mapping
            .offer(Role::PurchasePrice, headed(UNIT_COST.synonyms).or(headed(VENDORS_PRICE).filter(|_| is_of_vendors)));
        let bare = costs.iter().copied().find(|column| region.heading(*column).plain() == "cost");
        mapping.offer(Role::StandardCost, headed(STANDARD_COST).or(bare).filter(|_| !is_of_vendors));
    }
    mapping.offer(Role::MakeOrBuy, region.headed(|heading| heading.has_any(MAKE_OR_BUY)));
}

/// A whole plant needs margins, and prices less costs are what its files say. Margins that it has are not overwritten.
fn propose_margins(known: &Known, mapping: &mut Mapping) {
    let has_margins =
        mapping.has(Role::Field(Figure::Margin)) || known.purpose.products.iter().any(|product| product.has_margin);
    if known.purpose.is_of_a_load && mapping.has(Role::PRICE) && !has_margins {
        mapping.margins.get_or_insert(MarginRule::PriceLessCost);
    }
}

fn propose_units(region: &Region, mapping: &mut Mapping) {
    let are_units = |column: &usize| {
        let heading = region.heading(*column);
        (heading.is_of_units() || heading.has_any(&["uom"]))
            && !heading.has_any(NOT_A_STOCK_UNIT)
            && region.profile(*column).is_text()
    };
    let is_of_buying = |column: &usize| mapping.has(Role::Vendor) || region.heading(*column).has_any(PURCHASE_UNIT);
    let (of_buying, of_stock): (Vec<usize>, Vec<usize>) =
        free_columns(region, mapping).into_iter().filter(are_units).partition(is_of_buying);
    mapping.offer(Role::PurchaseUnit, of_buying.first().copied());
    mapping.offer(Role::UNIT, of_stock.first().copied());
}

/// An item master may have each product's usual bin, but only a list of stock comes back to a product.
fn propose_locations(region: &Region, name: usize, mapping: &mut Mapping) {
    if region.repeats(name) || !mapping.is_item_master() {
        let is_a_place =
            |heading: &Heading| (heading.has_any(PLACE) || heading.has_any(OF_STORAGE)) && !heading.names_quantity();
        let places = free_columns(region, mapping)
            .into_iter()
            .filter(|column| is_a_place(region.heading(*column)) && !region.heading(*column).is_of_lots());
        mapping.offer(Role::Location, places);
    }
}

/// Beside a code, a product's name is its description. A longer text comes second.
fn propose_description(region: &Region, name: usize, mapping: &mut Mapping) {
    let describes = |column: &usize| {
        let heading = region.heading(*column);
        let is_harmless =
            |word: &str| [DESCRIPTION, PRODUCT, &["maktx", "short"]].iter().any(|names| names.contains(&word));
        let says_so = heading.has_any(DESCRIPTION) || heading.has_any(&["maktx"]);
        says_so
            && heading.words().all(is_harmless)
            && !heading.has_any(&["model"])
            && *column != name
            && region.profile(*column).is_text()
    };
    let candidates = free_columns(region, mapping).into_iter().filter(describes);
    mapping.offer(Role::DESCRIPTION, candidates.min_by_key(|column| !region.heading(*column).has_any(&["name"])));
}

/// Columns that are headed as codes or names, and have a different one in nearly every row.
pub(super) fn other_codes(region: &Region, mapping: &Mapping) -> Vec<usize> {
    /// A master that keeps a product's earlier versions has its code more than once.
    const NEARLY_UNIQUE: f64 = 0.9;
    let is_code = |column: &usize| {
        let heading = region.heading(*column);
        let is_harmless = |word: &str| {
            [
                PRODUCT,
                MACHINE,
                ANY_NAME,
                IDENTIFIER,
                CODES,
                &["default", "internal", "external", "old", "production", "work", "center", "centre"],
            ]
            .iter()
            .any(|names| names.contains(&word))
        };
        if heading.plain().is_empty() || !heading.words().all(is_harmless) || heading.has_any(&["model"]) {
            return false;
        }
        let filled =
            Vec::from_iter(region.rows.iter().map(|row| region.name(*row, *column)).filter(|text| !text.is_empty()));
        !filled.is_empty()
            && filled.iter().collect::<FxHashSet<_>>().len() as f64 >= NEARLY_UNIQUE * filled.len() as f64
    };
    free_columns(region, mapping).into_iter().filter(is_code).collect()
}
