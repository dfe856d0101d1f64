//! Accelerated projected gradient ascent, with a step size for each product.

use crate::kernel::Cut;
use crate::solve::problem::Problem;

pub(super) struct Ascent {
    /// Always feasible.
    pub decisions: Vec<f64>,
    /// Where momentum carries the decisions, and so where the next gradient is taken.
    pub lookahead: Vec<f64>,
    /// The projection's multipliers, by machine and period: estimates of capacity's worth.
    pub prices: Vec<f64>,
    pub strides: Vec<Stride>,
    next: Vec<f64>,
    /// By route: how far its decisions fall when its machine's price rises by 1.
    give: Vec<f64>,
    pub run_length: usize,
}

/// One product's step size, fitted to the curvature seen between its last two gradients.
#[derive(Clone)]
pub(super) struct Stride {
    pub size: f64,
    production: Vec<f64>,
    slope: Vec<f64>,
}

const GROWTH: f64 = 1.05;

impl Stride {
    pub fn observe(&mut self, production: &[f64], slope: &[f64]) {
        let (mut turned, mut against) = (0.0, 0.0);
        for t in 0..self.slope.len() {
            let change = slope[t] - self.slope[t];
            turned += change * change;
            against -= change * (production[t] - self.production[t]);
        }
        // Changes this small are the rounding of f32 sums.
        let safe = if turned > 1e-12 && against > 0.0 { against / turned } else { f64::INFINITY };
        let growth = if safe > 20.0 * self.size { 1.3 } else { GROWTH };
        self.size = (self.size * growth).min(safe.max(self.size / 4.0)).clamp(1e-9, 1e9);
        self.production.clear();
        self.production.extend(production);
        self.slope.clear();
        self.slope.extend(slope);
    }

    /// For when the function itself has changed, so that the last gradient says nothing about curvature.
    pub fn forget(&mut self) {
        self.slope.clear();
    }
}

impl Ascent {
    pub fn new(problem: &Problem, start: Vec<f64>) -> Self {
        let stride = Stride { size: 1.0 / problem.periods as f64, production: Vec::new(), slope: Vec::new() };
        Self {
            lookahead: start.clone(),
            next: start.clone(),
            decisions: start,
            prices: vec![0.0; problem.machines.len() * problem.periods],
            strides: vec![stride; problem.items.len()],
            give: vec![0.0; problem.routes.len()],
            run_length: 0,
        }
    }

    /// Takes one step, given each item's tangent at the lookahead.
    pub fn advance(&mut self, problem: &Problem, tangents: &[Cut]) {
        let periods = problem.periods;
        for (r, route) in problem.routes.iter().enumerate() {
            let item = &problem.items[route.item];
            let size = self.strides[route.item].size / item.routes.len() as f64;
            self.give[r] = size * route.load / item.weight;
            for t in 0..periods {
                self.next[r * periods + t] =
                    self.lookahead[r * periods + t] + size * (tangents[route.item].slope[t] - route.cost[t]);
            }
        }
        for machine in 0..problem.machines.len() {
            (0..periods).for_each(|t| self.project(problem, machine, t));
        }

        // Momentum is dropped when it has begun to work against the gradient.
        let agreement = |r: usize| {
            let along = |k: usize| (self.next[k] - self.lookahead[k]) * (self.next[k] - self.decisions[k]);
            (r * periods..(r + 1) * periods).map(along).sum::<f64>() * problem.routes[r].load / self.give[r]
        };
        self.run_length =
            if (0..problem.routes.len()).map(agreement).sum::<f64>() < 0.0 { 0 } else { self.run_length + 1 };
        let momentum = self.run_length as f64 / (self.run_length + 3) as f64;
        for ((lookahead, next), last) in self.lookahead.iter_mut().zip(&self.next).zip(&self.decisions) {
            *lookahead = positive(next + momentum * (next - last));
        }
        std::mem::swap(&mut self.decisions, &mut self.next);
    }

    /// Exact projection on one capacity row: finds the least price at which what is wanted fits.
    /// The load is convex and piecewise linear in the price, so Newton's method ends in a few steps.
    fn project(&mut self, problem: &Problem, machine: usize, t: usize) {
        let (periods, routes) = (problem.periods, &problem.machines[machine].routes);
        let capacity = problem.machines[machine].capacity[t];
        let mut price = self.prices[machine * periods + t];
        let mut last_active = usize::MAX;
        for round in 0..routes.len() + 3 {
            let (mut wanted, mut give, mut active) = (0.0, 0.0, 0);
            for &r in routes {
                if self.next[r * periods + t] > price * self.give[r] {
                    wanted += problem.routes[r].load * self.next[r * periods + t];
                    give += problem.routes[r].load * self.give[r];
                    active += 1;
                }
            }
            if active == last_active || (active == 0 && round > 0) {
                break;
            }
            price = if active == 0 { 0.0 } else { positive((wanted - capacity) / give) };
            last_active = active;
        }
        self.prices[machine * periods + t] = price;
        let mut load = 0.0;
        for &r in routes {
            self.next[r * periods + t] = positive(self.next[r * periods + t] - price * self.give[r]);
            load += problem.routes[r].load * self.next[r * periods + t];
        }
        // Very long steps lose digits in the subtraction.
        if load > capacity {
            routes.iter().for_each(|r| self.next[r * periods + t] *= capacity / load);
        }
    }
}

#[inline(always)]
fn positive(value: f64) -> f64 {
    if value > 0.0 { value } else { 0.0 }
}
