//! One product's demand in one period.

use super::three_points::ThreePoints;
use crate::math::{dot, normal_cdf, normal_density};
use serde::{Deserialize, Serialize};

/// A smaller spread, as a share of the mean, is below what the samplers can resolve.
const LEAST_CV: f64 = 1e-9;
/// Two cvs this close differ only by the rounding of their means and spreads.
const SAME_CV: f64 = 1e-12;

/// The distribution of one product's demand in one period.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Demand {
    pub(super) mean: f64,
    pub(super) sd: f64,
    pub(super) shape: Shape,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Shape {
    Certain,
    LogNormal,
    Gamma,
    Normal,
    Poisson,
    /// Ascending values, each with the chance of demand up to it.
    Discrete(Vec<(f64, f64)>),
}

impl Demand {
    pub(crate) fn certain(value: f64) -> Self {
        Self { mean: value, sd: 0.0, shape: Shape::Certain }
    }

    fn spread_as(shape: Shape, mean: f64, sd: f64) -> Self {
        if mean == 0.0 || sd <= LEAST_CV * mean { Self::certain(mean) } else { Self { mean, sd, shape } }
    }

    pub(crate) fn log_normal(mean: f64, sd: f64) -> Self {
        Self::spread_as(Shape::LogNormal, mean, sd)
    }

    pub(crate) fn gamma(mean: f64, sd: f64) -> Self {
        Self::spread_as(Shape::Gamma, mean, sd)
    }

    pub(crate) fn normal(mean: f64, sd: f64) -> Self {
        Self::spread_as(Shape::Normal, mean, sd)
    }

    pub(crate) fn poisson(mean: f64) -> Self {
        Self::spread_as(Shape::Poisson, mean, mean.sqrt())
    }

    pub(crate) fn discrete(values: &[f64], weights: &[f64]) -> Self {
        let total: f64 = weights.iter().sum();
        let mut atoms: Vec<(f64, f64)> =
            values.iter().copied().zip(weights.iter().copied()).filter(|atom| atom.1 > 0.0).collect();
        atoms.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mean = atoms.iter().map(|(value, weight)| value * weight).sum::<f64>() / total;
        let variance =
            atoms.iter().map(|(value, weight)| (value - mean) * (value - mean) * weight).sum::<f64>() / total;
        let mut steps: Vec<(f64, f64)> = Vec::new();
        let mut below = 0.0;
        for (value, weight) in atoms {
            below += weight;
            steps.pop_if(|last| last.0 == value);
            steps.push((value, below / total));
        }
        Self::spread_as(Shape::Discrete(steps), mean, variance.sqrt())
    }

    /// The forecast: the stated mean.
    pub fn mean(&self) -> f64 {
        self.mean
    }

    /// The standard deviation, in units; 0 for certain demand.
    pub fn sd(&self) -> f64 {
        self.sd
    }

    /// The mean of what is drawn. It exceeds the forecast for normal demand, whose negative draws count as 0.
    pub(crate) fn expected(&self) -> f64 {
        match self.shape {
            Shape::Normal => {
                let z = self.mean / self.sd;
                self.mean * normal_cdf(z) + self.sd * normal_density(z)
            }
            _ => self.mean,
        }
    }

    /// Every possible value with its chance, where they are finitely many.
    pub fn outcomes(&self) -> Option<Vec<(f64, f64)>> {
        match &self.shape {
            Shape::Certain => Some(vec![(self.mean, 1.0)]),
            Shape::Discrete(steps) => Some(
                steps
                    .iter()
                    .scan(0.0, |below, &(value, up_to)| Some((value, up_to - std::mem::replace(below, up_to))))
                    .collect(),
            ),
            _ => None,
        }
    }

    pub(crate) fn is_continuous(&self) -> bool {
        matches!(self.shape, Shape::LogNormal | Shape::Gamma | Shape::Normal)
    }

    /// Whether it is always a whole number.
    pub(crate) fn is_whole(&self) -> bool {
        self.shape == Shape::Poisson || self.outcomes().is_some_and(|all| all.iter().all(|own| own.0.fract() == 0.0))
    }

    /// About the chance of its likeliest value, if that is not a continuous distribution's zero.
    pub(crate) fn largest_atom(&self) -> f64 {
        match self.outcomes() {
            Some(outcomes) => outcomes.iter().map(|outcome| outcome.1).fold(0.0, f64::max),
            None if self.shape == Shape::Poisson => normal_density(0.0) / self.sd,
            None => 0.0,
        }
    }

    /// Whether DIS SBO replaces this demand with three points.
    pub(crate) fn is_approximated(&self) -> bool {
        self.is_continuous() || self.shape == Shape::Poisson
    }

    pub(crate) fn as_three_points(&self) -> Self {
        if self.is_approximated() {
            Self::discrete(&ThreePoints::new(self.mean, self.sd).points, &[1.0; 3])
        } else {
            self.clone()
        }
    }

    /// Demand with its level multiplied by `level`, and its spread by `spread` on top of that.
    pub(crate) fn stretched(&self, level: f64, spread: f64) -> Self {
        let (mean, sd) = (self.mean * level, self.sd * level * spread);
        match (&self.shape, self.outcomes()) {
            (_, Some(outcomes)) => {
                let stretch = |(value, chance): (f64, f64)| ((mean + (value * level - mean) * spread).max(0.0), chance);
                let (mut values, chances): (Vec<f64>, Vec<f64>) = outcomes.into_iter().map(stretch).unzip();
                // Stopping at zero raised the mean; only the spread was meant to change.
                let raised = dot(&values, &chances);
                for value in values.iter_mut().filter(|_| raised > 0.0) {
                    *value *= mean / raised;
                }
                Self::discrete(&values, &chances)
            }
            (Shape::Poisson, _) if spread == 1.0 => Self::poisson(mean),
            (Shape::Poisson, _) => Self::gamma(mean, sd),
            (shape, _) => Self::spread_as(shape.clone(), mean, sd),
        }
    }

    /// The factor by which this demand's quantiles exceed `other`'s, if they are proportional.
    pub(crate) fn multiple_of(&self, other: &Self) -> Option<f64> {
        let close = |a: f64, b: f64| (a - b).abs() <= SAME_CV * a.abs();
        if self == other {
            return Some(1.0);
        }
        (self.is_continuous() && self.shape == other.shape && close(self.sd * other.mean, other.sd * self.mean))
            .then(|| self.mean / other.mean)
    }

    pub(super) fn log_variance(&self) -> f64 {
        libm::log1p((self.sd / self.mean) * (self.sd / self.mean))
    }

    pub(super) fn gamma_shape(&self) -> f64 {
        (self.mean / self.sd) * (self.mean / self.sd)
    }
}
