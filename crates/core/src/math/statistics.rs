//! Means with their intervals, and the normal distribution.

use serde::{Deserialize, Serialize};
use statrs::distribution::{ContinuousCDF, StudentsT};
use statrs::function::erf::erfc_inv;
use std::f64::consts::SQRT_2;
use wide::f64x2;

/// The normal quantile of a two-sided 95% interval.
pub(crate) const Z95: f64 = 1.959_963_984_540_054;

/// An estimated mean and the half-width of its 95% interval.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    /// The best guess.
    pub mean: f64,
    /// The true value lies within this much of it, 95 times in 100.
    pub half_width: f64,
}

impl Estimate {
    /// The interval's lower end.
    pub fn low(self) -> f64 {
        self.mean - self.half_width
    }

    /// The interval's upper end.
    pub fn high(self) -> f64 {
        self.mean + self.half_width
    }

    /// Whether the interval excludes 0.
    pub fn is_clear(self) -> bool {
        self.mean.abs() > self.half_width
    }

    /// The estimate of the value times `factor`.
    pub fn scaled(self, factor: f64) -> Self {
        Self { mean: self.mean * factor, half_width: self.half_width * factor.abs() }
    }

    /// The difference between two estimates, with an interval that takes no credit for shared demand.
    pub fn minus_independent(self, other: Self) -> Self {
        Self { mean: self.mean - other.mean, half_width: self.half_width.hypot(other.half_width) }
    }

    /// From two or more independent replicates, with Student's t.
    pub fn of_replicates(values: &[f64]) -> Self {
        let moments = Moments::of(values.iter().copied());
        let freedom = values.len().max(2) as f64 - 1.0;
        let t = StudentsT::new(0.0, 1.0, freedom).expect("there is a degree of freedom").inverse_cdf(0.975);
        Self { mean: moments.mean, half_width: t * moments.standard_error() }
    }
}

/// Count, mean and squared deviations, mergeable without loss of precision.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Moments {
    pub count: f64,
    pub mean: f64,
    squares: f64,
}

impl Moments {
    pub fn of(values: impl Iterator<Item = f64> + Clone) -> Self {
        // Measuring from the first value makes the spread of equal values exactly 0.
        let Some(origin) = values.clone().next() else { return Self::default() };
        let (count, sum) = values.clone().fold((0.0, 0.0), |(count, sum), value| (count + 1.0, sum + (value - origin)));
        let mean = origin + sum / count;
        Self { count, mean, squares: values.map(|value| (value - mean) * (value - mean)).sum() }
    }

    /// As [`of`](Self::of), for values two to a vector.
    #[inline(never)]
    pub fn of_pairs(pairs: &[f64x2]) -> Self {
        let origin = f64x2::splat(pairs[0].to_array()[0]);
        let (mut sum, mut squares) = (f64x2::ZERO, f64x2::ZERO);
        for pair in pairs {
            sum += *pair - origin;
            squares += (*pair - origin) * (*pair - origin);
        }
        let (count, sum) = (2.0 * pairs.len() as f64, sum.reduce_add());
        Self {
            count,
            mean: origin.to_array()[0] + sum / count,
            squares: (squares.reduce_add() - sum * sum / count).max(0.0),
        }
    }

    pub fn merge(&mut self, other: Self) {
        let (count, shift) = (self.count + other.count, other.mean - self.mean);
        self.squares += other.squares + shift * shift * self.count * other.count / count;
        self.mean += shift * (other.count / count);
        self.count = count;
    }

    pub fn variance(&self) -> f64 {
        self.squares / (self.count - 1.0).max(1.0)
    }

    pub fn estimate(&self) -> Estimate {
        Estimate { mean: self.mean, half_width: Z95 * self.standard_error() }
    }

    pub fn standard_error(&self) -> f64 {
        (self.variance() / self.count).sqrt()
    }
}

pub(crate) fn normal_quantile(probability: f64) -> f64 {
    -SQRT_2 * erfc_inv(2.0 * probability)
}

pub(crate) fn normal_cdf(z: f64) -> f64 {
    0.5 * libm::erfc(-z / SQRT_2)
}

pub(crate) fn normal_density(z: f64) -> f64 {
    libm::exp(-0.5 * z * z) / std::f64::consts::TAU.sqrt()
}

pub(crate) fn percentile(sorted: &[f64], share: f64) -> f64 {
    sorted[((share * sorted.len() as f64) as usize).min(sorted.len() - 1)]
}

#[test]
fn replicates_get_the_interval_of_the_printed_t_table() {
    for (count, t) in [(2, 12.706), (4, 3.182), (16, 2.131), (30, 2.045)] {
        // Half of them are 0 and half are 2, so the standard error is 1 / √(count - 1).
        let values: Vec<f64> = (0..count).map(|k| f64::from(2 * (k % 2))).collect();
        assert!((Estimate::of_replicates(&values).half_width * f64::from(count - 1).sqrt() - t).abs() < 6e-4);
    }
}
