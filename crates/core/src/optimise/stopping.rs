//! When work on one sample ends.

/// Each product's own gap may be this many times the plant's tolerance, so that a small product is not neglected for a
/// large one.
pub(super) const ITEM_TOLERANCE_FACTOR: f64 = 10.0;
/// Among thousands of products a few always lag, so one in this many
const PRODUCTS_PER_STRAGGLER: usize = 100;
/// may be this many times further off still.
const STRAGGLER_FACTOR: f64 = 10.0;
/// A gap counts as having fallen once it is below this share of the lowest before it.
const REAL_PROGRESS: f64 = 0.99;

#[derive(Clone, Copy, Debug)]
pub(crate) struct StoppingRule {
    /// The proven gap that is good enough, as a share of profit.
    pub tolerance: f64,
    pub max_steps: usize,
}

/// `gaps` are the products' own, each as a multiple of what it may be. They are reordered.
pub(super) fn worst_but_for_stragglers(gaps: &mut [f64]) -> f64 {
    let (stragglers, worst, _) =
        gaps.select_nth_unstable_by(gaps.len() / PRODUCTS_PER_STRAGGLER, |a, b| b.total_cmp(a));
    stragglers.iter().fold(*worst, |worst, gap| worst.max(gap / STRAGGLER_FACTOR))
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

/// How far a first-order engine has got on one sample.
pub(crate) struct SearchState {
    pub(super) stopping: StoppingRule,
    pub(super) steps: usize,
    stall: StallWatch,
}

impl SearchState {
    pub(super) fn new(stopping: StoppingRule) -> Self {
        Self { stopping, steps: 0, stall: StallWatch::starting_at(0) }
    }

    pub(super) fn steps_left(&self) -> usize {
        self.stopping.max_steps - self.steps
    }

    pub(super) fn observe(&mut self, gap: f64) {
        self.stall.observe(self.steps, gap);
    }

    pub(super) fn steps_without_progress(&self) -> usize {
        self.stall.steps_without_progress(self.steps)
    }

    pub(super) fn renew_patience(&mut self) {
        self.stall = StallWatch::starting_at(self.steps);
    }
}

/// A rough share of the time that is behind a solver. Gaps shrink about geometrically, so their logarithm tracks it;
/// that is cubed because the first digits come far sooner than the last.
pub(crate) fn progress_toward(gap: f64, tolerance: f64) -> f64 {
    let share = libm::log(gap.clamp(tolerance, 1.0)) / libm::log(tolerance);
    share * share * share
}
