//! What the kernel's two variants share: each period's working, and averaging over a sample.

use super::cut::Cut;
use super::rounding::{CENTRED, Rounding};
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

pub(super) fn corner_width(rounding: &Rounding, typical_demand: f64) -> f64 {
    rounding.width * typical_demand.max(LEAST_TYPICAL_DEMAND)
}

/// Runs `pass` on every block of paths with its centres, and adds the means of each period's two sums to `cut`.
#[inline(always)]
pub(super) fn average<const CORNERS: u8>(
    periods: &mut [Period],
    sample: &Sample,
    rounding: &mut Rounding,
    cut: &mut Cut,
    mut pass: impl FnMut(&mut [Period], &[Tile], &[Tile]),
) {
    let share = 1.0 / sample.paths() as f64;
    let mut all_centres = rounding.centres.chunks_exact_mut(periods.len());
    for batch in sample.tiles().chunks(BLOCKS_PER_FLUSH * periods.len()) {
        for block in batch.chunks_exact(periods.len()) {
            if CORNERS != CENTRED {
                // They are not read, but having as many as periods spares the loop a second length.
                pass(periods, block, block);
            } else if let Some(centres) = all_centres.next() {
                pass(periods, block, centres);
                if rounding.is_due_to_recentre {
                    centres.iter_mut().zip(&*periods).for_each(|(centre, period)| *centre = period.left_over);
                }
            }
        }
        for (t, period) in periods.iter_mut().enumerate() {
            let [slope, offset] = std::mem::take(&mut period.sums);
            cut.slope[t] += lane_sum(slope) * share;
            cut.offset[t] += lane_sum(offset) * share;
        }
    }
}
