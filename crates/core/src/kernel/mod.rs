//! One product's profit on a sample and its IPA gradient, on SIMD lanes across paths.
//!
//! Lanes are f32 and totals f64. Nothing is fused or reordered, so every target gives the same bits.

mod backorders;
mod lost_sales;
mod simulate;
#[cfg(test)]
mod tests;
mod timing;

pub(crate) use simulate::{Outcome, chances_swamped, simulate};
pub use timing::kernel_nanoseconds;

use crate::demand::Sample;
use crate::math::Tile;
use crate::math::dot;
use wide::f32x4;

/// A product's economics, in whatever units its sample is in.
#[derive(Clone, Debug)]
pub(crate) struct Terms {
    pub margin: Vec<f64>,
    pub holding: Vec<f64>,
    pub backorder: Option<Vec<f64>>,
    pub end_value: f64,
    pub stock: f64,
    /// Extra reward for service, which fill-rate targets set: per unit sold, or per unit not kept waiting.
    pub bonus: f64,
    /// Where customers wait, by period: the chance that earlier orders take all the supply. One more unit then serves
    /// nobody on time, and so earns no bonus. Empty where there is no target.
    pub swamped: Vec<f64>,
}

impl Terms {
    pub fn periods(&self) -> usize {
        self.margin.len()
    }

    /// What a unit left over at the end of period `t` costs.
    pub fn surplus_cost(&self, t: usize) -> f64 {
        self.holding[t] + self.unearned_bonus(t) - if t + 1 == self.periods() { self.end_value } else { 0.0 }
    }

    fn unearned_bonus(&self, t: usize) -> f64 {
        self.bonus * self.swamped.get(t).unwrap_or(&0.0)
    }

    /// The charge for a unit waiting at the end of period `t`.
    fn waiting_charge(&self, t: usize) -> f64 {
        self.backorder.as_ref().map_or(0.0, |cost| cost[t]) + self.bonus - self.unearned_bonus(t)
    }

    /// What a unit waiting at the end of period `t` costs, counting the margin it has not yet earned.
    pub fn waiting_cost(&self, t: usize) -> f64 {
        self.waiting_charge(t) + self.margin[t] - self.margin.get(t + 1).unwrap_or(&0.0)
    }

    /// The margin on all orders, had none of them waited.
    pub fn order_book(&self, mean_demand: &[f64]) -> f64 {
        dot(&self.margin, mean_demand) + self.margin[0] * (-self.stock).max(0.0)
    }
}

/// A linear function of production that lies on or above the sample's mean profit, where that is concave.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cut {
    /// The IPA gradient, by period.
    pub slope: Vec<f64>,
    /// The constant term, split by period so that the slope can be lowered period by period.
    pub offset: Vec<f64>,
}

impl Cut {
    pub fn flat(periods: usize) -> Self {
        Self { slope: vec![0.0; periods], offset: vec![0.0; periods] }
    }

    pub fn constant(&self) -> f64 {
        self.offset.iter().sum()
    }

    pub fn at(&self, production: &[f64]) -> f64 {
        self.constant() + dot(&self.slope, production)
    }

    /// The cut that is exact when demand never outruns stock. No cut has a lower slope.
    pub fn never_short(sample: &Sample, terms: &Terms) -> Self {
        let mut cut = Self::flat(terms.periods());
        let mut worth = 0.0;
        for t in (0..terms.periods()).rev() {
            worth -= terms.surplus_cost(t);
            cut.slope[t] = worth;
            cut.offset[t] = sample.mean[t] * (terms.margin[t] - worth);
        }
        cut.offset[0] += worth * terms.stock + terms.margin[0] * (-terms.stock).max(0.0);
        if terms.backorder.is_none() {
            cut.offset.iter_mut().zip(&sample.mean).for_each(|(offset, mean)| *offset += terms.bonus * mean);
        }
        cut
    }
}

/// Scratch space, kept between calls because small problems would otherwise mostly allocate.
#[derive(Default)]
pub(crate) struct Kernel {
    periods: Vec<Period>,
}

/// One period's inputs, in every lane, and its working. Kept together, they need one address in the inner loops.
#[derive(Clone, Copy, Default)]
struct Period {
    supply: f32x4,
    width: f32x4,
    per_width: f32x4,
    /// How much more a unit is worth sold now than held and sold next period.
    drop: f32x4,
    left_over: Tile,
    sums: [f32x4; 2],
}

impl Period {
    #[inline(always)]
    fn set(&mut self, supply: f64, width: f64, drop: f64) {
        self.supply = in_every_lane(supply);
        self.width = in_every_lane(width);
        self.per_width = in_every_lane(1.0 / width);
        self.drop = in_every_lane(drop);
    }
}

/// Blocks summed in f32 before their sum joins an f64 total.
const BLOCKS_PER_FLUSH: usize = 32;

impl Kernel {
    /// Simulates every path and writes the tangent at `production`; `cut.at(production)` is the mean profit.
    ///
    /// With `smoothing` above 0, the corner between running out and having stock left is rounded over that
    /// share of typical demand. The cut is then still valid, but lies a little above the profit.
    pub fn tangent(&mut self, sample: &Sample, terms: &Terms, production: &[f64], smoothing: f64, cut: &mut Cut) {
        self.periods.resize(terms.periods(), Period::default());
        cut.slope.fill(0.0);
        cut.offset.fill(0.0);
        match (terms.backorder.is_some(), smoothing > 0.0) {
            (false, false) => self.lost_sales::<false, false>(sample, terms, production, smoothing, cut),
            (false, true) if sample.has_zeros => {
                self.lost_sales::<true, true>(sample, terms, production, smoothing, cut)
            }
            (false, true) => self.lost_sales::<true, false>(sample, terms, production, smoothing, cut),
            (true, false) => self.backorders::<false>(sample, terms, production, smoothing, cut),
            (true, true) => self.backorders::<true>(sample, terms, production, smoothing, cut),
        }
    }

    /// Runs `pass` on every block, and leaves the mean of its two sums for each period in `cut`.
    /// The page's build inlines no iterators, and a call for each block would cost a tenth of the time.
    #[inline(always)]
    fn average(&mut self, sample: &Sample, cut: &mut Cut, mut pass: impl FnMut(&mut [Period], &[Tile])) {
        let (periods, slope, offset) = (&mut *self.periods, &mut *cut.slope, &mut *cut.offset);
        let (tiles, count, share) = (sample.tiles(), periods.len(), 1.0 / sample.paths() as f64);
        let mut start = 0;
        while start < tiles.len() {
            let end = tiles.len().min(start + BLOCKS_PER_FLUSH * count);
            while start < end {
                pass(periods, &tiles[start..start + count]);
                start += count;
            }
            for t in 0..count {
                let [first, second] = std::mem::replace(&mut periods[t].sums, [f32x4::ZERO; 2]);
                slope[t] += lane_sum(first) * share;
                offset[t] += lane_sum(second) * share;
            }
        }
    }
}

/// Periods with little demand keep some width, or their corner would set the step size for all.
#[inline(always)]
fn corner_width(smoothing: f64, typical_demand: f64) -> f64 {
    smoothing * if typical_demand > 0.05 { typical_demand } else { 0.05 }
}

#[inline(always)]
fn in_every_lane(value: f64) -> f32x4 {
    f32x4::from_array([value as f32; 4])
}

#[inline(always)]
fn lane_sum(lanes: f32x4) -> f64 {
    let [a, b, c, d] = lanes.to_array();
    (f64::from(a) + f64::from(b)) + (f64::from(c) + f64::from(d))
}
