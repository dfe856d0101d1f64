//! Margins from prices or revenue. They are offered, and taken only when asked for: a price is not a margin.

use super::owners::{Detail, Owners};
use crate::table::{Region, Repeats, read_quantities, values_of};
use crate::words::Money;
use hedgeplan_editor::names::some_names;
use hedgeplan_editor::numbers::percent_text;
use hedgeplan_import::{Choices, MarginRule, Obstacle, Preview, Prices, Question};
use hedgeplan_report::figures::{count, decimals_for, quantity};

/// More would be false precision in an average price.
const MARGIN_DIGITS: i32 = 5;

/// What each order line sold.
#[derive(Clone, Copy)]
pub(crate) struct Sold<'a> {
    /// In the line's own unit, which its price is for.
    pub as_written: &'a [Option<f64>],
    /// In the product's unit, and negative for a return.
    pub as_planned: &'a [Option<f64>],
}

type Column = (usize, Money);

/// `free` are the columns that have no other role. Without `sold`, only prices for a unit can be used. A product for
/// which `pays_its_cost` has that cost as a figure of its own, so it is not taken off twice.
pub(super) fn read_margins(
    region: &Region,
    free: &[usize],
    (owners, sold): (Owners, Option<Sold>),
    pays_its_cost: &dyn Fn(usize) -> bool,
    choices: &Choices,
    preview: &mut Preview,
) -> Result<Option<Detail>, Obstacle> {
    let Some((price, cost)) = money_columns(region, free, sold.is_some(), choices) else { return Ok(None) };
    let titles = Prices { price: region.title(price.0), cost: cost.map(|cost| region.title(cost.0)) };
    preview.prices = Some(titles.clone());
    let Some(rule) = choices.margins else { return Ok(None) };
    preview.found.price_column = Some(price.0);
    refuse_several_currencies(region)?;

    let mut average = |column: Column| average_for_a_unit(region, column, (owners, sold), choices, preview);
    let prices = average(price)?;
    let described = |(column, money): Column| match money {
        Money::ForAUnit => format!("\"{}\"", region.title(column)),
        Money::ForALine => format!("\"{}\" over the units sold", region.title(column)),
    };
    let (margins, columns, formula): (Vec<Option<f64>>, _, _) = match (rule, cost) {
        (MarginRule::ShareOfPrice(share), _) => {
            let margins = prices.iter().map(|price| Some(share * (*price)?)).collect();
            (margins, vec![price.0], format!("{} of {}", percent_text(share), described(price)))
        }
        (_, Some(cost)) => {
            let costs = average(cost)?;
            let margin = |i: usize| Some(prices[i]? - if pays_its_cost(i) { 0.0 } else { costs[i]? });
            let formula = format!("{}, less {}", described(price), described(cost));
            ((0..prices.len()).map(margin).collect(), vec![price.0, cost.0], formula)
        }
        (_, None) => {
            let cause = format!("no column seems to hold a cost to take off \"{}\"", titles.price);
            return Err(Obstacle::asking(Question::Margins, cause));
        }
    };
    tell_of_margins(&formula, (&prices, &margins), owners.names, preview);
    let texts = margins.into_iter().map(|margin| margin.filter(|margin| *margin > 0.0).map(margin_text)).collect();
    Ok(Some(Detail { columns, texts }))
}

fn margin_text(margin: f64) -> String {
    let decimals = decimals_for(margin, MARGIN_DIGITS).max(2) as usize;
    format!("{margin:.decimals$}").parse().unwrap_or(margin).to_string()
}

/// The price, and any cost. A figure for a unit is preferred, as a total may be of a whole order.
fn money_columns(
    region: &Region,
    free: &[usize],
    has_sales: bool,
    choices: &Choices,
) -> Option<(Column, Option<Column>)> {
    let best = |about: &dyn Fn(usize) -> Option<Money>| {
        let amounts = free.iter().filter(|own| region.profile(**own).numbers && !region.profile(**own).percents);
        let usable = amounts.filter_map(|column| Some((*column, about(*column)?)));
        usable.filter(|own| has_sales || own.1 == Money::ForAUnit).min_by_key(|own| own.1)
    };
    let about_price = |column: usize| region.heading(column).about_price();
    let chosen = |column: usize| (column, about_price(column).filter(|_| has_sales).unwrap_or(Money::ForAUnit));
    let price = choices.price_column.map(chosen).or_else(|| best(&about_price))?;
    Some((price, best(&|column| region.heading(column).about_cost(price.1).filter(|_| column != price.0))))
}

fn refuse_several_currencies(region: &Region) -> Result<(), Obstacle> {
    let Some(column) = region.headed(|own| own.is_one_of(&["currency", "währung", "devise", "moneda"])) else {
        return Ok(());
    };
    let currencies = values_of(region, column).into_iter().filter(|own| !own.0.is_empty());
    match Vec::from_iter(currencies.map(|own| own.0.to_owned())) {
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
    (column, money): Column,
    (owners, sold): (Owners, Option<Sold>),
    choices: &Choices,
    preview: &mut Preview,
) -> Result<Vec<Option<f64>>, Obstacle> {
    // SAP gives a price for 100 or 1,000 units.
    let per =
        region.headed(|own| own.is_one_of(&["price unit", "preiseinheit"])).filter(|own| region.profile(*own).numbers);
    let columns = Vec::from_iter([column].into_iter().chain(per));
    let values = read_quantities(region, &columns, Repeats::ForEachRow, choices, preview)?;
    let line = |k: usize| {
        let (written, planned) = sold.map_or(Some((1.0, 1.0)), |sold| sold.as_written[k].zip(sold.as_planned[k]))?;
        let priced_units = values.get(1).and_then(|own| own[k]).filter(|units| *units > 0.0).unwrap_or(1.0);
        // Ledgers differ in the sign that they give a sale's amount.
        let amount = match money {
            Money::ForAUnit => values[0][k]? / priced_units * written.abs(),
            Money::ForALine => values[0][k]?.abs(),
        };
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
    names: &[String],
    preview: &mut Preview,
) {
    let products_where = |test: fn(Option<f64>) -> bool| Vec::from_iter((0..names.len()).filter(|i| test(margins[*i])));
    let earning = products_where(|margin| margin > Some(0.0));
    if let Some(&first) = earning.first() {
        let [price, margin] = [prices[first], margins[first]].map(|amount| quantity(amount.unwrap_or(0.0)));
        preview.notices.push(format!(
            "The margin of {} is {formula}: \"{}\" sells for {price} and earns {margin}.",
            count(earning.len(), "product"),
            names[first]
        ));
    }
    for (products, cause) in [
        (products_where(|margin| margin.is_none()), "the price or cost is missing"),
        (products_where(|margin| margin.is_some_and(|margin| margin <= 0.0)), "the cost is not below the price"),
    ] {
        if !products.is_empty() {
            let names = Vec::from_iter(products.iter().map(|i| names[*i].clone()));
            preview.notices.push(format!("No margin was taken where {cause}: {}.", some_names(&names)));
        }
    }
}
