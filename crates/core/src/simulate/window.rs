//! The stretch of a grid on which a distribution lies.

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

    /// The total at the points that `supply` covers.
    pub fn covered(&self, supply: f64) -> f32 {
        let (edge, share) = edge_of(supply);
        let Some(whole) = edge.checked_sub(self.first) else { return 0.0 };
        self.values.iter().take(whole).sum::<f32>() + share * self.values.get(whole).unwrap_or(&0.0)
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
        let (below, share) = (position as usize, position.fract() as f32);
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
    let position = (supply + 0.5).max(0.0);
    (position as usize, position.fract() as f32)
}
