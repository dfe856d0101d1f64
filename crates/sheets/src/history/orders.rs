//! Order lines: a product, a date and a quantity on each row, among other columns.

use super::calendar::{Calendar, check_size};
use super::shape::{date_column, date_columns, date_texts, is_name_column, year_column};
use super::{Demand, Products, Returns};
use crate::quantities::{self, is_number};
use crate::region::Region;
use crate::words;
use hedgeplan_formats::figures::some_of;
use hedgeplan_formats::import::{Choices, Obstacle, Preview, Purpose, Question};

pub(super) fn read(
    region: &mut Region,
    choices: &Choices,
    purpose: &Purpose,
    preview: &mut Preview,
) -> Result<Demand, Obstacle> {
    let grid = region.grid;
    let has_header = !region.columns.iter().any(|column| is_number(grid, region.rows[0], *column));
    region.take_header(choices.has_header.unwrap_or(has_header), preview)?;
    let [product, date, quantity] = choose_columns(region, choices, preview)?;

    let mut left_out = Vec::new();
    region.rows.retain(|&row| {
        let (name, when) = (grid.text(row, product), grid.text(row, date));
        let is_note = grid.filled(row).nth(1).is_none() && !crate::dates::is_date(when);
        let is_total = words::is_total(name)
            || words::ends_in_total(name)
            || words::is_total(when)
            || (when.is_empty() && (name.is_empty() || words::may_be_total(name)));
        if is_note || is_total {
            left_out.push((grid.line(row) + 1).to_string());
        }
        !is_note && !is_total
    });
    if !left_out.is_empty() {
        preview.notices.push(format!("Left out as totals or notes: row {}.", some_of(&left_out)));
    }
    for (column, what) in [(product, "product"), (date, "date")] {
        if let Some(row) = region.rows.iter().find(|row| grid.text(**row, column).is_empty()) {
            return Err(Obstacle::new(format!("{}: the {what} is missing", grid.place(*row, column))));
        }
    }
    if region.rows.is_empty() {
        return Err(Obstacle::new("there are no order lines"));
    }

    let dates = date_texts(region, date);
    let dates: Vec<&str> = dates.iter().map(AsRef::as_ref).collect();
    let calendar = Calendar::new(&dates, &|k| grid.place(region.rows[k], date), true, choices, purpose, preview)?;
    let quantities = quantities::read(region, &[quantity], choices, preview)?.remove(0);
    let mut products = Products::default();
    let owners: Vec<usize> = region.rows.iter().map(|row| products.find(region.name(*row, product))).collect();
    check_size(products.names.len(), &calendar)?;

    let mut values = vec![vec![Some(0.0); calendar.labels.len()]; products.names.len()];
    let mut returns = Returns::default();
    for (k, amount) in quantities.iter().enumerate() {
        returns.note(*amount, || grid.place(region.rows[k], quantity));
        if let Some(period) = calendar.period_of[k] {
            values[owners[k]][period] = values[owners[k]][period].zip(*amount).map(|(sum, amount)| sum + amount);
        }
    }
    returns.report(preview);
    let blanks: Vec<String> = region
        .rows
        .iter()
        .zip(&quantities)
        .filter(|(_, amount)| amount.is_none())
        .map(|(row, _)| (grid.line(*row) + 1).to_string())
        .collect();
    if !blanks.is_empty() {
        preview
            .notices
            .push(format!("No quantity in row {}, so that product's period counts as missing.", some_of(&blanks)));
    }
    Ok(Demand { products, values, calendar })
}

/// By name where the header helps, and otherwise only if one column alone could be it.
fn choose_columns(region: &Region, choices: &Choices, preview: &mut Preview) -> Result<[usize; 3], Obstacle> {
    let pick = |chosen: Option<usize>, candidates: Vec<usize>, names, question, what: &str| {
        let is_plausible =
            |column: &usize| question != Question::QuantityColumn || !words::is_false_quantity(region.top(*column));
        let named =
            region.named(candidates.iter().copied().filter(is_plausible), names).filter(|_| region.header.is_some());
        let titles: Vec<String> = candidates.iter().map(|column| format!("\"{}\"", region.title(*column))).collect();
        let is_aside = |column: &usize| region.header.is_some() && words::is_aside(region.top(*column));
        chosen.or(named).or((candidates.len() == 1).then(|| candidates[0]).filter(|only| !is_aside(only))).ok_or_else(
            || match titles.is_empty() {
                true => Obstacle::asking(question, format!("no column seems to hold the {what}")),
                false => Obstacle::asking(question, format!("the {what} could be in {}", some_of(&titles))),
            },
        )
    };
    let date = date_column(region, choices)
        .ok_or_else(|| Obstacle::asking(Question::DateColumn, "no column seems to hold the date"))?;
    preview.found.date_column = Some(date);
    let dated: Vec<usize> = date_columns(region).collect();
    let others = || {
        region
            .columns
            .iter()
            .copied()
            .filter(|column| *column != date && !dated.contains(column) && Some(*column) != year_column(region))
    };
    let names =
        others().filter(|column| is_name_column(region, *column) && Some(*column) != choices.quantity_column).collect();
    let product = pick(choices.product_column, names, words::PRODUCT, Question::ProductColumn, "product")?;
    preview.found.product_column = Some(product);
    let numbers = others()
        .filter(|column| *column != product && region.holds_numbers(*column) && !is_name_column(region, *column))
        .collect();
    let quantity = pick(choices.quantity_column, numbers, words::QUANTITY, Question::QuantityColumn, "quantity")?;
    preview.found.quantity_column = Some(quantity);
    if region.columns.len() > 3 {
        let [product, date, quantity] = [product, date, quantity].map(|column| region.title(column));
        preview.notices.push(format!(
            "Read \"{product}\" as the product, \"{date}\" as the date and \"{quantity}\" as the quantity."
        ));
    }
    Ok([product, date, quantity])
}
