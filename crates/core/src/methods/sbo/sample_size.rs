//! How many paths a sample has, and when it grows: the paper's (3.14).

use crate::math::{Matrix, Moments, Z95};
use crate::model::Plant;
use crate::optimise::SampleAverageProblem;

/// A sample is kept under this many values (256 MB).
const MOST_VALUES: usize = 1 << 26;
/// Unlike in the paper, precision is never asked of a profit near zero: profit counts as at least this many times the
/// least that gaps are measured against, which makes 30% of the margin at stake.
const LEAST_PROFIT_IN_SCALES: f64 = 3.0;

pub(super) fn most_paths(plant: &Plant) -> usize {
    plant.options.max_sample.min(1 << (MOST_VALUES / plant.cells()).ilog2())
}

/// The half-width of the 95% interval of a plan's profit on the sample, as a share of that profit.
pub(super) fn precision(saa: &SampleAverageProblem, decisions: &Matrix) -> f64 {
    let profits = Moments::of(saa.path_profits(decisions).into_iter());
    let scale = saa.problem.scale(profits.mean).max(LEAST_PROFIT_IN_SCALES * saa.problem.scale(0.0));
    Z95 * profits.standard_error() / scale
}

/// Half-widths fall with the square root of the paths. `None` if there are enough, or can be no more.
pub(super) fn grown(plant: &Plant, paths: usize, precision: f64) -> Option<usize> {
    let (excess, most) = (precision / plant.options.precision, most_paths(plant));
    let wanted = (paths as f64 * excess * excess).min(most as f64).ceil() as usize;
    (excess > 1.0 && paths < most).then(|| wanted.next_power_of_two())
}
