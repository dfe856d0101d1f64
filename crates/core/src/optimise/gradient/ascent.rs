//! Nesterov's accelerated ascent with adaptive restarts, projected onto the rules, with a step size for each product.
//!
//! ```text
//! next      = project(lookahead + step * gradient(lookahead))
//! lookahead = next + k / (k + 3) * (next - decisions),   k steps after the last restart
//! ```

use super::projection::{Projection, is_shared};
use super::step_size::StepSize;
use crate::feasibility::Repairer;
use crate::math::{Amount, Matrix, positive_part};
use crate::optimise::optimiser::Climb;
use crate::optimise::problem::ScaledProblem;
use crate::simulate::Cut;

/// A step may move production by one mean demand, and this share of the item's largest decision.
const LARGEST_MOVE_SHARE: f64 = 0.5;
/// In that limit the slope itself counts this much, so that the projection does not subtract huge numbers.
const SLOPE_SHARE: f64 = 1e-4;
/// A locked start's share-out has no curvature to limit its step, and a long one would keep prices from settling.
const LONGEST_STEP_WITH_SHARED_LOCKS: f64 = 2.0;

pub(in crate::optimise) struct Ascent {
    /// Feasible, but for a little overload where machines share locked starts.
    pub(super) decisions: Matrix,
    /// Where momentum carries the decisions, and so where the next gradient is taken.
    lookahead: Matrix,
    /// By item.
    pub(super) step_sizes: Vec<StepSize>,
    pub(super) projection: Projection,
    repairer: Repairer,
    next: Matrix,
    /// By route: its share of its item's step, over that item's weight.
    strides: Vec<f64>,
    /// By route: how far its decisions fall when its machine's price rises by 1.
    price_response: Vec<f64>,
    steps_since_restart: usize,
}

impl Climb for Ascent {
    fn production_ahead(&self, problem: &ScaledProblem) -> Matrix {
        problem.production(&self.lookahead)
    }

    fn advance(&mut self, problem: &ScaledProblem, production: &Matrix, tangents: &[Cut]) {
        let mut shifted = Vec::new();
        for (i, (item, tangent)) in problem.items.iter().zip(tangents).enumerate() {
            self.step_sizes[i].observe(production.row(i), &tangent.slope);
            let mut slope = &tangent.slope;
            if item.lead_time > 0 {
                // By the period of the start.
                shifted.clear();
                shifted.extend(slope.iter().skip(item.lead_time));
                shifted.resize(problem.periods, 0.0);
                slope = &shifted;
            }
            self.limit_step(problem, i, slope);
            self.climb(problem, i, slope);
        }
        self.projection.project(problem, &mut self.next, &self.price_response);
        self.apply_momentum(problem);
    }

    fn feasible_decisions(&mut self, problem: &ScaledProblem) -> Matrix {
        if self.projection.is_exact() {
            return self.decisions.clone();
        }
        problem.feasible(&problem.exact_plan(&self.decisions), &mut self.repairer)
    }
}

impl Ascent {
    pub fn new(problem: &ScaledProblem, start: Matrix) -> Self {
        Self {
            lookahead: start.clone(),
            next: start.clone(),
            decisions: start,
            step_sizes: vec![StepSize::new(problem.periods); problem.items.len()],
            projection: Projection::new(problem),
            repairer: problem.repairer(),
            strides: vec![0.0; problem.routes.len()],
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

    /// Where profit is flat, steps grow without limit, and would then leap from plateau to cliff and back.
    /// So no step may move production by much more than there is of it.
    fn limit_step(&mut self, problem: &ScaledProblem, index: usize, slope: &[f64]) {
        let item = &problem.items[index];
        let (mut largest_decision, mut largest_push) = (0.0, 0.0);
        for r in item.routes.clone() {
            let (route, made) = (&problem.routes[r], self.lookahead.row(r));
            let (prices, per_price) = (self.projection.prices.row(route.machine), route.load / item.weight);
            for (t, ((made, slope), (cost, price))) in
                made.iter().zip(slope).zip(route.cost.iter().zip(prices)).enumerate()
            {
                let net = slope - cost - price * per_price;
                let push =
                    if *made > 0.0 { net.abs() } else { positive_part(net) } + SLOPE_SHARE * positive_part(*slope);
                if item.fixed_start(t).is_none() {
                    largest_push = push.greatest(largest_push);
                    largest_decision = made.greatest(largest_decision);
                }
            }
        }
        self.step_sizes[index].limit_to((1.0 + LARGEST_MOVE_SHARE * largest_decision) / largest_push);
        if item.fixed_starts.iter().flatten().any(|start| is_shared(item, *start)) {
            self.step_sizes[index].limit_to(LONGEST_STEP_WITH_SHARED_LOCKS);
        }
    }

    /// The step along the gradient, before capacity is considered. An item's routes share its step.
    fn climb(&mut self, problem: &ScaledProblem, index: usize, slope: &[f64]) {
        let item = &problem.items[index];
        let size = self.step_sizes[index].get() / item.routes.len() as f64;
        for r in item.routes.clone() {
            let route = &problem.routes[r];
            self.strides[r] = size / item.weight;
            self.price_response[r] = self.strides[r] * route.load;
            let gains = slope.iter().zip(&route.cost).map(|(slope, cost)| slope - cost);
            for ((next, from), gain) in self.next.row_mut(r).iter_mut().zip(self.lookahead.row(r)).zip(gains) {
                *next = from + size * gain;
            }
        }
    }

    /// Momentum is dropped when it has begun to work against the gradient: O'Donoghue and Candès's restart.
    fn apply_momentum(&mut self, problem: &ScaledProblem) {
        let agreement = |r: usize| {
            let moves = self.next.row(r).iter().zip(self.lookahead.row(r)).zip(self.decisions.row(r));
            let along: f64 = moves.map(|((next, lookahead), last)| (next - lookahead) * (next - last)).sum();
            along / self.strides[r]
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
