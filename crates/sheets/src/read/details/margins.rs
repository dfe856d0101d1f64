//! Prices, and margins from them. Margins are taken only by a rule: a price is not a margin.

use super::owners::Owners;
use crate::table::{Region, Repeats, currencies_in, read_quantities};
use hedgeplan_editor::names::some_names;
use hedgeplan_editor::numbers::percent_text;
use hedgeplan_import::{Mapping, MarginRule, Obstacle, Preview, Purpose, Question, Role};
use hedgeplan_report::figures::{count, decimals_for, quantity};

/// More would be false precision in an average price.
const AVERAGE_DIGITS: i32 = 5;

/// What each order line sold.
#[derive(Clone, Copy)]
pub(crate) struct Sold<'a> {
    /// In the line's own unit, which its price is for.
    pub as_written: &'a [Option<f64>],
    /// In the product's unit, and negative for a return.
    pub as_planned: &'a [Option<f64>],
}

/// Of one unit of a product.
#[derive(Clone, Copy, Default)]
pub(super) struct Earnings {
    pub price: Option<f64>,
    pub margin: Option<f64>,
    /// What the margin is net of.
    pub standard_cost: Option<f64>,
}

/// By product, or empty. A product for which `pays_its_cost` has that cost as a figure of its own, so it is not taken off
/// twice.
pub(super) fn read_earnings(
    region: &Region,
    lines: (Owners, Option<Sold>),
    pays_its_cost: &dyn Fn(usize) -> bool,
    (mapping, purpose): (&Mapping, &Purpose),
    preview: &mut Preview,
) -> Result<Vec<Earnings>, Obstacle> {
    let (owners, sold) = lines;
    let price = mapping.column(Role::PRICE).or(mapping.column(Role::Revenue));
    // The prices of a history are not worth reading by the half million unless margins are wanted.
    let Some(price) = price.filter(|_| mapping.margins.is_some() || sold.is_none()) else { return Ok(Vec::new()) };
    let prices = refuse_several_currencies(region, mapping)
        .and_then(|()| average_for_a_unit(region, price, lines, mapping, preview));
    let Some(rule) = mapping.margins else {
        let priced = |price: Option<f64>| Earnings { price: price.map(rounded), ..Earnings::default() };
        let left_out = |obstacle: Obstacle| preview.notices.push(format!("Prices were left out: {}.", obstacle.cause));
        return Ok(prices.map_err(left_out).unwrap_or_default().into_iter().map(priced).collect());
    };
    let prices = prices?;

    let described = |column: usize| match mapping.role(column) {
        Role::Revenue | Role::LineCost => format!("\"{}\" over the units sold", region.title(column)),
        _ => format!("\"{}\"", region.title(column)),
    };
    let (costs, formula) = match (rule, mapping.column(Role::StandardCost).or(mapping.column(Role::LineCost))) {
        (MarginRule::ShareOfPrice(share), _) => {
            (Vec::new(), format!("{} of {}", percent_text(share), described(price)))
        }
        (_, Some(cost)) => (
            average_for_a_unit(region, cost, lines, mapping, preview)?,
            format!("{}, less {}", described(price), described(cost)),
        ),
        // What is bought or has components pays for those by itself.
        _ if purpose.is_of_a_load || (0..prices.len()).any(pays_its_cost) => {
            (vec![None; prices.len()], described(price))
        }
        _ => {
            return Err(Obstacle::asking(
                Question::Margins,
                format!("no column seems to hold a cost to take off {}", described(price)),
            ));
        }
    };
    let margin = |product: usize| match rule {
        MarginRule::ShareOfPrice(share) => Some(share * prices[product]?),
        _ => Some(prices[product]? - if pays_its_cost(product) { 0.0 } else { costs[product]? }),
    };
    let margins = Vec::from_iter((0..prices.len()).map(margin));
    tell_of_margins(&formula, (&prices, &margins), (owners.names, purpose), preview);
    let earnings = |product: usize| Earnings {
        price: prices[product].map(rounded),
        margin: margins[product].filter(|margin| *margin > 0.0).map(rounded),
        standard_cost: costs.get(product).filter(|_| prices[product].is_some()).map(|cost| cost.unwrap_or(0.0)),
    };
    Ok((0..prices.len()).map(earnings).collect())
}

