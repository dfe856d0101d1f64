//! The paper's equations (3.1) and (3.7) to (3.10): stock forward in time, then worth backward.
//!
//! Forward, `stock[t] = max(stock[t-1] + made[t] - demand[t], 0)`. Backward, one more unit is worth its margin less
//! `discount[t] = left_over[t] * (delay_cost[t] + discount[t+1])`, where `left_over` is the slope of that maximum.

use super::cut::Cut;
use super::economics::Economics;
use super::scratch::{Period, average, corner_width};
use crate::demand::Sample;
use crate::math::Tile;
use wide::f32x4;

/// Turns any demand above zero into more than any stock, without a comparison.
const VAST: f32 = 1e30;

#[inline(never)]
pub(super) fn tangent<const SMOOTH: bool, const HAS_ZEROS: bool>(
    periods: &mut [Period],
    sample: &Sample,
    economics: &Economics,
    production: &[f64],
    smoothing: f64,
    cut: &mut Cut,
) {
    let Economics { margin, holding, service_bonus, opening, .. } = economics;
    for (t, period) in periods.iter_mut().enumerate() {
        // What is left at the very end forgoes the bonus as well.
        let later_margin = margin.get(t + 1).copied().unwrap_or(-service_bonus);
        let width = corner_width(smoothing, sample.typical[t]);
        period.set(production[t] + width / 2.0, width, margin[t] + holding[t] - later_margin);
    }

    let opening_stock = Tile::of(f32x4::splat(*opening as f32));
    // Left in sight, these constants are rebuilt in every period, and a maximum with zero takes two instructions.
    let (zero, half) = std::hint::black_box((f32x4::ZERO, f32x4::HALF));
    average(periods, sample, cut, |periods, block| {
        let mut stock = opening_stock;
        for (period, &demand) in periods.iter_mut().zip(block) {
            let net = stock + (Tile::of(period.supply) - demand);
            if SMOOTH {
                // Supply was raised by half the width, so stock is net² / (2 width) for net from 0 to the width.
                let in_corner = net.at_most(period.width);
                let mut left_over = in_corner.at_least(zero) * period.per_width;
                stock = left_over * (net - in_corner * half);
                if HAS_ZEROS {
                    // A path without demand cannot run out, so its corner is not rounded.
                    let vast_unless_zero = demand * f32x4::splat(VAST);
                    stock = stock.at_most(net - period.width * half + vast_unless_zero);
                    left_over = left_over.at_least(Tile::of(f32x4::ONE) - vast_unless_zero);
                }
                period.left_over = left_over;
            } else {
                period.left_over = net.mask_above(zero);
                stock = net.at_least(zero);
            }
        }
        let mut discount = Tile::default();
        for (period, &demand) in periods.iter_mut().zip(block).rev() {
            let carried = discount + period.delay_cost;
            discount = if SMOOTH { carried * period.left_over } else { carried & period.left_over };
            period.sums[0] += discount.folded();
            period.sums[1] += (discount * demand).folded();
        }
    });

    for (slope, margin) in cut.slope.iter_mut().zip(margin) {
        *slope = margin + service_bonus - *slope;
    }
    cut.offset[0] += cut.slope[0] * opening;
}
