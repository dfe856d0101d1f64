//! What a held plan offers to each product's customers, and what it pays for that.

use super::flow;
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
        let product = &plant.products[index];
        flow::free_stock(product.initial_stock, product.sourcing.arrivals(&self.production(index)), taken).collect()
    }

    /// By product.
    pub(crate) fn supplies(&self, plant: &Plant) -> Vec<Supply> {
        let premiums = self.overtime_premiums(plant);
        let supply = |(i, taken): (usize, Vec<f64>)| {
            let mut reserved = vec![0.0; plant.horizon()];
            let offered = if taken.iter().any(|units| *units > 0.0) {
                let mut stock = self.free_stock(plant, i, &taken);
                flow::release(&mut stock, |t, units| reserved[t] = units.max(0.0));
                flow::offer(plant.products[i].initial_stock, &mut stock);
                stock
            } else {
                plant.products[i].sourcing.arrivals(&self.production(i))
            };
            Supply { offered, reserved, cost: self.cost_of_starts(plant, i, &premiums) }
        };
        self.consumption(plant).into_iter().enumerate().map(supply).collect()
    }

    /// One product's, by period.
    fn cost_of_starts(&self, plant: &Plant, index: usize, premiums: &[Vec<f64>]) -> Vec<f64> {
        let product = &plant.products[index];
        let cost = |(t, started): (usize, f64)| {
            let routes = product.routes.iter().enumerate();
            let running = routes.map(|(r, route)| (route.machine, route.usage * self.quantities(index, r)[t]));
            let loads = running.chain(self.setups(plant, index, t));
            let machines: f64 = loads.map(|(m, load)| load * (plant.machines[m].cost[t] + premiums[m][t])).sum();
            let setup = if started > 0.0 { product.lots.setup_cost_in(t) } else { 0.0 };
            machines + product.sourcing.unit_cost_in(t) * started + setup
        };
        self.production(index).into_iter().enumerate().map(cost).collect()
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
