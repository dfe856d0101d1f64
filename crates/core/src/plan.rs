use crate::math::round_to_digits;
use crate::plant::{Plant, Product};
use serde::{Deserialize, Serialize};

/// How much of each product to make, on each of its machines, in each period.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    periods: usize,
    /// For each product, its routes' quantities one after another.
    pub(crate) products: Vec<Vec<f64>>,
}

impl Plan {
    pub(crate) fn from_fn(plant: &Plant, mut quantity: impl FnMut(usize, usize, usize) -> f64) -> Self {
        let periods = plant.horizon();
        let products = (plant.products.iter().enumerate())
            .map(|(i, product)| {
                (0..product.routes.len() * periods).map(|k| quantity(i, k / periods, k % periods)).collect()
            })
            .collect();
        Self { periods, products }
    }

    pub(crate) fn idle(plant: &Plant) -> Self {
        Self::from_fn(plant, |_, _, _| 0.0)
    }

    /// The planner's own plan; what it does not mention is not made.
    pub(crate) fn own(plant: &Plant) -> Self {
        Self::from_fn(plant, |i, route, t| {
            let product = &plant.products[i];
            let machine = &plant.machines[product.routes[route].machine].name;
            product.own_plan.iter().find(|(name, _)| name == machine).map_or(0.0, |(_, quantities)| quantities[t])
        })
    }

    /// By period, for one of the product's [`routes`](crate::Product::routes).
    pub fn quantities(&self, product: usize, route: usize) -> &[f64] {
        &self.products[product][route * self.periods..][..self.periods]
    }

    /// By period, over all machines.
    pub fn production(&self, product: usize) -> Vec<f64> {
        (0..self.periods).map(|t| self.products[product].iter().skip(t).step_by(self.periods).sum()).collect()
    }

    /// Capacity used, by machine and period.
    pub fn load(&self, plant: &Plant) -> Vec<Vec<f64>> {
        let mut load = vec![vec![0.0; self.periods]; plant.machines.len()];
        for (i, product) in plant.products.iter().enumerate() {
            for (r, route) in product.routes.iter().enumerate() {
                for (used, quantity) in load[route.machine].iter_mut().zip(self.quantities(i, r)) {
                    *used += route.usage * quantity;
                }
            }
        }
        load
    }

    /// What running the machines costs for one product in one period.
    pub(crate) fn machine_cost(&self, plant: &Plant, product: usize, period: usize) -> f64 {
        let Product { routes, .. } = &plant.products[product];
        (routes.iter().enumerate())
            .map(|(r, route)| {
                plant.machines[route.machine].cost[period] * route.usage * self.quantities(product, r)[period]
            })
            .sum()
    }

    pub(crate) fn part(&self, products: impl IntoIterator<Item = usize>) -> Plan {
        Self { periods: self.periods, products: products.into_iter().map(|i| self.products[i].clone()).collect() }
    }

    pub(crate) fn after_first_period(&self) -> Plan {
        let rest = |routes: &Vec<f64>| routes.chunks(self.periods).flat_map(|route| &route[1..]).copied().collect();
        Self { periods: self.periods - 1, products: self.products.iter().map(rest).collect() }
    }

    /// Removes any excess that rounding left, so that the load is within capacity in whatever order it is summed.
    pub(crate) fn fit_capacity(&mut self, plant: &Plant) {
        let mut routes_on = vec![Vec::new(); plant.machines.len()];
        for (i, product) in plant.products.iter().enumerate() {
            for (r, route) in product.routes.iter().enumerate() {
                routes_on[route.machine].push((i, r * self.periods, route.usage));
            }
        }
        for (machine, routes) in plant.machines.iter().zip(&routes_on) {
            for (t, &capacity) in machine.capacity.iter().enumerate() {
                loop {
                    let loads =
                        routes.iter().map(|&(i, start, usage)| (usage * self.products[i][start + t], i, start, usage));
                    let loads: Vec<_> = loads.filter(|(load, ..)| *load > 0.0).collect();
                    let sums_exactly = loads.len() == 1 || loads.iter().all(|(load, ..)| load.fract() == 0.0);
                    let limit = if sums_exactly { capacity } else { capacity * (1.0 - 1e-12) };
                    let excess = loads.iter().map(|(load, ..)| load).sum::<f64>() - limit;
                    let largest = loads.iter().max_by(|a, b| a.0.total_cmp(&b.0));
                    let Some(&(load, i, start, usage)) = largest.filter(|_| excess > 0.0) else { break };
                    let quantity = &mut self.products[i][start + t];
                    let allowed = if loads.len() == 1 { limit } else { load - excess.max(1e-14 * capacity) };
                    let most = (allowed / usage).min(quantity.next_down()).max(0.0);
                    // Rounded down to ten digits, so that files show 303.1031999 and not 303.10319999936.
                    let rounded = [most, most * (1.0 - 6e-10)].map(|most| round_to_digits(most, 10));
                    *quantity = rounded.into_iter().find(|rounded| *rounded <= most).unwrap_or(most);
                }
            }
        }
    }
}
