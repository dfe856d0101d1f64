//! Independent batches of paths. Paths within one balance each other, so only the batches' totals give an interval.

use crate::math::{Estimate, student_t95};
use crate::model::Plant;
use serde::{Deserialize, Serialize};

/// With fewer, the interval's own width would be too uncertain; with more, each would be less even.
const FEWEST_BATCHES: usize = 32;
/// Keeps a batch's points in the cache.
const MOST_PATHS_IN_A_BATCH: usize = 4096;
/// By default at most this many demands are drawn, since many products average out by themselves,
const DEFAULT_DRAWS: usize = 1 << 20;
/// within these numbers of paths.
const DEFAULT_PATHS: (usize, usize) = (2048, 65_536);
/// A smaller spread, as a share of the mean, is only the rounding of sums.
const LEAST_SPREAD: f64 = 1e-13;

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Batches {
    /// Each is even, and the first is the largest.
    pub paths: Vec<f64>,
    t_quantile: f64,
}

impl Batches {
    pub fn of(plant: &Plant) -> Self {
        let by_size = 1 << (DEFAULT_DRAWS / plant.cells()).clamp(DEFAULT_PATHS.0, DEFAULT_PATHS.1).ilog2();
        let pairs = plant.options.scoring_paths.unwrap_or(by_size).div_ceil(2);
        let count = (2 * pairs).div_ceil(MOST_PATHS_IN_A_BATCH).max(FEWEST_BATCHES);
        let paths = (0..count).map(|batch| (2 * (pairs - batch).div_ceil(count)) as f64).collect();
        Self { paths, t_quantile: student_t95(count - 1) }
    }

    pub fn total_paths(&self) -> usize {
        self.paths.iter().sum::<f64>() as usize
    }

    /// Per path, from each batch's total.
    pub fn mean(&self, totals: &[f64]) -> Estimate {
        self.ratio(totals, &self.paths)
    }

    /// Path by path, `totals` less `others`.
    pub fn difference(&self, totals: &[f64], others: &[f64]) -> Estimate {
        self.mean(&Vec::from_iter(totals.iter().zip(others).map(|(own, other)| own - other)))
    }

    pub fn fill_rate(&self, short: &[f64], demand: &[f64]) -> Estimate {
        let has_demand = demand.iter().any(|total| *total > 0.0);
        let missed = if has_demand { self.ratio(short, demand) } else { Estimate::default() };
        Estimate { mean: (1.0 - missed.mean).clamp(0.0, 1.0), ..missed }
    }

    /// The ratio of two sums, with its interval by the delta method.
    fn ratio(&self, above: &[f64], below: &[f64]) -> Estimate {
        let (count, total) = (self.paths.len() as f64, below.iter().sum::<f64>());
        let mean = above.iter().sum::<f64>() / total;
        let squares: f64 = above.iter().zip(below).map(|(above, below)| (above - mean * below).powi(2)).sum();
        let error = (squares * count / (count - 1.0)).sqrt() / total;
        Estimate { mean, half_width: if error > LEAST_SPREAD * mean.abs() { self.t_quantile * error } else { 0.0 } }
    }
}
