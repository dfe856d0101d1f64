//! When customers wait, each period's cost depends only on net stock: all supply less all demand so far.
//!
//! One more unit made in period t is worth the sum, over t and later, of
//! `waiting_cost - (waiting_cost + surplus_cost) * P(net stock > 0)`.

use super::cut::Cut;
use super::economics::Economics;
use super::scratch::{Period, average, corner_width};
use crate::demand::Sample;
use crate::math::Tile;
use wide::f32x4;

#[inline(never)]
pub(super) fn tangent<const SMOOTH: bool>(
    periods: &mut [Period],
    sample: &Sample,
    economics: &Economics,
    production: &[f64],
    smoothing: f64,
    cut: &mut Cut,
) {
    let mut supply = economics.opening;
    for (t, period) in periods.iter_mut().enumerate() {
        supply += production[t];
        period.set(supply, corner_width(smoothing, sample.typical[t]), 0.0);
    }

    average(periods, sample, cut, |periods, block| {
        let mut ordered = Tile::default();
        for (period, &demand) in periods.iter_mut().zip(block) {
            ordered = ordered + demand;
            let net = Tile::of(period.supply) - ordered;
            let covered = if SMOOTH {
                (net * period.per_width + f32x4::HALF).at_least(f32x4::ZERO).at_most(f32x4::ONE)
            } else {
                net.mask_above(f32x4::ZERO) & f32x4::ONE
            };
            period.sums[0] += covered.folded();
            period.sums[1] += (covered * ordered).folded();
        }
    });

    let mut mean_ordered: f64 = sample.mean.iter().sum();
    let mut worth = 0.0;
    for t in (0..periods.len()).rev() {
        let (chance_covered, orders_covered) = (cut.slope[t], cut.offset[t]);
        let waiting = economics.waiting_cost(t);
        let swing = waiting + economics.surplus_cost(t);
        let marginal = waiting - swing * chance_covered;
        worth += marginal;
        cut.slope[t] = worth;
        cut.offset[t] = marginal * economics.opening - waiting * mean_ordered + swing * orders_covered;
        mean_ordered -= sample.mean[t];
    }
    cut.offset[0] += economics.order_book(&sample.mean);
}
