//! The paper's equations (3.1) and (3.7) to (3.10): stock forward in time, then worth backward.
//!
//! Forward, `stock[t] = max(stock[t-1] + made[t] - demand[t], 0)`. Backward, one more unit is worth its margin less
//! `discount[t] = left_over[t] * (delay_cost[t] + discount[t+1])`, where `left_over` is the slope of that maximum.

use super::cut::Cut;
use super::economics::Economics;
use super::rounding::{CENTRED, ROUNDED, Rounding, SHARP};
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
    let Economics { margin, holding, service_bonus, opening, .. } = economics;
    for (t, period) in periods.iter_mut().enumerate() {
        // What is left at the very end forgoes the bonus as well.
        let later_margin = margin.get(t + 1).copied().unwrap_or(-service_bonus);
        let width = corner_width(rounding, sample.typical[t]);
        let to_centre = if CORNERS == ROUNDED { width / 2.0 } else { 0.0 };
        period.set(production[t] + to_centre, width, margin[t] + holding[t] - later_margin);
    }

    let opening_stock = Tile::of(f32x4::splat(*opening as f32));
    // Left in sight, these constants are rebuilt in every period, and a maximum with zero takes two instructions.
    let (zero, half) = std::hint::black_box((f32x4::ZERO, f32x4::HALF));
    average::<CORNERS>(periods, sample, rounding, cut, |periods, block, centres| {
        let mut stock = opening_stock;
        for ((period, &demand), &centre) in periods.iter_mut().zip(block).zip(centres) {
            let mut gain = Tile::of(period.supply) - demand;
            if CORNERS == CENTRED {
                gain = gain + centre * period.width;
            }
            let net = stock + gain;
            if CORNERS == SHARP {
                period.left_over = net.mask_above(zero);
                stock = net.at_least(zero);
                continue;
            }
            // Supply was raised by centre × width, so stock is net² / (2 width) for net from 0 to the width.
            let in_corner = net.at_most(period.width);
            period.left_over = in_corner.at_least(zero) * period.per_width;
            stock = period.left_over * (net - in_corner * half);
            if CORNERS == CENTRED {
                stock = stock - centre * period.width * centre * half;
            }
        }
        let mut discount = Tile::default();
        for (period, &demand) in periods.iter_mut().zip(block).rev() {
            let carried = discount + period.delay_cost;
            discount = if CORNERS == SHARP { carried & period.left_over } else { carried * period.left_over };
            period.sums[0] += discount.folded();
            period.sums[1] += (discount * demand).folded();
        }
    });

    for (slope, margin) in cut.slope.iter_mut().zip(margin) {
        *slope = margin + service_bonus - *slope;
    }
    cut.offset[0] += cut.slope[0] * opening;
}
