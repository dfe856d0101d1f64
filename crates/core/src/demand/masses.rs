//! Demand as chances on evenly spaced points, for expectations without a sample.

use super::process::DemandProcess;
use super::quantile::Levels;
use crate::math::{normal_cdf, normal_density};

/// Quantiles are taken at normal scores, since even steps in probability would be coarse in the tail, where stock is
/// decided. They reach this many standard deviations,
const REACH: f64 = 4.5;
/// in this many steps.
const NODES: usize = 360;

/// The chance of demand at each point from `first` on.
pub(crate) struct Masses {
    pub first: usize,
    pub chances: Vec<f32>,
    /// The same, last first, as a convolution takes them.
    pub reversed: Vec<f32>,
}

pub(crate) struct Discretiser {
    levels: Levels,
    weights: Vec<f64>,
}

impl Discretiser {
    pub fn new() -> Self {
        let scores = (0..NODES).map(|node| REACH * ((2 * node + 1) as f64 / NODES as f64 - 1.0));
        let total: f64 = scores.clone().map(normal_density).sum();
        Self {
            levels: Levels::new(scores.clone().map(normal_cdf)),
            weights: scores.map(|z| normal_density(z) / total).collect(),
        }
    }

    /// By period. Each value is shared between its two neighbouring points, which keeps the mean. Demand more than
    /// `most_points` above the least is put there.
    pub fn masses(&self, process: DemandProcess, periods: usize, spacing: f64, most_points: usize) -> Vec<Masses> {
        let mut by_period = Vec::with_capacity(periods);
        process.for_each_table(&self.levels, periods, |t, quantiles, multiple| {
            let per_point = multiple / spacing;
            let floor = process.floor(t) / spacing;
            let first = (quantiles[0] * per_point).max(floor) as usize;
            let position = |value: f64| ((value * per_point).max(floor) - first as f64).min(most_points as f64);
            let mut chances = vec![0.0; position(quantiles[NODES - 1]) as usize + 2];
            for (&value, weight) in quantiles.iter().zip(&self.weights) {
                let (below, share) = (position(value) as usize, position(value).fract());
                chances[below] += (weight * (1.0 - share)) as f32;
                chances[below + 1] += (weight * share) as f32;
            }
            by_period.push(Masses { first, reversed: chances.iter().copied().rev().collect(), chances });
        });
        by_period
    }
}
