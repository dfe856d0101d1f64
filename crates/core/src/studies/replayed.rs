//! What a replay finds.

use crate::math::Estimate;
use crate::model::Method;
use serde::{Deserialize, Serialize};

/// How often a band held what really came.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Coverage {
    /// In so many cases,
    pub held: usize,
    /// out of so many.
    pub trials: usize,
}

impl Coverage {
    pub(super) fn add(&mut self, has_held: bool) {
        *self = Self { held: self.held + usize::from(has_held), trials: self.trials + 1 };
    }
}

/// One method's part of a replay.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MethodReplay {
    /// Whose it is.
    pub method: Method,
    /// Stock that is left counts for nothing.
    pub profit_by_period: Vec<f64>,
    /// By period, then product.
    pub made: Vec<Vec<f64>>,
    /// The share of demand met in the period that it arose.
    pub fill_rate: f64,
    /// Units at the end of a period, over all products.
    pub average_stock: f64,
    /// After the last period.
    pub stock_left: f64,
    /// Of the 5% to 95% band of a held plan's profit.
    pub profit_band: Coverage,
    /// Of the 10% to 90% band of each product's next period. It is the same for every method.
    pub demand_band: Coverage,
}

impl MethodReplay {
    pub(super) fn new(method: Method) -> Self {
        let (profit_band, demand_band) = Default::default();
        let (profit_by_period, made) = Default::default();
        Self {
            method,
            profit_by_period,
            made,
            fill_rate: 1.0,
            average_stock: 0.0,
            stock_left: 0.0,
            profit_band,
            demand_band,
        }
    }

    /// Over all periods. The interval is for other such stretches, and is rough: it takes periods as independent.
    pub fn profit(&self) -> Estimate {
        total(&self.profit_by_period)
    }

    /// As [`profit`](Self::profit), for the difference period by period.
    pub fn gain_over(&self, other: &Self) -> Estimate {
        total(&Vec::from_iter(
            self.profit_by_period.iter().zip(&other.profit_by_period).map(|(own, other)| own - other),
        ))
    }
}

fn total(by_period: &[f64]) -> Estimate {
    Estimate::of_replicates(by_period).scaled(by_period.len() as f64)
}

/// What each method would have earned over the last periods of a history.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Replayed {
    /// The labels of those periods.
    pub periods: Vec<String>,
    /// The names of the products that have a history. The others are left out.
    pub products: Vec<String>,
    /// How many have none.
    pub products_left_out: usize,
    /// Whether profit includes the change in stock and open orders at cost, as it does for a plant with stages.
    pub counts_stock_at_cost: bool,
    /// Demands in those periods that are not known, and so counted as 0.
    pub unknown_demands: usize,
    /// How long a plan was held, to try its band.
    pub periods_held: usize,
    /// In the order asked for. A run that was stopped may lack some.
    pub results: Vec<MethodReplay>,
}

impl Replayed {
    /// `None` if the method was not run.
    pub fn result(&self, method: Method) -> Option<&MethodReplay> {
        self.results.iter().find(|result| result.method == method)
    }
}
