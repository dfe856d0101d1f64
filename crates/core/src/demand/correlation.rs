//! Errors that persist, and products that move together.

use crate::math::Amount;
use serde::{Deserialize, Serialize};

/// Each demand keeps its own distribution, as the quantile of a standard normal *score*. The correlation of two scores
/// is `periods` to the power of the time between them, times `products` if they belong to different products.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a correlation object")]
#[non_exhaustive]
pub struct Correlation {
    /// How much of a surprise is still there in the next period: from 0 to below 1.
    pub periods: f64,
    /// How much of a surprise is shared by all products: from 0 to below 1.
    pub products: f64,
}

impl Correlation {
    /// See the fields.
    pub fn new(periods: f64, products: f64) -> Self {
        Self { periods, products }
    }

    pub(crate) fn is_none(self) -> bool {
        self == Self::default()
    }

    /// What is new in a period, from two independent normal draws: the product's own, and the whole plant's.
    #[inline(always)]
    pub(super) fn shock<A: Amount>(self, own: A, shared: A) -> A {
        own * A::splat((1.0 - self.products).sqrt()) + shared * A::splat(self.products.sqrt())
    }

    /// The score after `last`, as an autoregression of order 1. The first period's is its shock.
    #[inline(always)]
    pub(super) fn after<A: Amount>(self, last: A, shock: A) -> A {
        last * A::splat(self.periods) + shock * A::splat((1.0 - self.periods * self.periods).sqrt())
    }

    /// From shocks to scores, both by period and then path.
    pub(super) fn accumulate(self, mut scores: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
        for t in 1..scores.len() {
            scores[t] = scores[t - 1].iter().zip(&scores[t]).map(|(last, shock)| self.after(*last, *shock)).collect();
        }
        scores
    }
}
