//! A trend and a season in a history.

use crate::math::Moments;
use statrs::function::beta::beta_reg;

/// Single weeks are too noisy, so a year of them has this many parts.
const MOST_PARTS: usize = 13;
/// Of the F test. A plant has many products, so 5% would find patterns in the noise of several.
const SIGNIFICANCE: f64 = 0.01;
/// With fewer degrees of freedom, the test says more about its assumptions than about the history.
const LEAST_FREEDOM: f64 = 4.0;

/// Least squares: a level for each part of the season, and one slope for all.
pub(super) struct Pattern {
    cycle: usize,
    /// For each part of the season: the mean period number and the mean demand.
    centres: Vec<(f64, f64)>,
    slope: f64,
    squares: f64,
    freedom: f64,
}

impl Pattern {
    pub fn new(points: &[(usize, f64)], trend: bool, cycle: Option<usize>) -> Self {
        let cycle = cycle.unwrap_or(1);
        let mut pattern =
            Self { cycle, centres: vec![(0.0, 0.0); cycle.min(MOST_PARTS)], slope: 0.0, squares: 0.0, freedom: 0.0 };
        let parts: Vec<usize> = points.iter().map(|point| pattern.part(point.0)).collect();
        for (part, centre) in pattern.centres.iter_mut().enumerate() {
            let is_unseen = !parts.contains(&part);
            let own = points.iter().zip(&parts).filter(|(_, own)| **own == part || is_unseen).map(|(point, _)| point);
            *centre =
                (Moments::of(own.clone().map(|point| point.0 as f64)).mean, Moments::of(own.map(|point| point.1)).mean);
        }
        let offsets = || {
            points
                .iter()
                .zip(&parts)
                .map(|((k, value), part)| (*k as f64 - pattern.centres[*part].0, value - pattern.centres[*part].1))
        };
        let spread: f64 = offsets().map(|(time, _)| time * time).sum();
        let slope =
            if trend && spread > 0.0 { offsets().map(|(time, value)| time * value).sum::<f64>() / spread } else { 0.0 };
        let squares = offsets().map(|(time, value)| (value - slope * time) * (value - slope * time)).sum();
        let freedom = points.len() as f64 - pattern.centres.len() as f64 - f64::from(u8::from(trend));
        Self { slope, squares, freedom, ..pattern }
    }

    fn part(&self, period: usize) -> usize {
        period % self.cycle * self.centres.len() / self.cycle
    }

    pub fn at(&self, period: usize) -> f64 {
        let (time, level) = self.centres[self.part(period)];
        (level + self.slope * (period as f64 - time)).max(0.0)
    }

    pub fn residual_sd(&self) -> f64 {
        (self.squares / self.freedom.max(1.0)).sqrt()
    }

    /// The F test.
    pub fn improves_on(&self, simpler: &Self) -> bool {
        let (left, added) = (self.squares / simpler.squares, simpler.freedom - self.freedom);
        self.freedom >= LEAST_FREEDOM
            && added > 0.0
            && left < 1.0
            && beta_reg(self.freedom / 2.0, added / 2.0, left) < SIGNIFICANCE
    }
}
