//! The rules of one period for one product, in plain double precision.

use crate::plant::Product;

/// What a period did.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub delivered: f64,
    /// This period's demand that was not met in this period.
    pub short: f64,
    pub stock: f64,
    pub backlog: f64,
    /// Margin less holding and waiting costs.
    pub profit: f64,
}

impl Entry {
    /// Stock, or backlog as a negative number.
    pub fn position(&self) -> f64 {
        self.stock - self.backlog
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Rules {
    margin: f64,
    holding: f64,
    waiting: f64,
    /// 1 if unmet demand waits, 0 if it is lost: a factor, so that loops over paths have no branch.
    waits: f64,
}

impl Rules {
    pub fn of(product: &Product, t: usize) -> Self {
        let end_value = if t + 1 == product.margin.len() { product.end_value } else { 0.0 };
        let (waiting, waits) = product.backorder.as_ref().map_or((0.0, 0.0), |cost| (cost[t], 1.0));
        Self { margin: product.margin[t], holding: product.holding[t] - end_value, waiting, waits }
    }

    /// Production arrives, waiting orders are served first, then this period's demand.
    #[inline(always)]
    pub fn run(&self, position: f64, made: f64, demand: f64) -> Entry {
        // Comparisons, not `f64::min`, whose care for NaN is slow in wasm.
        let least = |a: f64, b: f64| if a < b { a } else { b };
        let waiting_before = -least(position, 0.0);
        let (available, wanted) = (position + waiting_before + made, demand + waiting_before);
        let delivered = least(available, wanted);
        let (stock, unmet) = (available - delivered, wanted - delivered);
        let backlog = unmet * self.waits;
        let profit = self.margin * delivered - self.holding * stock - self.waiting * backlog;
        Entry { delivered, short: least(unmet, demand), stock, backlog, profit }
    }
}

/// Every period of one path.
pub(crate) fn run_path(product: &Product, production: &[f64], demand: &[f64]) -> Vec<Entry> {
    let mut position = product.initial_stock;
    (0..production.len())
        .map(|t| {
            let entry = Rules::of(product, t).run(position, production[t], demand[t]);
            position = entry.position();
            entry
        })
        .collect()
}
