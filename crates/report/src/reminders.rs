//! Signs that the inputs are not yet what the planner means.

use crate::figures::{fixed, percent};
use crate::reliability::finished_result;
use hedgeplan_core::{Method, Plant, Product, Report};

/// A plant that can make less than this share of its forecast more likely has a slip in its units than a shortage.
const LEAST_PLAUSIBLE_SUPPLY: f64 = 0.6;
/// A spread in this range of units, around a forecast above the next figure, was probably meant as a share.
const SPREADS_LIKE_SHARES: std::ops::Range<f64> = 0.01..1.0;
const LEAST_FORECAST_FOR_A_SLIP: f64 = 20.0;

pub fn reminders(report: &Report) -> Vec<String> {
    default_margins(&report.plant).into_iter().chain(reminders_except_margins(report)).collect()
}

/// For a caller that knows which margins were entered. A plant cannot tell a missing margin from one of 1.
pub fn reminders_except_margins(report: &Report) -> Vec<String> {
    [short_supply(report), spread_in_units(&report.plant)].into_iter().flatten().collect()
}

fn short_supply(report: &Report) -> Option<String> {
    let plant = &report.plant;
    let det = finished_result(report, Method::Det)?;
    let (mut wanted, mut supplied) = (0.0, 0.0);
    for (i, product) in plant.products.iter().enumerate().filter(|(_, product)| product.is_sold()) {
        let arrivals = product.sourcing.arrivals(&det.solution.plan.production(i));
        wanted += (0..plant.periods.len()).map(|t| product.forecast(t)).sum::<f64>();
        supplied += product.initial_stock.max(0.0) + arrivals.iter().sum::<f64>();
    }
    (supplied < LEAST_PLAUSIBLE_SUPPLY * wanted).then(|| {
        format!(
            "Even with no surprises, only {} of the forecast would be made. Check the capacities, usages and machine costs.",
            percent(supplied / wanted)
        )
    })
}

fn default_margins(plant: &Plant) -> Option<String> {
    let sold = plant.products.iter().filter(|product| product.is_sold());
    let (at_default, others): (Vec<&Product>, Vec<&Product>) =
        sold.partition(|product| product.margin.iter().all(|margin| *margin == 1.0));
    if at_default.is_empty() {
        return None;
    }
    if others.is_empty() {
        return Some(
            "Every margin is 1, so profit is counted in units sold. Enter your own margins to see money.".into(),
        );
    }
    let [entered, all] = [others.len(), others.len() + at_default.len()].map(|count| fixed(count as f64, 0));
    let is_any_higher = others.iter().flat_map(|product| &product.margin).any(|margin| *margin > 1.0);
    Some(format!("{entered} of {all} margins entered. {}", other_margins(at_default.len(), is_any_higher)))
}

/// What becomes of the products that have no margin, while some have. `is_any_higher` is whether any of those is above 1.
pub fn other_margins(missing: usize, is_any_higher: bool) -> String {
    let (subject, ending) = match missing {
        1 => ("The other one".to_owned(), "s"),
        _ => (format!("The other {}", fixed(missing as f64, 0)), ""),
    };
    let (verb, preposition) = if is_any_higher { ("lose", "to") } else { ("take", "from") };
    format!("{subject} count{ending} as 1, and {verb}{ending} capacity {preposition} those entered.")
}

fn spread_in_units(plant: &Plant) -> Option<String> {
    let is_slip = |product: &&Product| {
        SPREADS_LIKE_SHARES.contains(&product.demand(0).sd()) && product.demand(0).mean() > LEAST_FORECAST_FOR_A_SLIP
    };
    let name = &plant.products.iter().find(is_slip)?.name;
    Some(format!("The spread of {name} is less than one unit. For a share of the forecast, type it as 30%."))
}
