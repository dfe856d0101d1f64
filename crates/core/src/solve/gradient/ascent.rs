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
    /// How long the step has been far shorter than it could be.
    calm_steps: usize,
    production: Vec<f64>,
    slope: Vec<f64>,
}

const GROWTH: f64 = 1.04;
/// A step of exactly the inverse curvature can hop back and forth over a corner for ever.
const CAUTION: f64 = 0.8;

impl Stride {
    pub fn observe(&mut self, production: &[f64], slope: &[f64]) {
        let (mut turned, mut against, mut total) = (0.0, 0.0, 1.0);
        for t in 0..self.slope.len() {
            let change = slope[t] - self.slope[t];
            turned += change * change;
            against -= change * (production[t] - self.production[t]);
            total += production[t];
        }
        // The kernel sees production in f32, so a slope can change for a move that is only rounding.
        let unseen = 2e-7 * total * f64::sqrt(turned);
        let safe = if turned > 1e-12 { CAUTION * (positive(against) + unseen) / turned } else { f64::INFINITY };
        self.calm_steps = if safe > 4.0 * self.size { self.calm_steps + 1 } else { 0 };
        let growth = if self.calm_steps > 10 { 1.3 } else { GROWTH };
        self.size = (self.size * growth).min(safe.max(self.size / 4.0)).min(1e9);
        self.production.clear();
        self.production.extend(production);
        self.slope.clear();
        self.slope.extend(slope);
    }

    /// How far `production` is from where the last gradient was taken.
    pub fn distance_to(&self, production: &[f64]) -> f64 {
        self.production.iter().zip(production).map(|(from, to)| (to - from).abs()).fold(0.0, f64::max)
    }

    /// For when the function itself has changed, so that the last gradient says nothing about curvature.
    pub fn forget(&mut self) {
        self.slope.clear();
    }
}

impl Ascent {
    pub fn new(problem: &Problem, start: Vec<f64>) -> Self {
        let stride =
            Stride { size: 1.0 / problem.periods as f64, calm_steps: 0, production: Vec::new(), slope: Vec::new() };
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
        (0..problem.items.len()).for_each(|item| self.rein_in(problem, item, &tangents[item].slope));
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

    /// Where profit is flat, steps grow without limit, and would then leap from plateau to cliff and back.
    /// So no step may move production by much more than there is of it.
    fn rein_in(&mut self, problem: &Problem, index: usize, slope: &[f64]) {
        let (item, periods) = (&problem.items[index], problem.periods);
        let (mut largest, mut push) = (0.0, 0.0);
        for r in item.routes.clone() {
            let (route, made) = (&problem.routes[r], &self.lookahead[r * periods..][..periods]);
            let (prices, per_price) = (&self.prices[route.machine * periods..][..periods], route.load / item.weight);
            for t in 0..periods {
                let net = slope[t] - route.cost[t] - prices[t] * per_price;
                // The slope itself counts a little, so that the projection does not subtract huge numbers.
                let own = if made[t] > 0.0 { net.abs() } else { positive(net) } + 1e-4 * positive(slope[t]);
                push += positive(own - push);
                largest += positive(made[t] - largest);
            }
        }
        let stride = &mut self.strides[index];
        stride.size = stride.size.min((1.0 + 0.5 * largest) / push);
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
