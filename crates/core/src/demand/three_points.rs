//! The paper's three-point stand-in for a log-normal.

use crate::math::normal_density;

/// A row of the paper's Table 1: log-normal demand as three equally likely points.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ThreePoints {
    /// The mean of the logarithm of demand: the paper's μ.
    pub log_mean: f64,
    /// Its standard deviation: the paper's σ.
    pub log_sd: f64,
    /// The distance between neighbouring points, in logs: the paper's `a`.
    pub log_step: f64,
    /// Low, medium and high demand.
    pub points: [f64; 3],
}

impl ThreePoints {
    /// For demand with this mean, which must be above 0, and this standard deviation.
    pub fn new(mean: f64, sd: f64) -> Self {
        let log_variance = libm::log1p((sd / mean) * (sd / mean));
        let log_mean = libm::log(mean) - log_variance / 2.0;
        let log_step = (1.5 * log_variance).sqrt();
        let points = [-log_step, 0.0, log_step].map(|step| libm::exp(log_mean + step));
        Self { log_mean, log_sd: log_variance.sqrt(), log_step, points }
    }

    /// The density of the log-normal that the points stand for.
    pub fn density(&self, demand: f64) -> f64 {
        if demand <= 0.0 || self.log_sd == 0.0 {
            return 0.0;
        }
        normal_density((libm::log(demand) - self.log_mean) / self.log_sd) / (demand * self.log_sd)
    }
}
