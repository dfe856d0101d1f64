//! What the kernel's two variants share: each period's working, and averaging over a sample.

use super::cut::Cut;
use crate::demand::Sample;
use crate::math::{Tile, lane_sum};
use wide::f32x4;

/// Blocks summed in f32 before their sum joins an f64 total, which keeps rounding near a ten-millionth.
const BLOCKS_PER_FLUSH: usize = 32;
/// In mean period demands. A narrower corner, in a period of little demand, would set the step size for all.
const LEAST_TYPICAL_DEMAND: f64 = 0.05;

/// One period's inputs, in every lane, and its working. Kept together, they need one address in the inner loops.
#[derive(Clone, Copy, Default)]
pub(super) struct Period {
    pub supply: f32x4,
    /// Of the rounded corner.
    pub width: f32x4,
    pub per_width: f32x4,
    /// How much more a unit is worth sold now than held and sold next period.
    pub delay_cost: f32x4,
    /// The share of one more unit that would be left over; as a mask, where corners are sharp.
    pub left_over: Tile,
    /// Toward the cut's slope, and toward its offset.
    pub sums: [f32x4; 2],
}

impl Period {
    pub fn set(&mut self, supply: f64, width: f64, delay_cost: f64) {
        [self.supply, self.width, self.per_width, self.delay_cost] =
            [supply, width, 1.0 / width, delay_cost].map(|value| f32x4::splat(value as f32));
    }
}

pub(super) fn corner_width(smoothing: f64, typical_demand: f64) -> f64 {
    smoothing * typical_demand.max(LEAST_TYPICAL_DEMAND)
}

/// Runs `pass` on every block of paths, and adds the means of each period's two sums to `cut`.
#[inline(always)]
pub(super) fn average(
    periods: &mut [Period],
    sample: &Sample,
    cut: &mut Cut,
    mut pass: impl FnMut(&mut [Period], &[Tile]),
) {
    let share = 1.0 / sample.paths() as f64;
    for batch in sample.tiles().chunks(BLOCKS_PER_FLUSH * periods.len()) {
        for block in batch.chunks_exact(periods.len()) {
            pass(periods, block);
        }
        for (t, period) in periods.iter_mut().enumerate() {
            let [slope, offset] = std::mem::take(&mut period.sums);
            cut.slope[t] += lane_sum(slope) * share;
            cut.offset[t] += lane_sum(offset) * share;
        }
    }
}