fn rounded(amount: f64) -> f64 {
    let decimals = decimals_for(amount, AVERAGE_DIGITS).max(2) as usize;
    format!("{amount:.decimals$}").parse().unwrap_or(amount)
}

fn refuse_several_currencies(region: &Region, mapping: &Mapping) -> Result<(), Obstacle> {
    let Some(column) = mapping.column(Role::Currency) else { return Ok(()) };
    match currencies_in(region, column) {
        several if several.len() > 1 => Err(Obstacle::new(format!(
            "the prices are in several currencies ({}); filter by \"{}\", or take no margins from them",
            some_names(&several),
            region.title(column)
        ))),
        _ => Ok(()),
    }
}

/// By product, weighted by the units sold. Returns and lines with no amount, such as free samples, do not count.
fn average_for_a_unit(
    region: &Region,
    column: usize,
    (owners, sold): (Owners, Option<Sold>),
    mapping: &Mapping,
    preview: &mut Preview,
) -> Result<Vec<Option<f64>>, Obstacle> {
    let columns = Vec::from_iter([column].into_iter().chain(mapping.column(Role::PriceUnit)));
    let values = read_quantities(region, &columns, Repeats::ForEachRow, mapping, preview)?;
    let is_for_a_line = matches!(mapping.role(column), Role::Revenue | Role::LineCost);
    let line = |k: usize| {
        let (written, planned) = sold.map_or(Some((1.0, 1.0)), |sold| sold.as_written[k].zip(sold.as_planned[k]))?;
        let priced_units = values.get(1).and_then(|units| units[k]).filter(|units| *units > 0.0).unwrap_or(1.0);
        // Ledgers differ in the sign that they give a sale's amount.
        let amount = if is_for_a_line { values[0][k]?.abs() } else { values[0][k]? / priced_units * written.abs() };
        (amount > 0.0 && planned > 0.0).then_some((owners.by_row[k]?, amount, planned))
    };
    let mut totals = vec![(0.0, 0.0); owners.names.len()];
    for (owner, amount, units) in (0..region.rows.len()).filter_map(line) {
        totals[owner] = (totals[owner].0 + amount, totals[owner].1 + units);
    }
    Ok(totals.into_iter().map(|(amount, units)| (units > 0.0).then(|| amount / units)).collect())
}

fn tell_of_margins(
    formula: &str,
    (prices, margins): (&[Option<f64>], &[Option<f64>]),
    (names, purpose): (&[String], &Purpose),
    preview: &mut Preview,
) {
    let products_where =
        |test: fn(Option<f64>) -> bool| Vec::from_iter((0..names.len()).filter(|product| test(margins[*product])));
    let earning = products_where(|margin| margin > Some(0.0));
    if let Some(&first) = earning.first() {
        let [price, margin] = [prices[first], margins[first]].map(|amount| quantity(amount.unwrap_or(0.0)));
        let products = count(earning.len(), "product");
        preview.notices.push(format!(
            "The margin of {products} is {formula}: \"{}\" sells for {price} and earns {margin}.",
            names[first]
        ));
    }
    if preview.mapping.margins == Some(MarginRule::PriceLessCost)
        && purpose.products.iter().any(|product| product.is_made == Some(true))
    {
        preview.notices.push(
            "Components and machine time, which the plan pays for by itself, do not come off a margin twice.".into(),
        );
    }
    // A whole plant's materials have no prices, and its account names whatever is sold without a margin.
    for (products, cause) in [
        (products_where(|margin| margin.is_none()), "the price or cost is missing"),
        (products_where(|margin| margin.is_some_and(|margin| margin <= 0.0)), "the cost is not below the price"),
    ] {
        if !products.is_empty() && !purpose.is_of_a_load {
            let names = Vec::from_iter(products.iter().map(|product| names[*product].clone()));
            preview.notices.push(format!("No margin was taken where {cause}: {}.", some_names(&names)));
        }
    }
}
