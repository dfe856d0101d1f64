//! The paper's equations (3.1) and (3.7) to (3.10): stock forward in time, then worth backward.

use super::{Constants, Cut, Kernel, Terms, corner_width, tile_sum};
use crate::sample::{Sample, TILE_VECTORS, Tile};
use std::array::from_fn;
use wide::f32x4;

impl Kernel {
    pub(super) fn lost_sales<const SMOOTH: bool>(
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
            // Without demand there is no running out: rounding that corner would invent some.
            let width = if sample.mean[t] > 0.0 { corner_width(smoothing, sample.mean[t]) } else { 1e-12 };
            let centring = if sample.mean[t] > 0.0 { width / 2.0 } else { width };
            Constants::new(production[t] + if SMOOTH { centring } else { 0.0 }, width, drop)
        }));

        let opening = f32x4::splat(terms.stock as f32);
        self.average(sample, cut, |kernel, block| {
            let mut stock = [opening; TILE_VECTORS];
            for ((period, demand), left_over) in kernel.constants.iter().zip(block).zip(&mut kernel.left_over) {
                for k in 0..TILE_VECTORS {
                    stock[k] = f32x4::ZERO.fast_max(stock[k] + (period.supply - demand[k]));
                    if SMOOTH {
                        let in_corner = stock[k].fast_min(period.width);
                        left_over[k] = in_corner * period.per_width;
                        stock[k] = (stock[k] - in_corner) + in_corner * f32x4::HALF * left_over[k];
                    } else {
                        left_over[k] = stock[k].simd_gt(f32x4::ZERO);
                    }
                }
            }
            // How far one more unit's worth falls short of the margin: 0 wherever the period ran out.
            let mut discount = Tile::default();
            for (((period, demand), left_over), sums) in
                kernel.constants.iter().zip(block).zip(&kernel.left_over).zip(&mut kernel.sums).rev()
            {
                for k in 0..TILE_VECTORS {
                    let carried = discount[k] + period.drop;
                    discount[k] = if SMOOTH { carried * left_over[k] } else { carried & left_over[k] };
                }
                sums[0] += tile_sum(discount);
                sums[1] += tile_sum(from_fn(|k| discount[k] * demand[k]));
            }
        });

        for t in 0..periods {
            cut.slope[t] = margin(t) - cut.slope[t];
        }
        cut.offset[0] += cut.slope[0] * terms.stock;
    }
}
