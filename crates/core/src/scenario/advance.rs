//! Closing a period: what really happened becomes the next plan's opening stock.

use super::fault::{Fault, Faults};
use super::fault_kind::FaultKind;
use super::field::{Field, Owner};
use super::shapes::{Lists, Periods, Series};
use super::spec::Scenario;
use crate::math::round_to_digits;
use crate::model::{Inventory, Unmet};

/// Sums of typed numbers are rounded, so that 0.1 + 0.2 covers a sale of 0.3 and leaves nothing.
const AVAILABLE_DIGITS: i32 = 12;
const STOCK_DIGITS: i32 = 10;

/// What happened to one product in the period being closed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Actual {
    /// Units made.
    pub made: f64,
    /// Units sold; for a product whose customers wait, units newly ordered.
    pub sold: f64,
}

impl Scenario {
    /// The scenario one period on. It keeps its length: the new last period repeats the old one's figures.
    /// `actuals` has an entry for each product.
    pub fn close_period(&self, actuals: &[Actual]) -> Result<Scenario, Faults> {
        let mut next = self.clone();
        let mut faults = Vec::new();
        for (index, product) in next.products.iter_mut().enumerate() {
            let opening = product.initial_stock.unwrap_or(0.0);
            match closing_stock(opening, actuals.get(index), product.backorder_cost.is_some()) {
                Ok(stock) => product.initial_stock = Some(stock),
                Err(kind) => {
                    faults.push(Fault::of_kind(Owner::Product(index), &product.name, Field::InitialStock, kind))
                }
            }
            product.series_mut().for_each(shift_series);
            for lists in [&mut product.demand.values, &mut product.demand.weights] {
                if let Some(Lists::Each(lists)) = lists {
                    shift(lists);
                }
            }
        }
        for machine in &mut next.machines {
            machine.series_mut().for_each(shift_series);
        }
        let mut labels = self.periods.labels();
        labels.push(Periods::label_after(&labels));
        labels.remove(0);
        next.periods = Periods::Labels(labels);
        if faults.is_empty() { Ok(next) } else { Err(Faults(faults)) }
    }
}

fn closing_stock(opening: f64, actual: Option<&Actual>, customers_wait: bool) -> Result<f64, FaultKind> {
    let Some(&Actual { made, sold }) = actual else {
        return Err(FaultKind::MissingActual);
    };
    if ![made, sold].iter().all(|units| units.is_finite() && *units >= 0.0) {
        return Err(FaultKind::InvalidActual);
    }
    let available = round_to_digits(opening + made, AVAILABLE_DIGITS);
    if sold > available && !customers_wait {
        return Err(FaultKind::Oversold { sold, available });
    }
    // With no more sold than there was, it makes no difference whether customers would wait.
    let closing = Inventory::at(available).meet(0.0, sold, Unmet::Backordered).closing;
    Ok(round_to_digits(closing.position(), STOCK_DIGITS))
}

fn shift<T: Clone>(values: &mut Vec<T>) {
    if let Some(last) = values.last().cloned() {
        values.push(last);
        values.remove(0);
    }
}

fn shift_series(series: &mut Series) {
    if let Series::Each(values) = series {
        shift(values);
    }
}
