//! When customers wait, each period's cost depends only on net stock: all supply less all demand so far.

use super::{Cut, Kernel, Terms, corner_width};
use crate::demand::Sample;
use crate::math::Tile;
use wide::f32x4;

impl Kernel {
    #[inline(never)]
    pub(super) fn backorders<const SMOOTH: bool>(
        &mut self,
        sample: &Sample,
        terms: &Terms,
        production: &[f64],
        smoothing: f64,
        cut: &mut Cut,
    ) {
        let periods = terms.periods();
        let mut supply = terms.stock;
        for t in 0..periods {
            supply += production[t];
            self.periods[t].set(supply, corner_width(smoothing, sample.typical[t]), 0.0);
        }

        self.average(sample, cut, |periods, block| {
            let mut ordered = Tile::default();
            for (period, demand) in periods.iter_mut().zip(block) {
                ordered = ordered + *demand;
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

        let mut ordered: f64 = sample.mean.iter().sum();
        let mut worth = 0.0;
        for t in (0..periods).rev() {
            let (waiting, swing) = (terms.waiting_cost(t), terms.waiting_cost(t) + terms.surplus_cost(t));
            let marginal = waiting - swing * cut.slope[t];
            worth += marginal;
            cut.slope[t] = worth;
            cut.offset[t] = marginal * terms.stock - waiting * ordered + swing * cut.offset[t];
            ordered -= sample.mean[t];
        }
        cut.offset[0] += terms.order_book(&sample.mean);
    }
}
