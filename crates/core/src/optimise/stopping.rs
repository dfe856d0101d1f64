//! When work on one sample ends.

/// Each product's own gap may be this many times the plant's tolerance, so that a small product is not neglected for a
/// large one.
pub(super) const ITEM_TOLERANCE_FACTOR: f64 = 10.0;
/// A gap counts as having fallen once it is below this share of the lowest before it.
const REAL_PROGRESS: f64 = 0.99;

#[derive(Clone, Copy, Debug)]
pub(crate) struct StoppingRule {
    /// The proven gap that is good enough, as a share of profit.
    pub tolerance: f64,
    pub max_steps: usize,
}

/// Remembers when the gap last fell.
pub(super) struct StallWatch {
    step: usize,
    gap: f64,
}

impl StallWatch {
    pub fn starting_at(step: usize) -> Self {
        Self { step, gap: f64::INFINITY }
    }

    pub fn observe(&mut self, step: usize, gap: f64) {
        if gap < REAL_PROGRESS * self.gap {
            *self = Self { step, gap };
        }
    }

    pub fn steps_without_progress(&self, step: usize) -> usize {
        step - self.step
    }
}

/// A rough share of the time that is behind a solver. Gaps shrink about geometrically, so their logarithm tracks it;
/// that is cubed because the first digits come far sooner than the last.
pub(crate) fn progress_toward(gap: f64, tolerance: f64) -> f64 {
    let share = libm::log(gap.clamp(tolerance, 1.0)) / libm::log(tolerance);
    share * share * share
}
