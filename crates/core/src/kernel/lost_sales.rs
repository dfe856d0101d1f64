//! The paper's equations (3.1) and (3.7) to (3.10): stock forward in time, then worth backward.

use super::{Constants, Cut, Kernel, Terms, corner_width};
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
        self.left_over.resize(periods, Tile::default());
        self.constants.clear();
        self.constants.extend((0..periods).map(|t| {
            let drop = margin(t) + terms.holding[t] - if t + 1 < periods { margin(t + 1) } else { terms.end_value };
            let width = corner_width(smoothing, sample.typical[t]);
            Constants::new(production[t] + width / 2.0, width, drop)
        }));

        let opening = f32x4::splat(terms.stock as f32);
        self.average(sample, cut, |kernel, block| {
            // Slices of one known length let the compiler drop its bounds checks.
            let count = block.len();
            let (constants, left_over, sums) =
                (&kernel.constants[..count], &mut kernel.left_over[..count], &mut kernel.sums[..count]);
            let mut stock = Tile::of(opening);
            for t in 0..count {
                let period = &constants[t];
                stock = (stock + (Tile::of(period.supply) - block[t])).at_least(f32x4::ZERO);
                if SMOOTH {
                    let in_corner = stock.at_most(period.width);
                    left_over[t] = in_corner * period.per_width;
                    let unrounded = stock - period.width * f32x4::HALF;
                    stock = (stock - in_corner) + in_corner * f32x4::HALF * left_over[t];
                    if HAS_ZEROS {
                        // A path without demand cannot run out, so its corner is not rounded.
                        let vast_unless_zero = block[t] * f32x4::splat(1e30);
                        stock = stock.at_most(unrounded + vast_unless_zero);
                        left_over[t] = left_over[t].at_least(Tile::of(f32x4::ONE) - vast_unless_zero);
                    }
                } else {
                    left_over[t] = stock.mask_above(f32x4::ZERO);
                }
            }
            // How far one more unit's worth falls short of the margin: 0 wherever the period ran out.
            let mut discount = Tile::default();
            for t in (0..count).rev() {
                let carried = discount + constants[t].drop;
                discount = if SMOOTH { carried * left_over[t] } else { carried & left_over[t] };
                sums[t][0] += discount.folded();
                sums[t][1] += (discount * block[t]).folded();
            }
        });

        for t in 0..periods {
            cut.slope[t] = margin(t) - cut.slope[t];
        }
        cut.offset[0] += cut.slope[0] * terms.stock;
    }
}
