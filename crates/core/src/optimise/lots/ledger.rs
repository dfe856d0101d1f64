//! A matrix whose latest changes can be taken back.

use crate::math::Matrix;
use std::ops::Index;

pub(super) struct Ledger {
    now: Matrix,
    /// As it was at the last commit.
    pub before: Matrix,
    changed: Vec<(usize, usize)>,
}

impl Ledger {
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self { now: Matrix::zeros(rows, columns), before: Matrix::zeros(rows, columns), changed: Vec::new() }
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[f64] {
        self.now.row(row)
    }

    #[inline]
    pub fn set(&mut self, cell: (usize, usize), value: f64) {
        self.now[cell] = value;
        self.changed.push(cell);
    }

    /// Since the last commit. A cell may be listed more than once.
    pub fn changed(&self) -> &[(usize, usize)] {
        &self.changed
    }

    pub fn commit(&mut self) {
        while let Some(cell) = self.changed.pop() {
            self.before[cell] = self.now[cell];
        }
    }

    pub fn roll_back(&mut self) {
        while let Some(cell) = self.changed.pop() {
            self.now[cell] = self.before[cell];
        }
    }

    /// Commits 0 everywhere.
    pub fn clear(&mut self) {
        self.changed.clear();
        self.now.values_mut().fill(0.0);
        self.before.values_mut().fill(0.0);
    }
}

impl Index<(usize, usize)> for Ledger {
    type Output = f64;

    #[inline]
    fn index(&self, cell: (usize, usize)) -> &f64 {
        &self.now[cell]
    }
}
