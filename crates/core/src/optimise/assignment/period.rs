//! One period's runs, and moving quantity between them.

use crate::math::Matrix;
use crate::optimise::problem::ScaledProblem;

/// What is left of a run after all of it was moved, as a share of what was moved, is only rounding.
const NOTHING_LEFT: f64 = 1e-9;

/// Moving some of a product from one of its routes to another.
#[derive(Clone, Copy)]
pub(super) struct Shift {
    pub from: usize,
    pub to: usize,
    pub amount: f64,
}

pub(super) struct PeriodAssignment<'a> {
    pub problem: &'a ScaledProblem,
    pub t: usize,
    /// By route.
    pub made: Vec<f64>,
    /// By route: whether it ran when its product was last made.
    pub is_usual: &'a [bool],
    /// By machine, without any overtime.
    pub spare: Vec<f64>,
}

impl<'a> PeriodAssignment<'a> {
    pub fn new(problem: &'a ScaledProblem, decisions: &Matrix, t: usize, is_usual: &'a [bool]) -> Self {
        let spare = |m: usize| (problem.capacity[(m, t)] - problem.load(m, t, decisions)).max(0.0);
        let made = (0..problem.routes.len()).map(|r| decisions[(r, t)]).collect();
        Self { problem, t, made, is_usual, spare: (0..problem.machines.len()).map(spare).collect() }
    }

    pub fn machine(&self, route: usize) -> usize {
        self.problem.routes[route].machine
    }

    pub fn load(&self, route: usize) -> f64 {
        self.problem.routes[route].load
    }

    /// The same product's other routes.
    pub fn siblings(&self, route: usize) -> impl Iterator<Item = usize> + use<> {
        self.problem.items[self.problem.routes[route].item].routes.clone().filter(move |other| *other != route)
    }

    pub fn is_split(&self, route: usize) -> bool {
        self.made[route] > 0.0 && self.siblings(route).any(|other| self.made[other] > 0.0)
    }

    pub fn empties(&self, shift: Shift) -> bool {
        self.made[shift.from] - shift.amount <= NOTHING_LEFT * shift.amount
    }

    pub fn apply(&mut self, shift: Shift) {
        let amount = if self.empties(shift) { self.made[shift.from] } else { shift.amount };
        for (route, change) in [(shift.from, -amount), (shift.to, amount)] {
            self.made[route] += change;
            self.spare[self.problem.routes[route].machine] -= change * self.problem.routes[route].load;
        }
    }
}
