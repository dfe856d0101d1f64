//! The paper's equations (3.1) and (3.7) to (3.10): stock forward in time, then worth backward.

use super::{Cut, Kernel, Terms, corner_width};
use crate::sample::Sample;
use crate::tile::Tile;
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
        let periods = terms.periods();
        let margin = |t: usize| terms.margin[t] + terms.bonus;
        for t in 0..periods {
            let drop = margin(t) + terms.holding[t] - if t + 1 < periods { margin(t + 1) } else { terms.end_value };
            let width = corner_width(smoothing, sample.typical[t]);
            self.periods[t].set(production[t] + width / 2.0, width, drop);
        }

        let opening = f32x4::splat(terms.stock as f32);
        // Left in sight, these constants are rebuilt in every period, and a maximum with zero takes two instructions.
        let (zero, half) = std::hint::black_box((f32x4::ZERO, f32x4::HALF));
        self.average(sample, cut, |periods, block| {
            // With this, the compiler drops its bounds checks.
            assert!(periods.len() == block.len());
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

        for t in 0..periods {
            cut.slope[t] = margin(t) - cut.slope[t];
        }
        cut.offset[0] += cut.slope[0] * terms.stock;
    }
}
