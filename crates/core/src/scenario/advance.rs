//! Closing a period: what really happened becomes the next plan's opening stock.

use super::fault::{Fault, Faults};
use super::fault_kind::FaultKind;
use super::field::{Field, Owner};
use super::shapes::{Lists, Periods, Series};
use super::spec::{DemandSpec, ProductSpec, Scenario};
use crate::math::round_to_digits;
use crate::model::flow::{AfterOnePeriod, Pipeline};
use crate::model::{Inventory, Unmet};
use std::collections::HashMap;

/// Sums of typed numbers are rounded, so that 0.1 + 0.2 covers a sale of 0.3 and leaves nothing.
const AVAILABLE_DIGITS: i32 = 12;
const STOCK_DIGITS: i32 = 10;
/// Starts that were typed as the page shows them can take this share more of a component than the plan did.
const TYPED_ROUNDING: f64 = 5e-3;
/// A smaller share of a component that is left is only the rounding of sums.
const SUMMED_ROUNDING: f64 = 1e-9;

/// What happened to one product in the period being closed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Actual {
    /// Units started, or for a bought product ordered. Its yield and lead time say what arrives, and when.
    pub made: f64,
    /// Units sold; for a product whose customers wait, units newly ordered.
    pub sold: f64,
}

impl Scenario {
    /// [`close_period`](Self::close_period), before any new forecast.
    pub(crate) fn one_period_on(&self, actuals: &[Actual]) -> Result<Scenario, Faults> {
        let (mut next, mut labels) = (self.clone(), self.periods.labels());
        let last = labels.len().saturating_sub(1);
        let a_year_before = Periods::in_a_year(&labels).and_then(|year| labels.len().checked_sub(year)).unwrap_or(last);
        let (mut faults, used) = (Vec::new(), self.components_used(actuals));
        for (index, product) in next.products.iter_mut().enumerate() {
            let used = used.get(product.name.as_str()).copied().unwrap_or(0.0);
            let actual = actuals.get(index).ok_or(FaultKind::MissingActual);
            if let Err(kind) = actual.and_then(|actual| book(product, actual, used, labels.len())) {
                faults.push(Fault::of_kind(Owner::Product(index), &product.name, Field::InitialStock, kind));
            }
            actuals.get(index).into_iter().for_each(|actual| record(product, actual.sold));
            product.series_mut().for_each(|series| shift_series(series, last));
            shift_demand(product, a_year_before);
        }
        for machine in &mut next.machines {
            machine.series_mut().for_each(|series| shift_series(series, last));
        }
        if let (Some(history), Some(closed)) = (&mut next.history, labels.first()) {
            history.periods.push(closed.clone());
        }
        labels.push(Periods::label_after(&labels));
        labels.remove(0);
        next.periods = Periods::Labels(labels);
        if faults.is_empty() { Ok(next) } else { Err(Faults(faults)) }
    }

    /// By name.
    fn components_used(&self, actuals: &[Actual]) -> HashMap<&str, f64> {
        let mut used = HashMap::new();
        for (product, actual) in self.products.iter().zip(actuals).filter(|(_, actual)| actual.is_valid()) {
            for (component, quantity) in &product.components.0 {
                *used.entry(component.as_str()).or_default() += quantity * actual.made;
            }
        }
        used
    }
}

impl Actual {
    fn is_valid(&self) -> bool {
        [self.made, self.sold].iter().all(|units| units.is_finite() && *units >= 0.0)
    }
}

/// Gives the product its closing stock, turns an open lot into a receipt, and moves its orders and locks on.
fn book(product: &mut ProductSpec, actual: &Actual, used: f64, periods: usize) -> Result<(), FaultKind> {
    if !actual.is_valid() {
        return Err(FaultKind::InvalidActual);
    }
    let pipeline = Pipeline {
        lead_time: product.lead_time.unwrap_or(0.0) as usize,
        yield_share: product.yield_share.unwrap_or(1.0),
    };
    let lot = pipeline.after_one_period(actual.made);
    let received = product.receipts.as_ref().and_then(|receipts| receipts.at(0)).unwrap_or(0.0);
    let arrived = received + if let AfterOnePeriod::Arrived(units) = lot { units } else { 0.0 };
    product.initial_stock = Some(closing_stock(product, arrived, used, actual.sold)?);

    // An order is for its own period, so the new last one has none.
    for orders in [&mut product.receipts, &mut product.firm_orders] {
        if let Some(Series::Each(orders)) = orders {
            *orders = orders.iter().copied().chain([0.0]).skip(1).collect();
        }
    }
    product.locked = product.locked.iter().copied().chain([None]).skip(1).collect();
    if let AfterOnePeriod::Open { due, units } = lot
        && units > 0.0
    {
        let expected = |t: usize| product.receipts.as_ref().and_then(|receipts| receipts.at(t)).unwrap_or(0.0);
        let mut receipts = Vec::from_iter((0..periods).map(expected));
        let receipt = receipts.get_mut(due).ok_or(FaultKind::ArrivesAfterHorizon)?;
        *receipt = round_to_digits(*receipt + units, STOCK_DIGITS);
        product.receipts = Some(Series::Each(receipts));
    }
    Ok(())
}

