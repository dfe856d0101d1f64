//! Time and progress, which a pure crate has to ask its caller about.

use crate::model::Solution;
use std::ops::Range;

/// The clock and the progress bar of whoever runs a long computation.
pub(crate) trait Monitor {
    /// Seconds on any steady clock.
    fn now(&self) -> f64;

    /// Offers the share that is done and, for the price of a call, any plan so far.
    fn report(&mut self, done: f64, so_far: &dyn Fn() -> Option<Solution>);
}

/// A monitor for one piece of a larger computation. It passes on progress but no plans, which are only the piece's.
pub(crate) struct Portion<'a> {
    whole: &'a mut dyn Monitor,
    stretch: Range<f64>,
}

impl<'a> Portion<'a> {
    pub fn new(whole: &'a mut dyn Monitor, stretch: Range<f64>) -> Self {
        Self { whole, stretch }
    }

    /// One of `count` equal pieces of this one.
    pub fn nth(&mut self, index: usize, count: usize) -> Portion<'_> {
        Portion::new(self, index as f64 / count as f64..(index + 1) as f64 / count as f64)
    }

    /// Runs pieces of about equal length in turn.
    pub fn each<T, R>(mut self, pieces: &[T], run: impl Fn(&T, &mut dyn Monitor) -> R) -> Vec<R> {
        pieces.iter().enumerate().map(|(index, piece)| run(piece, &mut self.nth(index, pieces.len()))).collect()
    }
}

impl Monitor for Portion<'_> {
    fn now(&self) -> f64 {
        self.whole.now()
    }

    fn report(&mut self, done: f64, _: &dyn Fn() -> Option<Solution>) {
        self.whole.report(self.stretch.start + done * (self.stretch.end - self.stretch.start), &|| None);
    }
}

/// For work too short to report on.
impl Monitor for () {
    fn now(&self) -> f64 {
        0.0
    }

    fn report(&mut self, _: f64, _: &dyn Fn() -> Option<Solution>) {}
}
