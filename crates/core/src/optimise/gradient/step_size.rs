//! One product's step size, fitted to the curvature between its last two gradients.
//!
//! With `s` the move and `y` the change in the gradient, `-s·y / y·y` is the inverse curvature: the shorter of
//! Barzilai and Borwein's two steps. The size grows slowly toward that, and falls quickly.

use crate::math::positive_part;

/// A unit can be held for every period, so curvature grows with their number: at first, by about 1 for so many.
const PERIODS_PER_CURVATURE: f64 = 6.0;
/// A step of exactly the inverse curvature can hop back and forth over a corner for ever.
const CAUTION: f64 = 0.8;
/// Momentum needs a step that changes little from one iteration to the next,
const GROWTH: f64 = 1.04;
/// unless it has been this many times shorter than it could be,
const CALM_FACTOR: f64 = 4.0;
/// for more than this many iterations;
const CALM_STEPS: usize = 10;
/// then it catches up at this rate.
const FAST_GROWTH: f64 = 1.3;
/// One sharp corner may cut the step by this factor at most.
const LARGEST_CUT: f64 = 4.0;
/// Keeps the step finite where profit is flat.
const LARGEST_SIZE: f64 = 1e9;
/// The kernel sees production in f32, so a slope can change for a move of only this share.
const F32_ROUNDING: f64 = 2e-7;
/// A smaller squared change in the gradient is none.
const LEAST_CHANGE: f64 = 1e-12;

#[derive(Clone)]
pub(super) struct StepSize {
    size: f64,
    calm_steps: usize,
    /// Where the last gradient was taken, and that gradient.
    production: Vec<f64>,
    slope: Vec<f64>,
}

impl StepSize {
    pub fn new(periods: usize) -> Self {
        Self {
            size: (PERIODS_PER_CURVATURE / periods as f64).min(1.0),
            calm_steps: 0,
            production: Vec::new(),
            slope: Vec::new(),
        }
    }

    pub fn get(&self) -> f64 {
        self.size
    }

    pub fn limit_to(&mut self, most: f64) {
        self.size = self.size.min(most);
    }

    pub fn observe(&mut self, production: &[f64], slope: &[f64]) {
        let (mut change_squared, mut opposed_move, mut total_production) = (0.0, 0.0, 1.0);
        for t in 0..self.slope.len() {
            let change = slope[t] - self.slope[t];
            change_squared += change * change;
            opposed_move -= change * (production[t] - self.production[t]);
            total_production += production[t];
        }
        let unseen_move = F32_ROUNDING * total_production * f64::sqrt(change_squared);
        let safe = if change_squared > LEAST_CHANGE {
            CAUTION * (positive_part(opposed_move) + unseen_move) / change_squared
        } else {
            f64::INFINITY
        };
        self.calm_steps = if safe > CALM_FACTOR * self.size { self.calm_steps + 1 } else { 0 };
        let growth = if self.calm_steps > CALM_STEPS { FAST_GROWTH } else { GROWTH };
        self.size = (self.size * growth).min(safe.max(self.size / LARGEST_CUT)).min(LARGEST_SIZE);
        production.clone_into(&mut self.production);
        slope.clone_into(&mut self.slope);
    }

    /// How far `production` is from where the last gradient was taken.
    pub fn distance_to(&self, production: &[f64]) -> f64 {
        self.production.iter().zip(production).map(|(from, to)| (to - from).abs()).fold(0.0, f64::max)
    }

    /// For when the function itself has changed, so that the last gradient says nothing about curvature.
    pub fn forget_gradient(&mut self) {
        self.slope.clear();
    }
}
