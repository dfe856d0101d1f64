//! Nesterov's accelerated ascent with adaptive restarts, projected onto capacity, with a step size for each product.
//!
//! ```text
//! next      = project(lookahead + step * gradient(lookahead))
//! lookahead = next + k / (k + 3) * (next - decisions),   k steps after the last restart
//! ```

use super::step_size::StepSize;
use crate::math::{Matrix, positive_part};
use crate::optimise::problem::ScaledProblem;
use crate::simulate::Cut;

/// A step may move production by one mean demand, and this share of the item's largest decision.
const LARGEST_MOVE_SHARE: f64 = 0.5;
/// In that limit the slope itself counts this much, so that the projection does not subtract huge numbers.
const SLOPE_SHARE: f64 = 1e-4;

pub(super) struct Ascent {
    /// Always feasible.
    pub decisions: Matrix,
    /// Where momentum carries the decisions, and so where the next gradient is taken.
    pub lookahead: Matrix,
    /// The projection's multipliers: estimates of capacity's worth.
    pub prices: Matrix,
    /// By item.
    pub step_sizes: Vec<StepSize>,
    next: Matrix,
    /// By route: how far its decisions fall when its machine's price rises by 1.
    price_response: Vec<f64>,
    steps_since_restart: usize,
}

impl Ascent {
    pub fn new(problem: &ScaledProblem, start: Matrix) -> Self {
        Self {
            lookahead: start.clone(),
            next: start.clone(),
            decisions: start,
            prices: problem.no_prices(),
            step_sizes: vec![StepSize::new(problem.periods); problem.items.len()],
            price_response: vec![0.0; problem.routes.len()],
            steps_since_restart: 0,
        }
    }

    /// Keeps the step sizes and prices, which change little with the sample.
    pub fn restart(&mut self, start: &Matrix) {
        self.decisions.copy_from(start);
        self.lookahead.copy_from(start);
        self.steps_since_restart = 0;
        self.forget_gradients();
    }

    pub fn forget_gradients(&mut self) {
        for step_size in &mut self.step_sizes {
            step_size.forget_gradient();
        }
    }

    /// Takes one step, given each item's tangent at the lookahead.
    pub fn advance(&mut self, problem: &ScaledProblem, tangents: &[Cut]) {
        for (item, tangent) in tangents.iter().enumerate() {
            self.limit_step(problem, item, &tangent.slope);
        }
        self.climb(problem, tangents);
        for machine in 0..problem.machines.len() {
            for t in 0..problem.periods {
                self.project(problem, machine, t);
            }
        }
        self.apply_momentum(problem);
    }

    /// Where profit is flat, steps grow without limit, and would then leap from plateau to cliff and back.
    /// So no step may move production by much more than there is of it.
    fn limit_step(&mut self, problem: &ScaledProblem, index: usize, slope: &[f64]) {
        let item = &problem.items[index];
        let (mut largest_decision, mut largest_push) = (0.0, 0.0);
        for r in item.routes.clone() {
            let (route, made) = (&problem.routes[r], self.lookahead.row(r));
            let (prices, per_price) = (self.prices.row(route.machine), route.load / item.weight);
            for t in 0..problem.periods {
                let net = slope[t] - route.cost[t] - prices[t] * per_price;
                let push =
                    if made[t] > 0.0 { net.abs() } else { positive_part(net) } + SLOPE_SHARE * positive_part(slope[t]);
                largest_push += positive_part(push - largest_push);
                largest_decision += positive_part(made[t] - largest_decision);
            }
        }
        self.step_sizes[index].limit_to((1.0 + LARGEST_MOVE_SHARE * largest_decision) / largest_push);
    }

    /// The step along the gradient, before capacity is considered. An item's routes share its step.
    fn climb(&mut self, problem: &ScaledProblem, tangents: &[Cut]) {
        for (r, route) in problem.routes.iter().enumerate() {
            let item = &problem.items[route.item];
            let size = self.step_sizes[route.item].get() / item.routes.len() as f64;
            self.price_response[r] = size * route.load / item.weight;
            let (from, slope) = (self.lookahead.row(r), &tangents[route.item].slope);
            for (t, next) in self.next.row_mut(r).iter_mut().enumerate() {
                *next = from[t] + size * (slope[t] - route.cost[t]);
            }
        }
    }

    /// Exact projection on one capacity row, which each decision has only one of.
    fn project(&mut self, problem: &ScaledProblem, machine: usize, t: usize) {
        let (routes, capacity) = (&problem.machines[machine].routes, problem.capacity[(machine, t)]);
        let price = self.clearing_price(problem, machine, t);
        self.prices[(machine, t)] = price;
        let mut load = 0.0;
        for &r in routes {
            let next = &mut self.next[(r, t)];
            *next = positive_part(*next - price * self.price_response[r]);
            load += problem.routes[r].load * *next;
        }
        // Very long steps lose digits in the subtraction.
        if load > capacity {
            for &r in routes {
                self.next[(r, t)] *= capacity / load;
            }
        }
    }

    /// The least price at which what is wanted fits. The load is convex and piecewise linear in the price, so Newton's
    /// method ends once the routes that still want any stay the same. After its first steps, each drops at least one.
    fn clearing_price(&self, problem: &ScaledProblem, machine: usize, t: usize) -> f64 {
        let (routes, capacity) = (&problem.machines[machine].routes, problem.capacity[(machine, t)]);
        let (mut price, mut last_active) = (self.prices[(machine, t)], None);
        for round in 0..routes.len() + 3 {
            let (mut wanted, mut response, mut active) = (0.0, 0.0, 0_usize);
            for &r in routes {
                if self.next[(r, t)] > price * self.price_response[r] {
                    wanted += problem.routes[r].load * self.next[(r, t)];
                    response += problem.routes[r].load * self.price_response[r];
                    active += 1;
                }
            }
            if last_active == Some(active) || (active == 0 && round > 0) {
                break;
            }
            price = if active == 0 { 0.0 } else { positive_part((wanted - capacity) / response) };
            last_active = Some(active);
        }
        price
    }

    /// Momentum is dropped when it has begun to work against the gradient: O'Donoghue and Candès's restart.
    fn apply_momentum(&mut self, problem: &ScaledProblem) {
        let agreement = |r: usize| {
            let moves = self.next.row(r).iter().zip(self.lookahead.row(r)).zip(self.decisions.row(r));
            let along: f64 = moves.map(|((next, lookahead), last)| (next - lookahead) * (next - last)).sum();
            along * problem.routes[r].load / self.price_response[r]
        };
        let is_opposed = (0..problem.routes.len()).map(agreement).sum::<f64>() < 0.0;
        self.steps_since_restart = if is_opposed { 0 } else { self.steps_since_restart + 1 };
        let momentum = self.steps_since_restart as f64 / (self.steps_since_restart + 3) as f64;
        let moves = self.next.values().iter().zip(self.decisions.values());
        for (lookahead, (next, last)) in self.lookahead.values_mut().iter_mut().zip(moves) {
            *lookahead = positive_part(next + momentum * (next - last));
        }
        std::mem::swap(&mut self.decisions, &mut self.next);
    }
}
