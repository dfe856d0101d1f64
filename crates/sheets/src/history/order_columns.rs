//! Which columns of a table of order lines hold the product, the date and the quantity. Doubt becomes a question.

use super::shape::{date_column, date_columns, is_name_column, year_column};
use crate::region::Region;
use crate::words;
use hedgeplan_editor::import::{Choices, Contents, Obstacle, Preview, Question};
use std::collections::HashSet;

pub(super) fn choose_columns(
    region: &Region,
    choices: &Choices,
    preview: &mut Preview,
) -> Result<[usize; 3], Obstacle> {
    let date = date_column(region, choices)
        .or_else(|| region.named(region.columns.iter().copied(), words::DATE))
        .ok_or_else(|| Obstacle::asking(Question::DateColumn, "no column seems to hold the date"))?;
    preview.found.date_column = Some(date);
    let dated: Vec<usize> = date_columns(region).chain([date]).chain(year_column(region)).collect();
    let others = || region.columns.iter().copied().filter(|column| !dated.contains(column));

    let names: Vec<usize> =
        others().filter(|column| is_name_column(region, *column) && Some(*column) != choices.quantity_column).collect();
    let possible: Vec<usize> = others().filter(|column| !words::is_plainly_quantity(header(region, *column))).collect();
    let candidates = if names.is_empty() && possible.len() == 1 && others().count() == 2 { &possible } else { &names };
    let product = (choices.product_column.or_else(|| likeliest_product(region, candidates, others().count())))
        .ok_or_else(|| doubt(region, &possible, Question::ProductColumn, "product"))?;
    preview.found.product_column = Some(product);

    let numbers: Vec<usize> = others()
        .filter(|column| *column != product && region.holds_numbers(*column) && !is_name_column(region, *column))
        .collect();
    let is_forecast = preview.found.contents == Some(Contents::Forecast);
    let quantity = (choices.quantity_column.or_else(|| likeliest_quantity(region, &numbers, is_forecast)))
        .ok_or_else(|| doubt(region, &numbers, Question::QuantityColumn, "quantity"))?;
    preview.found.quantity_column = Some(quantity);

    if region.columns.len() > 3 {
        let [product, date, quantity] = [product, date, quantity].map(|column| region.title(column));
        preview.notices.push(format!(
            "Read \"{product}\" as the product, \"{date}\" as the date and \"{quantity}\" as the quantity."
        ));
    }
    Ok([product, date, quantity])
}

fn doubt(region: &Region, candidates: &[usize], question: Question, what: &str) -> Obstacle {
    match candidates.is_empty() {
        true => Obstacle::asking(question, format!("no column seems to hold the {what}")),
        false => Obstacle::asking(question, format!("the {what} could be in {}", region.listed(candidates))),
    }
}

fn header<'a>(region: &Region<'a>, column: usize) -> &'a str {
    if region.header.is_some() { region.top(column) } else { "" }
}

fn only(mut columns: impl Iterator<Item = usize>) -> Option<usize> {
    columns.next().filter(|_| columns.next().is_none())
}

/// `columns` counts all but the dates.
fn likeliest_product(region: &Region, candidates: &[usize], columns: usize) -> Option<usize> {
    let plausible = || candidates.iter().copied().filter(|column| !words::is_aside(header(region, *column)));
    let Some(best) = region.named(plausible(), words::PRODUCT).filter(|_| region.header.is_some()) else {
        // The only text may be a buyer or a region, if a further column could hold the products' numbers.
        let is_product = |top: &str| {
            words::has_any(top, words::SURELY_PRODUCT) || (!words::is_aside(top) && (columns < 3 || top.is_empty()))
        };
        return only(candidates.iter().copied()).filter(|only| is_product(header(region, *only)));
    };
    // A bare "Name" may be the customer's, and "Item" a line's number. That matters if a rival groups the rows otherwise.
    let is_bare_name = words::plain(region.top(best)) == "name";
    let is_rival = |column: &usize| {
        let top = region.top(*column);
        is_bare_name || (words::is_one_of(top, words::SURELY_PRODUCT) && !words::has_any(top, &["name", "model"]))
    };
    let groups = |a: usize, b: usize| {
        let pair = |row| [a, b].map(|column| region.grid.text(row, column).to_lowercase());
        region.sample(best).map(pair).filter(|pair| !pair[1].is_empty()).collect::<HashSet<_>>().len()
    };
    plausible().filter(is_rival).all(|rival| groups(best, rival) <= groups(best, best)).then_some(best)
}

fn likeliest_quantity(region: &Region, candidates: &[usize], is_forecast: bool) -> Option<usize> {
    let plausible = || candidates.iter().copied().filter(|column| !words::is_false_quantity(header(region, *column)));
    let is_foreseen =
        |column: &usize| words::has_any(header(region, *column), &["forecast", "budget", "plan", "planned"]);
    let fitting = || plausible().filter(|column| is_foreseen(column) == is_forecast);
    let sure = || fitting().filter(|column| words::is_plainly_quantity(header(region, *column)));
    let is_whole = |column: &usize| words::is_one_of(region.top(*column), words::SURELY_QUANTITY);
    // What was ordered is demand; what was shipped is only what could be served.
    let is_ordered = |column: &usize| words::has_any(region.top(*column), &["order", "ordered", "demand"]);
    let is_named = |column: &usize| words::rank(header(region, *column), words::QUANTITY).is_some();
    let is_contested = |column: &usize| fitting().any(|other| other != *column && is_named(&other));
    let is_counted = |column: &usize| words::rank(header(region, *column), words::SURELY_QUANTITY).is_some();
    only(sure())
        .or_else(|| only(sure().filter(is_ordered)))
        .or_else(|| region.named(sure().filter(is_whole), words::SURELY_QUANTITY))
        .or_else(|| only(fitting().filter(is_counted)).filter(|column| !is_contested(column)))
        .or_else(|| only(fitting()).filter(is_named))
        .or_else(|| only(plausible()).filter(is_named))
        .or_else(|| only(candidates.iter().copied()).filter(|only| !words::is_aside(header(region, *only))))
}
