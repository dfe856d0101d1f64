//! Means with their intervals, and the normal distribution.

use serde::{Deserialize, Serialize};
use statrs::distribution::{ContinuousCDF, StudentsT};
use statrs::function::erf::erfc_inv;
use std::f64::consts::SQRT_2;
use wide::f32x4;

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
        Self { mean: moments.mean, half_width: student_t95(values.len().max(2) - 1) * moments.standard_error() }
    }
}

/// Count, mean and squared deviations.
#[derive(Clone, Copy, Debug, Default)]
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

    pub fn variance(&self) -> f64 {
        self.squares / (self.count - 1.0).max(1.0)
    }

    pub fn standard_error(&self) -> f64 {
        (self.variance() / self.count).sqrt()
    }
}

pub(crate) fn normal_quantile(probability: f64) -> f64 {
    -SQRT_2 * erfc_inv(2.0 * probability)
}

/// For probabilities strictly between 0 and 1, to single precision: Giles's (2010) two polynomials for erf's inverse.
#[inline(always)]
pub(crate) fn normal_quantiles(probability: f32x4) -> f32x4 {
    const MIDDLE: [f32; 9] = [
        2.810_226_4e-8,
        3.432_739_4e-7,
        -3.523_387_7e-6,
        -4.391_506_5e-6,
        2.185_808_7e-4,
        -1.253_725e-3,
        -4.177_681_6e-3,
        0.246_640_73,
        1.501_409_4,
    ];
    const TAILS: [f32; 9] = [
        -2.002_142_6e-4,
        1.009_505_6e-4,
        1.349_343_2e-3,
        -3.673_428_4e-3,
        5.739_507_7e-3,
        -7.622_461e-3,
        9.438_870_5e-3,
        1.001_674,
        2.832_976_8,
    ];
    let splat = f32x4::splat;
    let horner =
        |terms: &[f32; 9], x: f32x4| terms[1..].iter().fold(splat(terms[0]), |sum, term| sum * x + splat(*term));
    let w = -(splat(4.0) * probability * (f32x4::ONE - probability)).ln();
    let (mut factor, is_in_tail) = (horner(&MIDDLE, w - splat(2.5)), w.simd_ge(splat(5.0)));
    if is_in_tail.any() {
        factor = is_in_tail.select(horner(&TAILS, w.sqrt() - splat(3.0)), factor);
    }
    factor * (probability - f32x4::HALF) * splat(2.0 * SQRT_2 as f32)
}

/// The quantile of a two-sided 95% interval. `freedom` is at least 1.
pub(crate) fn student_t95(freedom: usize) -> f64 {
    StudentsT::new(0.0, 1.0, freedom as f64).expect("there is a degree of freedom").inverse_cdf(0.975)
}

pub(crate) fn normal_cdf(z: f64) -> f64 {
    0.5 * libm::erfc(-z / SQRT_2)
}

pub(crate) fn normal_density(z: f64) -> f64 {
    libm::exp(-0.5 * z * z) / std::f64::consts::TAU.sqrt()
}

/// `None` if there are no values.
pub(crate) fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut sorted = Vec::from_iter(values);
    sorted.sort_unstable_by(f64::total_cmp);
    Some((sorted.get(sorted.len() / 2)? + sorted[(sorted.len() - 1) / 2]) / 2.0)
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

#[test]
fn quantiles_in_lanes_agree_with_those_in_double_precision() {
    let tails = (1..=24).map(|bits| 0.5_f32.powi(bits)).flat_map(|tail| [tail, 1.0 - tail]);
    for probability in (1..1000).map(|k| k as f32 / 1000.0).chain(tails) {
        let quick = normal_quantiles(f32x4::splat(probability)).to_array()[0];
        assert!((f64::from(quick) - normal_quantile(probability.into())).abs() < 3e-6, "{probability}");
    }
}
