//! Quantities to make, and the load that they put on machines.

use super::plant::Plant;
use serde::{Deserialize, Serialize};

/// Typed numbers can add up to this share more than was meant.
const TYPED_ROUNDING: f64 = 1e-9;
/// A load of this share shows as 100%.
const FULL_SHARE: f64 = 0.995;

/// Whether a load is over capacity by more than the rounding of typed numbers.
pub fn is_breach(load: f64, capacity: f64) -> bool {
    load > capacity * (1.0 + TYPED_ROUNDING)
}

/// Whether a machine has no room left.
pub fn is_full(load: f64, capacity: f64) -> bool {
    capacity > 0.0 && load >= FULL_SHARE * capacity
}

/// How much of each product to make, on each of its machines, in each period.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    periods: usize,
    /// For each product, its routes' quantities one after another.
    products: Vec<Vec<f64>>,
    /// For each product, what is started by period; empty where that is the sum over its routes.
    #[serde(default)]
    starts: Vec<Vec<f64>>,
}

impl Plan {
    /// Where a product has no step or several, what it starts is left at 0.
    pub(crate) fn from_fn(plant: &Plant, mut quantity: impl FnMut(usize, usize, usize) -> f64) -> Self {
        let periods = plant.horizon();
        let products = (plant.products.iter().enumerate())
            .map(|(i, product)| {
                (0..product.routes.len() * periods).map(|k| quantity(i, k / periods, k % periods)).collect()
            })
            .collect();
        let starts = plant.products.iter().map(|own| vec![0.0; if own.has_one_step() { 0 } else { periods }]).collect();
        Self { periods, products, starts }
    }

    pub(crate) fn set_quantity(&mut self, product: usize, route: usize, t: usize, quantity: f64) {
        self.products[product][route * self.periods + t] = quantity;
    }

    /// The caller makes each of the product's steps add up to it.
    pub(crate) fn set_start(&mut self, product: usize, t: usize, quantity: f64) {
        self.starts[product].get_mut(t).into_iter().for_each(|start| *start = quantity);
    }

    /// Each step shares the new start out as it did the old. One that made nothing takes its lightest open route.
    pub(crate) fn resize_start(&mut self, plant: &Plant, index: usize, t: usize, start: f64) {
        let product = &plant.products[index];
        self.set_start(index, t, start);
        for step in product.steps() {
            let total: f64 = step.clone().map(|r| self.quantities(index, r)[t]).sum();
            if total == start {
                continue;
            } else if total > 0.0 {
                step.for_each(|r| self.set_quantity(index, r, t, self.quantities(index, r)[t] / total * start));
            } else {
                self.set_quantity(index, product.lightest_route(step, t), t, start);
            }
        }
    }

    /// Takes the quantities of these products from a plan that has only them.
    pub(crate) fn put(&mut self, products: &[usize], part: Plan) {
        for ((&index, made), starts) in products.iter().zip(part.products).zip(part.starts) {
            (self.products[index], self.starts[index]) = (made, starts);
        }
    }

    pub(crate) fn idle(plant: &Plant) -> Self {
        Self::from_fn(plant, |_, _, _| 0.0)
    }

    /// The planner's own plan. What it does not mention is not made, and a step that it says nothing of is shared evenly.
    pub(crate) fn own(plant: &Plant) -> Self {
        let mut plan = Self::from_fn(plant, |i, route, t| {
            let product = &plant.products[i];
            let machine = &plant.machines[product.routes[route].machine].name;
            product.own_plan.iter().find(|(name, _)| name == machine).map_or(0.0, |(_, quantities)| quantities[t])
        });
        for (i, product) in plant.products.iter().enumerate() {
            for (t, &started) in product.own_starts.iter().enumerate() {
                plan.set_start(i, t, started);
                for step in product.steps() {
                    let given: f64 = step.clone().map(|r| plan.quantities(i, r)[t]).sum();
                    for r in step.clone() {
                        let share =
                            if given > 0.0 { plan.quantities(i, r)[t] / given } else { 1.0 / step.len() as f64 };
                        plan.set_quantity(i, r, t, share * started);
                    }
                }
            }
        }
        plan
    }

    /// By period, for one of the product's [`routes`](crate::Product::routes).
    ///
    /// # Panics
    /// If the plant has no such product or route.
    pub fn quantities(&self, product: usize, route: usize) -> &[f64] {
        &self.products[product][route * self.periods..][..self.periods]
    }

    /// What is started or ordered, by period, over all machines.
    ///
    /// # Panics
    /// If the plant has no such product.
    pub fn production(&self, product: usize) -> Vec<f64> {
        (0..self.periods).map(|t| self.start(product, t)).collect()
    }

    pub(crate) fn start(&self, product: usize, t: usize) -> f64 {
        match self.starts.get(product).and_then(|starts| starts.get(t)) {
            Some(start) => *start,
            None => self.products[product].chunks_exact(self.periods).map(|route| route[t]).sum(),
        }
    }

    /// The capacity that set-ups take, by machine and period. `plant` must be the one that the plan is for.
    pub fn setup_load(&self, plant: &Plant) -> Vec<Vec<f64>> {
        let mut load = vec![vec![0.0; self.periods]; plant.machines.len()];
        for (i, t) in (0..plant.products.len()).flat_map(|i| (0..self.periods).map(move |t| (i, t))) {
            self.setups(plant, i, t).for_each(|(machine, time)| load[machine][t] += time);
        }
        load
    }

    /// The machines that are set up for a product in a period, each with the capacity that it loses. All are positions
    /// in `plant`.
    pub fn setups(&self, plant: &Plant, product: usize, period: usize) -> impl Iterator<Item = (usize, f64)> {
        let times = plant.products[product].lots.setup_time.iter().copied();
        times.filter(move |(machine, _)| self.runs_on(plant, product, *machine, period))
    }

    /// Whether a machine makes any of a product in a period, in any step. All are positions in `plant`.
    pub fn runs_on(&self, plant: &Plant, product: usize, machine: usize, period: usize) -> bool {
        let mut routes = plant.products[product].routes.iter().enumerate();
        routes.any(|(r, route)| route.machine == machine && self.quantities(product, r)[period] > 0.0)
    }

    /// Capacity used, set-ups included, by machine and period. `plant` must be the one that the plan is for.
    pub fn load(&self, plant: &Plant) -> Vec<Vec<f64>> {
        let mut load = self.setup_load(plant);
        for (i, product) in plant.products.iter().enumerate() {
            for (r, route) in product.routes.iter().enumerate() {
                for (used, quantity) in load[route.machine].iter_mut().zip(self.quantities(i, r)) {
                    *used += route.usage * quantity;
                }
            }
        }
        load
    }

    pub(crate) fn part(&self, products: impl IntoIterator<Item = usize>) -> Plan {
        let (products, starts) =
            products.into_iter().map(|i| (self.products[i].clone(), self.starts[i].clone())).unzip();
        Self { periods: self.periods, products, starts }
    }

    pub(crate) fn after_first_period(&self) -> Plan {
        self.within(1..self.periods)
    }

    pub(crate) fn first_periods(&self, count: usize) -> Plan {
        self.within(0..count)
    }

    fn within(&self, periods: std::ops::Range<usize>) -> Plan {
        let part = |routes: &Vec<f64>| {
            routes.chunks(self.periods).flat_map(|route| &route[periods.clone()]).copied().collect()
        };
        let [products, starts] = [&self.products, &self.starts].map(|all| all.iter().map(part).collect());
        Self { periods: periods.len(), products, starts }
    }
}
