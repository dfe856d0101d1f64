//! What a held plan offers to each product's customers. The plan has first claim on a component.
//!
//! ```text
//! free[t]     = opening stock + all that has arrived - all that starts have taken, up to t
//! released[t] = the least free[u] over u >= t
//! reserved[t] = free[t] - released[t]
//! ```
//!
//! Supply is then certain, so each product's sales can be simulated alone.

use super::plan::Plan;
use super::plant::Plant;
use super::product::Product;
use serde::{Deserialize, Serialize};

/// One product's part of a plan, by period.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Supply {
    /// What joins the stock that customers may take. The first is negative if some opening stock is reserved.
    pub offered: Vec<f64>,
    /// In stock at the end of the period, for later starts.
    pub reserved: Vec<f64>,
    /// Of its starts: machines, unit costs, set-ups, and a share of overtime in proportion to its load.
    pub cost: Vec<f64>,
}

impl Supply {
    /// All that the product pays in a period besides what its sales and their stock do.
    pub fn outlay(&self, product: &Product, t: usize) -> f64 {
        self.cost[t] + product.holding[t] * self.reserved[t]
    }
}

impl Plan {
    /// What starts take of each product, by product and period. `plant` must be the one that the plan is for.
    pub fn consumption(&self, plant: &Plant) -> Vec<Vec<f64>> {
        let mut taken = vec![vec![0.0; plant.horizon()]; plant.products.len()];
        for (i, product) in plant.products.iter().enumerate().filter(|(_, own)| !own.sourcing.components.is_empty()) {
            let starts = self.production(i);
            for component in &product.sourcing.components {
                for (taken, started) in taken[component.product].iter_mut().zip(&starts) {
                    *taken += component.quantity * started;
                }
            }
        }
        taken
    }

    /// By period. `taken` is the product's [`consumption`](Self::consumption). Negative if the plan cannot be run.
    pub(crate) fn free_stock(&self, plant: &Plant, index: usize, taken: &[f64]) -> Vec<f64> {
        let (product, mut stock) = (&plant.products[index], plant.products[index].initial_stock.max(0.0));
        let after = |(arrived, taken): (f64, &f64)| {
            stock += arrived - taken;
            stock
        };
        product.sourcing.arrivals(&self.production(index)).into_iter().zip(taken).map(after).collect()
    }

    /// By product.
    pub(crate) fn supplies(&self, plant: &Plant) -> Vec<Supply> {
        let (periods, premiums) = (plant.horizon(), self.overtime_premiums(plant));
        let supply = |(i, taken): (usize, Vec<f64>)| {
            let (product, starts) = (&plant.products[i], self.production(i));
            let cost = |t: usize| {
                let routes = product.routes.iter().enumerate();
                let overtime = routes.map(|(r, own)| premiums[own.machine][t] * own.usage * self.quantities(i, r)[t]);
                let setup_times = product.lots.setup_time.iter().filter(|(m, _)| self.runs_on(plant, i, *m, t));
                let setups = setup_times.map(|&(m, time)| time * (plant.machines[m].cost[t] + premiums[m][t]));
                let setups = setups.sum::<f64>() + if starts[t] > 0.0 { product.lots.setup_cost_in(t) } else { 0.0 };
                self.machine_cost(plant, i, t)
                    + overtime.sum::<f64>()
                    + product.sourcing.unit_cost_in(t) * starts[t]
                    + setups
            };
            let (offered, reserved) = match taken.iter().any(|units| *units > 0.0) {
                true => release(product.initial_stock.max(0.0), &self.free_stock(plant, i, &taken)),
                false => (product.sourcing.arrivals(&starts), vec![0.0; periods]),
            };
            Supply { offered, reserved, cost: (0..periods).map(cost).collect() }
        };
        self.consumption(plant).into_iter().enumerate().map(supply).collect()
    }

    /// By machine and period: the cost of overtime, spread over each unit of the load.
    fn overtime_premiums(&self, plant: &Plant) -> Vec<Vec<f64>> {
        let mut premiums = self.load(plant);
        for (machine, loads) in plant.machines.iter().zip(&mut premiums) {
            for (t, load) in loads.iter_mut().enumerate() {
                let overtime = machine.overtime_used(t, *load);
                *load = if overtime > 0.0 { machine.overtime_cost[t] * overtime / *load } else { 0.0 };
            }
        }
        premiums
    }
}

/// For each period, the least of the values from then on, and not below 0.
pub(super) fn least_from_then_on(values: &[f64]) -> Vec<f64> {
    let mut least = values.to_vec();
    for t in (1..least.len()).rev() {
        least[t - 1] = least[t - 1].min(least[t]);
    }
    least.into_iter().map(|value| value.max(0.0)).collect()
}

/// What is offered, and what is reserved.
fn release(opening_stock: f64, free: &[f64]) -> (Vec<f64>, Vec<f64>) {
    let mut before = opening_stock;
    let period = |(released, free): (f64, &f64)| {
        (released - std::mem::replace(&mut before, released), (free - released).max(0.0))
    };
    least_from_then_on(free).into_iter().zip(free).map(period).unzip()
}
