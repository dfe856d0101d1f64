//! From normal scores to demand, four at a time.

use super::distribution::{Demand, Shape};
use super::gamma::{ByShape, GammaTable};
use super::quantile::{LARGE_POISSON_MEAN, poisson_steps, step_at};
use crate::math::normal_quantile;
use std::rc::Rc;
use wide::f32x4;

/// No single draw lies further out, and a sum of several does one time in fifty million.
const REACH: f64 = 5.5;
/// Up to this many steps, comparing with all of them beats searching.
const FEW_STEPS: usize = 16;

/// A distribution, with whatever its quantiles need worked out once.
pub(super) enum InverseCdf<'a> {
    LogNormal {
        mean: f64,
        log_sd: f32x4,
        shift: f32x4,
    },
    Normal(&'a Demand),
    Gamma {
        scale: f64,
        table: Rc<GammaTable>,
    },
    LargePoisson(&'a Demand),
    /// Each value, with the score up to which it holds.
    Steps(Vec<(f64, f64)>),
}

impl<'a> InverseCdf<'a> {
    pub fn of(demand: &'a Demand, tables: &ByShape<GammaTable>) -> Self {
        let by_score = |steps: &[(f64, f64)]| {
            Self::Steps(steps.iter().map(|(value, up_to)| (*value, normal_quantile(up_to.min(1.0)))).collect())
        };
        match &demand.shape {
            Shape::Certain => by_score(&[(demand.mean, 1.0)]),
            Shape::LogNormal => {
                let variance = demand.log_variance();
                let [log_sd, shift] = [variance.sqrt(), variance / 2.0].map(|value| f32x4::splat(value as f32));
                Self::LogNormal { mean: demand.mean, log_sd, shift }
            }
            Shape::Normal => Self::Normal(demand),
            Shape::Gamma => {
                let shape = demand.gamma_shape();
                Self::Gamma {
                    scale: demand.mean / shape,
                    table: tables.get(shape, |shape| GammaTable::new(shape, -REACH, REACH)),
                }
            }
            Shape::Poisson if demand.mean > LARGE_POISSON_MEAN => Self::LargePoisson(demand),
            Shape::Poisson => by_score(&poisson_steps(demand.mean)),
            Shape::Discrete(steps) => by_score(steps),
        }
    }

    /// Writes `multiple` times the demand at each score.
    #[inline(never)]
    pub fn apply(&self, scores: &[f32x4], multiple: f64, out: &mut [[f64; 4]]) {
        let lanes = |score: f32x4| score.to_array().map(f64::from);
        match self {
            Self::LogNormal { mean, log_sd, shift } => {
                fill(scores, multiple * mean, out, |score| (score * *log_sd - *shift).exp().to_array().map(f64::from))
            }
            Self::Normal(demand) => {
                fill(scores, multiple, out, |score| lanes(score).map(|z| (demand.mean + demand.sd * z).max(0.0)))
            }
            Self::Gamma { scale, table } => fill(scores, multiple * scale, out, |score| {
                lanes(score).map(|z| libm::exp(table.log_quantile(z.clamp(-REACH, REACH))))
            }),
            Self::LargePoisson(demand) => {
                fill(scores, multiple, out, |score| lanes(score).map(|z| demand.large_poisson_quantile(z).max(0.0)))
            }
            Self::Steps(steps) if steps.len() <= FEW_STEPS => fill(scores, multiple, out, |score| {
                let is_past = |step: &(f64, f64)| score.simd_gt(f32x4::splat(step.1 as f32)) & f32x4::ONE;
                let passed = steps[..steps.len() - 1].iter().fold(f32x4::ZERO, |sum, step| sum + is_past(step));
                passed.fast_trunc_int().to_array().map(|passed| steps[passed as usize].0)
            }),
            Self::Steps(steps) => {
                fill(scores, multiple, out, |score| score.to_array().map(|own| step_at(steps, own.into())))
            }
        }
    }
}

#[inline(always)]
fn fill(scores: &[f32x4], factor: f64, out: &mut [[f64; 4]], quantiles: impl Fn(f32x4) -> [f64; 4]) {
    for (out, &score) in out.iter_mut().zip(scores) {
        *out = quantiles(score).map(|value| value * factor);
    }
}
