//! Rounding the corner between running out and having stock, so that profit has a gradient everywhere.
//!
//! ```text
//! stock = max(net, 0) = max over 0 <= y <= 1 of  y net
//! rounded:              max over 0 <= y <= 1 of  y net - width/2 (y - centre)²
//! ```
//!
//! The best `y` is the share of one more unit that is left over. With the centre at a half, the rounding costs about
//! `width²` for continuous demand. But where many paths have the same corner, the best plan sits right on it, and the
//! cost is `width`. So there each path has its own centres, and they are moved to `y` from time to time. That is the
//! method of multipliers: the cost goes to 0 while the corners stay wide, and so the steps long.

use crate::demand::Sample;
use crate::math::Tile;
use crate::model::Unmet;
use wide::f32x4;

#[derive(Clone)]
pub(crate) struct Rounding {
    /// As a share of typical demand.
    pub width: f64,
    /// Laid out as the sample is. Empty unless that has atoms.
    pub(super) centres: Vec<Tile>,
    pub(super) is_due_to_recentre: bool,
}

impl Rounding {
    pub fn new(width: f64) -> Self {
        Self { width, centres: Vec::new(), is_due_to_recentre: false }
    }

    pub fn has_centres(&self) -> bool {
        !self.centres.is_empty()
    }

    /// The next tangent will leave the centres where it finds each path.
    pub fn recentre(&mut self) {
        self.is_due_to_recentre = true;
    }

    /// Gives a new sample its first centres.
    pub(super) fn fit(&mut self, sample: &Sample, unmet: Unmet) {
        if sample.has_atoms && self.centres.len() != sample.tiles().len() {
            // With lost sales, a period without demand cannot run out.
            let centre = |demand: &Tile| match unmet {
                Unmet::Lost => Tile::of(f32x4::ONE) - (demand.mask_above(f32x4::ZERO) & f32x4::HALF),
                Unmet::Backordered => Tile::of(f32x4::HALF),
            };
            self.centres = sample.tiles().iter().map(centre).collect();
        }
    }
}

/// The kernel's variants, as values of its const parameter.
pub(super) const SHARP: u8 = 0;
pub(super) const ROUNDED: u8 = 1;
pub(super) const CENTRED: u8 = 2;
