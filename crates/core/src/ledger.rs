//! The rules of one period for one product, in plain double precision.

use crate::model::Product;
use std::ops::{Add, Mul, Sub};
use wide::f64x2;

/// A quantity on one path, or on several at once.
pub(crate) trait Amount:
    Copy + From<f64> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    fn least(self, other: Self) -> Self;
}

impl Amount for f64 {
    fn least(self, other: Self) -> Self {
        self.min(other)
    }
}

impl Amount for f64x2 {
    #[inline(always)]
    fn least(self, other: Self) -> Self {
        self.fast_min(other)
    }
}

/// What a period did.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry<A = f64> {
    pub delivered: A,
    /// This period's demand that was not met in this period.
    pub short: A,
    pub stock: A,
    pub backlog: A,
    /// Stock, or backlog as a negative number.
    pub position: A,
    /// Margin less holding and waiting costs.
    pub profit: A,
}

#[derive(Clone, Copy)]
pub(crate) struct Rules<A = f64> {
    margin: A,
    holding: A,
    waiting: A,
    /// 1 if unmet demand waits, 0 if it is lost: a factor, so that loops over paths have no branch.
    waits: A,
}

impl<A: Amount> Rules<A> {
    pub fn of(product: &Product, t: usize) -> Self {
        let end_value = if t + 1 == product.margin.len() { product.end_value } else { 0.0 };
        let (waiting, waits) = product.backorder.as_ref().map_or((0.0, 0.0), |cost| (cost[t], 1.0));
        let holding = product.holding[t] - end_value;
        Self { margin: product.margin[t].into(), holding: holding.into(), waiting: waiting.into(), waits: waits.into() }
    }

    /// Production arrives, waiting orders are served first, then this period's demand.
    #[inline(always)]
    pub fn run(&self, position: A, made: A, demand: A) -> Entry<A> {
        let owed = position.least(0.0.into());
        let (available, wanted) = (position - owed + made, demand - owed);
        let delivered = available.least(wanted);
        let (stock, unmet) = (available - delivered, wanted - delivered);
        let backlog = unmet * self.waits;
        let profit = self.margin * delivered - self.holding * stock - self.waiting * backlog;
        Entry { delivered, short: unmet.least(demand), stock, backlog, position: stock - backlog, profit }
    }
}

/// Every period of one path.
pub(crate) fn run_path(product: &Product, production: &[f64], demand: &[f64]) -> Vec<Entry> {
    let mut position = product.initial_stock;
    (0..production.len())
        .map(|t| {
            let entry = Rules::of(product, t).run(position, production[t], demand[t]);
            position = entry.position;
            entry
        })
        .collect()
}
