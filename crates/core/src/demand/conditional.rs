//! What demand that has been seen says of demand to come, where errors persist.

use super::distribution::{Demand, Shape};
use super::quantile::{LARGE_POISSON_MEAN, poisson_steps};
use crate::math::{normal_cdf, normal_density, normal_quantile, round_to_digits};
use statrs::function::gamma::gamma_lr;

/// Demand further out than this chance says only that the forecast was wrong.
const LEAST_TAIL: f64 = 1e-5;
/// Gauss and Hermite's five nodes and weights, for the normal distribution.
const NODES: [(f64, f64); 5] = [
    (-2.856_970_014, 0.011_257_411),
    (-1.355_626_18, 0.222_075_922),
    (0.0, 0.533_333_334),
    (1.355_626_18, 0.222_075_922),
    (2.856_970_014, 0.011_257_411),
];
/// Normal demand that is expected below 0 keeps this share of its mean, since a mean of 0 means no demand at all.
const LEAST_SHARE_OF_MEAN: f64 = 1e-3;

fn score_at(chance: f64) -> f64 {
    normal_quantile(chance.clamp(LEAST_TAIL, 1.0 - LEAST_TAIL))
}

impl Demand {
    /// Where its values are few: each, with the chance of demand up to it.
    fn steps(&self) -> Option<Vec<(f64, f64)>> {
        match &self.shape {
            Shape::Discrete(steps) => Some(steps.clone()),
            Shape::Poisson if self.mean <= LARGE_POISSON_MEAN => Some(poisson_steps(self.mean)),
            _ => None,
        }
    }

    /// The mean of the normal scores that give this value. `None` if demand is certain, and so tells nothing.
    pub(crate) fn score_of(&self, value: f64) -> Option<f64> {
        let [below, up_to] = match (&self.shape, self.steps()) {
            (Shape::Certain, _) => return None,
            (_, Some(steps)) => [false, true].map(|counts_equal| {
                let passed = steps.iter().take_while(|step| step.0 < value || (counts_equal && step.0 == value));
                passed.last().map_or(0.0, |step| step.1)
            }),
            (Shape::Normal, _) if value <= 0.0 => [0.0, normal_cdf(-self.mean / self.sd)],
            _ if value <= 0.0 => [0.0; 2],
            (Shape::LogNormal, _) => {
                let variance = self.log_variance();
                [normal_cdf((libm::log(value / self.mean) + variance / 2.0) / variance.sqrt()); 2]
            }
            (Shape::Gamma, _) => {
                [gamma_lr(self.gamma_shape(), (value * self.gamma_shape() / self.mean).max(f64::MIN_POSITIVE)); 2]
            }
            _ => [normal_cdf((value - self.mean) / self.sd); 2],
        };
        let [low, high] = [below, up_to].map(score_at);
        let chance = normal_cdf(high) - normal_cdf(low);
        Some(if chance > LEAST_TAIL { (normal_density(low) - normal_density(high)) / chance } else { high })
    }

    /// This demand, once its score is known to have this mean and standard deviation.
    pub(crate) fn given(&self, mean_score: f64, score_sd: f64) -> Self {
        match (&self.shape, self.steps()) {
            (Shape::Certain, _) => self.clone(),
            (_, Some(steps)) => {
                let up_to = |step: &(f64, f64)| normal_cdf((normal_quantile(step.1.min(1.0)) - mean_score) / score_sd);
                let chances =
                    steps.iter().map(up_to).scan(0.0, |below, up_to| Some(up_to - std::mem::replace(below, up_to)));
                Self::discrete(&Vec::from_iter(steps.iter().map(|step| step.0)), &Vec::from_iter(chances))
            }
            (Shape::LogNormal, _) => {
                let (variance, left) = (self.log_variance(), self.log_variance() * score_sd * score_sd);
                let mean = self.mean * libm::exp(variance.sqrt() * mean_score + (left - variance) / 2.0);
                Self::log_normal(mean, mean * libm::expm1(left).sqrt())
            }
            (Shape::Gamma, _) => {
                // It is no longer gamma, but one with the same moments is near.
                let values = self.quantiles(&NODES.map(|(node, _)| normal_cdf(mean_score + score_sd * node)));
                let moment =
                    |power| values.iter().zip(NODES).map(|(value, node)| node.1 * value.powi(power)).sum::<f64>();
                let mean = moment(1).max(LEAST_SHARE_OF_MEAN * self.mean);
                Self::gamma(mean, mean * round_to_digits((moment(2) / (mean * mean) - 1.0).max(0.0).sqrt(), 3))
            }
            _ => Self::normal(
                (self.mean + self.sd * mean_score).max(LEAST_SHARE_OF_MEAN * self.mean),
                self.sd * score_sd,
            ),
        }
    }
}
