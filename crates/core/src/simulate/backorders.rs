//! When customers wait, each period's cost depends only on net stock: all supply less all demand so far.
//!
//! One more unit made in period t is worth the sum, over t and later, of
//! `waiting_cost - (waiting_cost + surplus_cost) * P(net stock > 0)`.

use super::cut::Cut;
use super::economics::Economics;
use super::rounding::{CENTRED, Rounding, SHARP};
use super::scratch::{Period, average, corner_width};
use crate::demand::Sample;
use crate::math::Tile;
use wide::f32x4;

#[inline(never)]
pub(super) fn tangent<const CORNERS: u8>(
    periods: &mut [Period],
    sample: &Sample,
    economics: &Economics,
    production: &[f64],
    rounding: &mut Rounding,
    cut: &mut Cut,
) {
    let mut supply = economics.opening;
    for (t, period) in periods.iter_mut().enumerate() {
        supply += production[t];
        period.set(supply, corner_width(rounding, sample.typical[t]), 0.0);
    }

    average::<CORNERS>(periods, sample, rounding, cut, |periods, block, centres| {
        let mut ordered = Tile::default();
        for ((period, &demand), &centre) in periods.iter_mut().zip(block).zip(centres) {
            ordered = ordered + demand;
            let net = Tile::of(period.supply) - ordered;
            let covered = if CORNERS == SHARP {
                net.mask_above(f32x4::ZERO) & f32x4::ONE
            } else {
                let centre = if CORNERS == CENTRED { centre } else { Tile::of(f32x4::HALF) };
                (net * period.per_width + centre).at_least(f32x4::ZERO).at_most(f32x4::ONE)
            };
            if CORNERS == CENTRED {
                period.left_over = covered;
            }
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
