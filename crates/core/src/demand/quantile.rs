//! Quantiles of demand at many probabilities at once.

use super::distribution::{Demand, Shape};
use super::gamma::{ByShape, gamma_log_quantiles};
use crate::math::normal_quantile;
use statrs::function::gamma::ln_gamma;

/// Probabilities are kept this far from 0 and 1, where quantiles are infinite.
const LEAST_TAIL: f64 = 1e-12;
/// Above this mean, Cornish and Fisher's expansion is right to the unit, and summing Poisson chances would take long.
pub(super) const LARGE_POISSON_MEAN: f64 = 1e4;
/// Summing starts this many standard deviations below the mean, and ends at a chance this small: both leave out less than
/// double precision can hold.
const POISSON_REACH: f64 = 9.0;
const LEAST_POISSON_CHANCE: f64 = 1e-16;

/// Ascending probabilities, with their normal quantiles.
pub(crate) struct Levels {
    probability: Vec<f64>,
    normal: Vec<f64>,
    gamma: ByShape<Vec<f64>>,
}

impl Levels {
    pub fn new(ascending: impl Iterator<Item = f64>) -> Self {
        let probability: Vec<f64> = ascending.map(|p| p.clamp(LEAST_TAIL, 1.0 - LEAST_TAIL)).collect();
        Self {
            normal: probability.iter().map(|p| normal_quantile(*p)).collect(),
            probability,
            gamma: ByShape::default(),
        }
    }
}

impl Demand {
    /// The demand that is not exceeded with each of these ascending probabilities.
    pub fn quantiles(&self, probabilities: &[f64]) -> Vec<f64> {
        self.quantiles_at(&Levels::new(probabilities.iter().copied()))
    }

    /// Values and their chances, for a picture: each possible value if they are few, or else the middles of
    /// equal steps that cover all but the highest 1%.
    pub fn histogram(&self) -> Vec<(f64, f64)> {
        const POINTS: usize = 4000;
        const STEPS: f64 = 30.0;
        if let Some(outcomes) = self.outcomes() {
            return outcomes;
        }
        let values = self.quantiles_at(&Levels::new((0..POINTS * 99 / 100).map(|k| (k as f64 + 0.5) / POINTS as f64)));
        let step = ((values[values.len() - 1] - values[0]) / STEPS).max(f64::MIN_POSITIVE);
        let step = if self.shape == Shape::Poisson { step.ceil() } else { step };
        let middle = |value: f64| {
            values[0]
                + step * (((value - values[0]) / step).floor() + if self.shape == Shape::Poisson { 0.0 } else { 0.5 })
        };
        values
            .chunk_by(|a, b| middle(*a) == middle(*b))
            .map(|alike| (middle(alike[0]), alike.len() as f64 / POINTS as f64))
            .collect()
    }

    pub(crate) fn quantiles_at(&self, levels: &Levels) -> Vec<f64> {
        let by_normal = |quantile: &dyn Fn(f64) -> f64| levels.normal.iter().map(|z| quantile(*z)).collect();
        match &self.shape {
            Shape::Certain => vec![self.mean; levels.normal.len()],
            Shape::LogNormal => {
                let variance = self.log_variance();
                by_normal(&|z| self.mean * libm::exp(variance.sqrt() * z - variance / 2.0))
            }
            Shape::Normal => by_normal(&|z| (self.mean + self.sd * z).max(0.0)),
            Shape::Gamma => {
                let shape = self.gamma_shape();
                let table = |shape| gamma_log_quantiles(shape, &levels.normal).into_iter().map(libm::exp).collect();
                levels.gamma.get(shape, table).iter().map(|quantile| quantile * self.mean / shape).collect()
            }
            Shape::Poisson if self.mean > LARGE_POISSON_MEAN => by_normal(&|z| self.large_poisson_quantile(z)),
            Shape::Poisson => {
                let steps = poisson_steps(self.mean);
                levels.probability.iter().map(|p| step_at(&steps, *p)).collect()
            }
            Shape::Discrete(steps) => levels.probability.iter().map(|p| step_at(steps, *p)).collect(),
        }
    }

    pub(super) fn large_poisson_quantile(&self, z: f64) -> f64 {
        (self.mean + self.sd * z + (z * z - 1.0) / 6.0).round()
    }
}

pub(super) fn step_at(steps: &[(f64, f64)], probability: f64) -> f64 {
    steps[steps.partition_point(|(_, up_to)| *up_to < probability).min(steps.len() - 1)].0
}

/// Ascending counts, each with the chance of demand up to it.
pub(super) fn poisson_steps(mean: f64) -> Vec<(f64, f64)> {
    let mut count = (mean - POISSON_REACH * mean.sqrt()).floor().max(0.0);
    let mut chance = libm::exp(count * libm::log(mean) - mean - ln_gamma(count + 1.0));
    let (mut up_to, mut steps) = (chance, vec![(count, chance)]);
    while count < mean || chance > LEAST_POISSON_CHANCE {
        count += 1.0;
        chance *= mean / count;
        up_to += chance;
        steps.push((count, up_to));
    }
    steps
}
