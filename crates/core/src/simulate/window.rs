//! The stretch of a grid on which a distribution lies.

use crate::math::{lane_sum, positive_part};
use std::ops::Range;
use wide::f32x4;

/// A chance this small at either end of a distribution is dropped, which keeps the grid short.
const NEGLIGIBLE: f32 = 2e-6;

/// A figure for each point from `first` on.
#[derive(Default)]
pub(super) struct Window {
    pub first: usize,
    pub values: Vec<f32>,
}

impl Window {
    pub fn end(&self) -> usize {
        self.first + self.values.len()
    }

    /// Beyond its ends, the nearest value holds.
    pub fn at(&self, point: usize) -> f32 {
        self.values[point.saturating_sub(self.first).min(self.values.len() - 1)]
    }

    /// Appends the values [`at`](Self::at) these points.
    pub fn copy_into(&self, points: Range<usize>, out: &mut Vec<f32>) {
        let length = out.len() + points.len();
        let [from, to] =
            [points.start, points.end.max(points.start)].map(|point| point.clamp(self.first, self.end()) - self.first);
        out.resize(length.min(out.len() + self.first.saturating_sub(points.start)), self.at(0));
        out.extend_from_slice(&self.values[from..to]);
        out.resize(length, self.at(usize::MAX));
    }

    /// The total at the points that `supply` covers.
    pub fn covered(&self, supply: f64) -> f32 {
        let (edge, share) = edge_of(supply);
        let Some(whole) = edge.checked_sub(self.first) else { return 0.0 };
        // In lanes, since each sum would otherwise wait for the last.
        let (fours, rest) = self.values[..whole.min(self.values.len())].as_chunks();
        let sums = fours.iter().fold(f32x4::ZERO, |sums, four| sums + f32x4::from_array(*four));
        lane_sum(sums) as f32 + rest.iter().sum::<f32>() + share * self.values.get(whole).unwrap_or(&0.0)
    }

    /// Keeps only what `supply` covers.
    pub fn cut_at(&mut self, supply: f64) {
        let (edge, share) = edge_of(supply);
        self.values.truncate((edge + 1).saturating_sub(self.first));
        if let Some(value) = edge.checked_sub(self.first).and_then(|index| self.values.get_mut(index)) {
            *value *= share;
        }
    }

    /// Shares a chance between the points on either side of `position`.
    pub fn add(&mut self, position: f64, chance: f32) {
        let (below, share) = split(position);
        if self.values.is_empty() {
            self.first = below;
        } else if below < self.first {
            self.values.insert(0, 0.0);
            self.first = below;
        }
        self.values.resize(below + 2 - self.first, 0.0);
        self.values[below - self.first] += chance * (1.0 - share);
        self.values[below + 1 - self.first] += chance * share;
    }

    pub fn trim(&mut self) {
        while self.values.pop_if(|last| *last < NEGLIGIBLE).is_some() {}
        let small = self.values.iter().take_while(|value| **value < NEGLIGIBLE).count();
        self.values.drain(..small);
        self.first += small;
    }
}

/// A point stands for the stretch half way to its neighbours. This is the one that `supply` ends in, and how far.
pub(super) fn edge_of(supply: f64) -> (usize, f32) {
    split(supply + 0.5)
}

/// The point at or below a position, and how far it is to the next. `fract` would be a call, without SSE4.
pub(super) fn split(position: f64) -> (usize, f32) {
    let below = position as u32;
    (below as usize, positive_part(position - f64::from(below)) as f32)
}
