//! From uniform numbers to demand, four at a time.

use super::distribution::{Demand, Shape};
use super::quantile::{GammaTable, LARGE_POISSON_MEAN, poisson_steps, step_at};
use crate::math::normal_quantiles;
use std::borrow::Cow;
use wide::f32x4;

/// No uniform number in single precision has a normal quantile further out.
const REACH: f64 = 5.5;
/// Up to this many steps, comparing with all of them beats searching.
const FEW_STEPS: usize = 16;

/// A distribution, with whatever its quantiles need worked out once.
pub(super) enum InverseCdf<'a> {
    LogNormal { mean: f64, log_sd: f32x4, shift: f32x4 },
    Normal(&'a Demand),
    Gamma { scale: f64, table: GammaTable },
    LargePoisson(&'a Demand),
    Steps(Cow<'a, [(f64, f64)]>),
}

impl<'a> InverseCdf<'a> {
    pub fn of(demand: &'a Demand) -> Self {
        match &demand.shape {
            Shape::Certain => Self::Steps(vec![(demand.mean, 1.0)].into()),
            Shape::LogNormal => {
                let variance = demand.log_variance();
                let [log_sd, shift] = [variance.sqrt(), variance / 2.0].map(|value| f32x4::splat(value as f32));
                Self::LogNormal { mean: demand.mean, log_sd, shift }
            }
            Shape::Normal => Self::Normal(demand),
            Shape::Gamma => {
                let shape = demand.gamma_shape();
                Self::Gamma { scale: demand.mean / shape, table: GammaTable::new(shape, -REACH, REACH) }
            }
            Shape::Poisson if demand.mean > LARGE_POISSON_MEAN => Self::LargePoisson(demand),
            Shape::Poisson => Self::Steps(poisson_steps(demand.mean).into()),
            Shape::Discrete(steps) => Self::Steps(steps.into()),
        }
    }

    /// Writes `multiple` times the quantile of each uniform number.
    #[inline(never)]
    pub fn apply(&self, uniforms: &[f32x4], multiple: f64, out: &mut [[f64; 4]]) {
        let normal = |uniform| normal_quantiles(uniform).to_array().map(f64::from);
        match self {
            Self::LogNormal { mean, log_sd, shift } => fill(uniforms, multiple * mean, out, |uniform| {
                (normal_quantiles(uniform) * *log_sd - *shift).exp().to_array().map(f64::from)
            }),
            Self::Normal(demand) => {
                fill(uniforms, multiple, out, |uniform| normal(uniform).map(|z| (demand.mean + demand.sd * z).max(0.0)))
            }
            Self::Gamma { scale, table } => fill(uniforms, multiple * scale, out, |uniform| {
                normal(uniform).map(|z| libm::exp(table.log_quantile(z)))
            }),
            Self::LargePoisson(demand) => {
                fill(uniforms, multiple, out, |uniform| normal(uniform).map(|z| demand.large_poisson_quantile(z)))
            }
            Self::Steps(steps) if steps.len() <= FEW_STEPS => fill(uniforms, multiple, out, |uniform| {
                let is_past = |step: &(f64, f64)| uniform.simd_gt(f32x4::splat(step.1 as f32)) & f32x4::ONE;
                let passed = steps[..steps.len() - 1].iter().fold(f32x4::ZERO, |sum, step| sum + is_past(step));
                passed.fast_trunc_int().to_array().map(|passed| steps[passed as usize].0)
            }),
            Self::Steps(steps) => {
                fill(uniforms, multiple, out, |uniform| uniform.to_array().map(|own| step_at(steps, own.into())))
            }
        }
    }
}

#[inline(always)]
fn fill(uniforms: &[f32x4], factor: f64, out: &mut [[f64; 4]], quantiles: impl Fn(f32x4) -> [f64; 4]) {
    for (out, &uniform) in out.iter_mut().zip(uniforms) {
        *out = quantiles(uniform).map(|value| value * factor);
    }
}
