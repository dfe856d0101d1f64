//! Linear upper bounds on a product's profit.

use super::economics::Economics;
use crate::demand::Sample;
use crate::math::dot;
use crate::model::Unmet;

/// A linear function of production that lies on or above the sample's mean profit, where that is concave.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cut {
    /// The gradient, by period.
    pub slope: Vec<f64>,
    /// The constant term, split by period so that the slope can be lowered period by period.
    pub offset: Vec<f64>,
}

impl Cut {
    pub fn flat(periods: usize) -> Self {
        Self { slope: vec![0.0; periods], offset: vec![0.0; periods] }
    }

    /// The cut that is exact when demand never outruns stock. No cut has a lower slope.
    pub fn never_short(sample: &Sample, economics: &Economics) -> Self {
        let mut cut = Self::flat(economics.periods());
        let mut worth = 0.0;
        for t in (0..economics.periods()).rev() {
            worth -= economics.surplus_cost(t);
            cut.slope[t] = worth;
            cut.offset[t] = sample.mean[t] * (economics.margin[t] - worth);
        }
        cut.offset[0] += worth * economics.opening + economics.margin[0] * economics.opening_inventory().backlog;
        if economics.unmet() == Unmet::Lost {
            for (offset, mean) in cut.offset.iter_mut().zip(&sample.mean) {
                *offset += economics.service_bonus * mean;
            }
        }
        cut
    }

    pub fn constant(&self) -> f64 {
        self.offset.iter().sum()
    }

    pub fn at(&self, production: &[f64]) -> f64 {
        self.constant() + dot(&self.slope, production)
    }
}
