//! Mathematics that knows nothing of plants.

mod arithmetic;
mod convolution;
mod lanes;
pub(crate) mod lp;
mod matrix;
mod random;
mod statistics;

pub(crate) use arithmetic::{add_to, dot, positive_part, round_to_digits, without_noise};
pub(crate) use convolution::Convolver;
pub(crate) use lanes::{Amount, TILE_PATHS, Tile, lane_sum};
pub(crate) use matrix::Matrix;
pub(crate) use random::{Generator, Purpose, generator};
pub use statistics::Estimate;
pub(crate) use statistics::{
    Moments, Z95, median, normal_cdf, normal_density, normal_quantile, normal_quantiles, percentile, student_t95,
};
