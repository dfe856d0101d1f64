//! Starts that are not the solver's to choose.

use super::plan::Plan;
use super::plant::Plant;
use super::product::Product;
use super::sourcing::Sourcing;
use std::ops::Range;

/// A lock is met if a start is within this share of it.
const LOCK_TOLERANCE: f64 = 1e-9;

impl Sourcing {
    pub(crate) fn locked_in_all(&self) -> f64 {
        self.locked.iter().flatten().sum()
    }

    pub(crate) fn breaks_lock(&self, period: usize, start: f64) -> bool {
        self.lock_in(period).is_some_and(|lock| (lock - start).abs() > LOCK_TOLERANCE * lock)
    }
}

impl Product {
    /// A lock, or 0 for a start that would neither arrive nor use anything up.
    pub(crate) fn fixed_start(&self, period: usize) -> Option<f64> {
        let is_pointless = period + self.sourcing.lead_time >= self.margin.len() && self.sourcing.components.is_empty();
        self.sourcing.lock_in(period).or(is_pointless.then_some(0.0))
    }

    /// Whether a solver may use one of its routes in a period.
    pub(crate) fn is_open(&self, route: usize, period: usize) -> bool {
        self.closed_runs.binary_search(&(route, period)).is_err()
    }

    /// The open one of a step's routes that takes least capacity.
    pub(crate) fn lightest_route(&self, step: Range<usize>, period: usize) -> usize {
        let weight = |r: usize| if self.is_open(r, period) { self.routes[r].usage } else { f64::INFINITY };
        step.clone().min_by(|a, b| weight(*a).total_cmp(&weight(*b))).unwrap_or(step.start)
    }

    /// Whether a solver may choose its start in a period.
    pub(crate) fn is_free(&self, period: usize) -> bool {
        let has_open_routes = || self.steps().all(|mut step| step.any(|route| self.is_open(route, period)));
        self.fixed_start(period).is_none() && (self.closed_runs.is_empty() || has_open_routes())
    }
}

impl Plant {
    /// The product and period of each lock above 0.
    pub(crate) fn locked_starts(&self) -> impl Iterator<Item = (usize, usize)> {
        self.products.iter().enumerate().flat_map(|(i, product)| {
            let locks = product.sourcing.locked.iter().enumerate();
            locks.filter(|(_, lock)| **lock > Some(0.0)).map(move |(t, _)| (i, t))
        })
    }

    pub(crate) fn has_locked_starts(&self) -> bool {
        self.locked_starts().next().is_some()
    }

    /// The product and period of each lock that a plan breaks.
    pub(crate) fn broken_locks(&self, plan: &Plan) -> Vec<(usize, usize)> {
        let mut broken = Vec::new();
        for (i, Product { sourcing, .. }) in self.products.iter().enumerate() {
            let starts = if sourcing.locked.is_empty() { Vec::new() } else { plan.production(i) };
            broken.extend((0..starts.len()).filter(|t| sourcing.breaks_lock(*t, starts[*t])).map(|t| (i, t)));
        }
        broken
    }
}
