//! The paper's equations (3.1) and (3.7) to (3.10): stock forward in time, then worth backward.

use super::{Cut, Kernel, Terms, corner_width};
use crate::demand::Sample;
use crate::math::Tile;
use wide::f32x4;

impl Kernel {
    #[inline(never)]
    pub(super) fn lost_sales<const SMOOTH: bool, const HAS_ZEROS: bool>(
        &mut self,
        sample: &Sample,
        terms: &Terms,
        production: &[f64],
        smoothing: f64,
        cut: &mut Cut,
    ) {
        // Slices, because the page's build makes a call of every index into a vector.
        let (margin, holding, typical) = (&*terms.margin, &*terms.holding, &*sample.typical);
        let (periods, count) = (&mut *self.periods, margin.len());
        for t in 0..count {
            let drop =
                margin[t] + holding[t] - if t + 1 < count { margin[t + 1] } else { terms.end_value - terms.bonus };
            let width = corner_width(smoothing, typical[t]);
            periods[t].set(production[t] + width / 2.0, width, drop);
        }

        let opening = f32x4::splat(terms.stock as f32);
        // Left in sight, these constants are rebuilt in every period, and a maximum with zero takes two instructions.
        let (zero, half) = std::hint::black_box((f32x4::ZERO, f32x4::HALF));
        self.average(sample, cut, |periods, block| {
            let mut stock = Tile::of(opening);
            for t in 0..block.len() {
                let period = &mut periods[t];
                let net = stock + (Tile::of(period.supply) - block[t]);
                if SMOOTH {
                    let in_corner = net.at_most(period.width);
                    let mut left_over = in_corner.at_least(zero) * period.per_width;
                    stock = left_over * (net - in_corner * half);
                    if HAS_ZEROS {
                        // A path without demand cannot run out, so its corner is not rounded.
                        let vast_unless_zero = block[t] * f32x4::splat(1e30);
                        stock = stock.at_most(net - period.width * half + vast_unless_zero);
                        left_over = left_over.at_least(Tile::of(f32x4::ONE) - vast_unless_zero);
                    }
                    period.left_over = left_over;
                } else {
                    period.left_over = net.mask_above(zero);
                    stock = net.at_least(zero);
                }
            }
            // How far one more unit's worth falls short of the margin: 0 wherever the period ran out.
            let mut discount = Tile::default();
            for t in (0..block.len()).rev() {
                let period = &mut periods[t];
                let carried = discount + period.drop;
                discount = if SMOOTH { carried * period.left_over } else { carried & period.left_over };
                period.sums[0] += discount.folded();
                period.sums[1] += (discount * block[t]).folded();
            }
        });

        let slope = &mut *cut.slope;
        for t in 0..count {
            slope[t] = margin[t] + terms.bonus - slope[t];
        }
        cut.offset[0] += cut.slope[0] * terms.stock;
    }
}
