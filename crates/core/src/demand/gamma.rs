//! Quantiles of the gamma distribution, which have no formula.

use crate::math::{normal_cdf, round_to_digits};
use statrs::function::gamma::{gamma_lr, gamma_ur, ln_gamma};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

/// Above this shape, Wilson and Hilferty's approximation is as good as Newton's method would make it.
const LARGE_GAMMA_SHAPE: f64 = 1e3;
/// Below this logarithm, so is the first term of the gamma function's series.
const NEAR_ZERO_LOG: f64 = -20.0;
/// Newton's method doubles its digits at each step, so one this short leaves no error worth having.
const NEWTON_TOLERANCE: f64 = 1e-6;
const MOST_NEWTON_STEPS: usize = 60;
/// Shapes that agree to this many digits differ only by the rounding of their means and spreads.
const SHAPE_DIGITS: i32 = 13;
/// A forecast's cvs have two digits, and so about this many values.
const MOST_SHAPES_KEPT: usize = 256;

/// Tables that are worked out once for all the products and periods that share a shape.
pub(super) struct ByShape<Table>(RefCell<BTreeMap<u64, Rc<Table>>>);

impl<Table> Default for ByShape<Table> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<Table> ByShape<Table> {
    pub fn get(&self, shape: f64, make: impl FnOnce(f64) -> Table) -> Rc<Table> {
        let (shape, mut kept) = (round_to_digits(shape, SHAPE_DIGITS), self.0.borrow_mut());
        if kept.len() >= MOST_SHAPES_KEPT && !kept.contains_key(&shape.to_bits()) {
            return Rc::new(make(shape));
        }
        kept.entry(shape.to_bits()).or_insert_with(|| Rc::new(make(shape))).clone()
    }
}

pub(super) fn gamma_log_quantiles(shape: f64, normal: &[f64]) -> Vec<f64> {
    let (Some(&first), Some(&last)) = (normal.first(), normal.last()) else { return Vec::new() };
    if normal.len() <= GammaTable::knots(first, last) {
        return normal.iter().map(|z| gamma_log_quantile(shape, *z)).collect();
    }
    let table = GammaTable::new(shape, first, last);
    normal.iter().map(|z| table.log_quantile(*z)).collect()
}

/// Inverting the gamma function is slow, so many quantiles are interpolated between exact knots.
pub(super) struct GammaTable {
    first: f64,
    exact: Vec<f64>,
}

impl GammaTable {
    const SPACING: f64 = 0.125;

    fn knots(first: f64, last: f64) -> usize {
        ((last - first) / Self::SPACING) as usize + 4
    }

    /// For normal quantiles from `first` to `last`.
    pub fn new(shape: f64, first: f64, last: f64) -> Self {
        let knot = |k: usize| gamma_log_quantile(shape, first + (k as f64 - 1.0) * Self::SPACING);
        Self { first, exact: (0..Self::knots(first, last)).map(knot).collect() }
    }

    /// By the cubic through the four nearest knots.
    pub fn log_quantile(&self, z: f64) -> f64 {
        let position = (z - self.first) / Self::SPACING;
        let (near, s) = (&self.exact[position as usize..][..4], position.fract());
        let outer = s * (s - 1.0) / 6.0 * ((s + 1.0) * near[3] - (s - 2.0) * near[0]);
        (outer + (s + 1.0) * (s - 2.0) / 2.0 * ((s - 1.0) * near[1] - s * near[2])).clamp(near[1].min(near[2]), near[2])
    }
}

/// Newton's method in logs, where both tails are concave and so it cannot cycle.
fn gamma_log_quantile(shape: f64, z: f64) -> f64 {
    let cube_root = 1.0 - 1.0 / (9.0 * shape) + z / (3.0 * shape.sqrt());
    let wilson_hilferty = libm::log(shape) + 3.0 * libm::log(cube_root.max(1e-100));
    if shape > LARGE_GAMMA_SHAPE {
        return wilson_hilferty;
    }
    let near_zero = (libm::log(normal_cdf(z)) + ln_gamma(shape + 1.0)) / shape;
    if near_zero < NEAR_ZERO_LOG {
        return near_zero;
    }
    let (target, normaliser) = (libm::log(normal_cdf(-z.abs())), ln_gamma(shape));
    let mut log = if shape < 1.0 { near_zero } else { wilson_hilferty.max(near_zero) };
    for _ in 0..MOST_NEWTON_STEPS {
        let x = libm::exp(log);
        let tail = if z < 0.0 { gamma_lr(shape, x) } else { gamma_ur(shape, x) }.max(1e-300);
        let slope = libm::exp(shape * log - x - normaliser).max(1e-300) / tail;
        let step = ((target - libm::log(tail)) / slope).clamp(-1.0, 1.0);
        log += if z < 0.0 { step } else { -step };
        if step.abs() < NEWTON_TOLERANCE {
            break;
        }
    }
    log
}