fn closing_stock(product: &ProductSpec, arrived: f64, used: f64, sold: f64) -> Result<f64, FaultKind> {
    let opening = product.initial_stock.unwrap_or(0.0);
    let on_hand = round_to_digits(opening.max(0.0) + arrived, AVAILABLE_DIGITS);
    if used > on_hand * (1.0 + TYPED_ROUNDING) {
        return Err(FaultKind::Overused { used: round_to_digits(used, STOCK_DIGITS), available: on_hand });
    }
    let left = if used > on_hand * (1.0 - SUMMED_ROUNDING) { 0.0 } else { on_hand - used };
    let available = round_to_digits(opening.min(0.0) + left, AVAILABLE_DIGITS);
    if sold > available && product.backorder_cost.is_none() {
        return Err(FaultKind::Oversold { sold, available });
    }
    // With no more sold than there was, it makes no difference whether customers would wait.
    let closing = Inventory::at(available).meet(0.0, sold, Unmet::Backordered).closing;
    Ok(round_to_digits(closing.position(), STOCK_DIGITS))
}

/// Once the product has its closing stock, and while it still has the closed period's forecast.
fn record(product: &mut ProductSpec, sold: f64) {
    let Some(history) = &mut product.history else { return };
    let forecast = product.demand.mean.as_ref().and_then(|mean| mean.at(0));
    // Sales show all of demand only if something was left, or if customers wait. When it ran out is not known.
    let ran_out = product.backorder_cost.is_none() && product.initial_stock == Some(0.0) && forecast != Some(0.0);
    if ran_out || !history.out_of_stock.is_empty() {
        history.out_of_stock.resize(history.demand.len(), 0.0);
        history.out_of_stock.push(f64::from(ran_out));
    }
    history.demand.push(Some(sold));
    match forecast {
        Some(forecast) => history.planned_on.push(forecast),
        None => history.planned_on.clear(),
    }
}

/// The new last period takes the demand of period `source`.
fn shift_demand(product: &mut ProductSpec, source: usize) {
    let DemandSpec { mean, sd, cv, values, weights, .. } = &mut product.demand;
    [&mut *mean, sd, &mut *cv].into_iter().flatten().for_each(|series| shift_series(series, source));
    for lists in [values, weights] {
        if let Some(Lists::Each(lists)) = lists {
            shift(lists, source);
        }
    }
    let Some(history) = &mut product.history else { return };
    for (stated, computed) in [(mean, &mut history.mean), (cv, &mut history.cv)] {
        computed.iter_mut().for_each(|series| shift_series(series, source));
        // What was typed over one period is not meant for its copy. One figure typed over all of them is.
        if let (Some(Series::Each(stated)), Some(Series::Each(computed))) = (stated, computed) {
            computed.last_mut().into_iter().zip(stated.last()).for_each(|(computed, stated)| *computed = *stated);
        }
    }
}

fn shift<T: Clone>(values: &mut Vec<T>, source: usize) {
    if let Some(new) = values.get(source).or(values.last()).cloned() {
        values.push(new);
        values.remove(0);
    }
}

fn shift_series(series: &mut Series, source: usize) {
    if let Series::Each(values) = series {
        shift(values, source);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::feasibility::within_components;
    use crate::math::Generator;
    use crate::model::{Opening, Plan};
    use rand::{RngExt, SeedableRng};
    use serde_json::json;

    const PERIODS: usize = 4;

    /// A chain of three products, each of them also sold.
    fn random_chain(random: &mut Generator) -> Scenario {
        let product = |i: usize| {
            let mut series = |high: f64| Vec::from_iter((0..PERIODS).map(|_| random.random_range(0.0..high)));
            json!({
                "name": format!("P{i}"), "receipts": series(10.0), "own_starts": series(30.0), "unit_cost": 1,
                "components": if i < 2 { json!({format!("P{}", i + 1): 1.5}) } else { json!({}) },
                "lead_time": random.random_range(0..3), "yield": random.random_range(0.5..1.0),
                "initial_stock": random.random_range(0..80), "backorder_cost": random.random_bool(0.3).then_some(1),
                "demand": {"kind": "poisson", "mean": 20},
            })
        };
        let products = Vec::from_iter((0..3).map(product));
        serde_json::from_value(json!({"periods": PERIODS, "machines": [], "products": products})).unwrap()
    }

    #[test]
    fn closing_a_period_is_the_rolling_studys_step() {
        for seed in 0..100 {
            let mut random = Generator::seed_from_u64(seed);
            let scenario = random_chain(&mut random);
            let plant = scenario.validate().unwrap();
            let plan = within_components(&plant, Plan::own(&plant));
            let mut rolled = Opening::of(&plant);
            let run = |(i, supply)| {
                let (product, made, demand) = (&plant.products[i], plan.start(i, 0), random.random_range(0.0..60.0));
                let delivered = rolled.run_period(i, product, made, &supply, demand).delivered;
                Actual { made, sold: if product.backorder.is_some() { demand } else { (delivered - 1e-7).max(0.0) } }
            };
            let actuals = Vec::from_iter(plan.supplies(&plant).into_iter().enumerate().map(run));
            let closed = Opening::of(&scenario.one_period_on(&actuals).unwrap().validate().unwrap());
            for (i, t) in (0..3).flat_map(|i| (0..PERIODS).map(move |t| (i, t))) {
                // The study keeps reserved stock as a receipt in the first period.
                let coming = |opening: &Opening| {
                    opening.receipts[i].get(t).unwrap_or(&0.0) + if t == 0 { opening.positions[i] } else { 0.0 }
                };
                assert!((coming(&closed) - coming(&rolled)).abs() < 1e-6, "seed {seed}: {closed:?} and {rolled:?}");
            }
        }
    }
}
