//! The state that re-planning carries from one period to the next.

use super::balance::{Flows, Inventory};
use super::flow::AfterOnePeriod;
use super::plan::Plan;
use super::plant::Plant;
use super::product::Product;
use super::supply::Supply;

/// What a plan inherits from the periods before it, by product.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Opening {
    /// The stock that customers may take, or waiting orders as a negative number.
    pub positions: Vec<f64>,
    /// By period, or empty. Open lots are among them, and reserved stock is in the first.
    pub receipts: Vec<Vec<f64>>,
}

impl Opening {
    pub fn of(plant: &Plant) -> Self {
        let own = |product: &Product| (product.initial_stock, product.sourcing.receipts.clone());
        let (positions, receipts) = plant.products.iter().map(own).unzip();
        Self { positions, receipts }
    }

    pub fn apply_to(&self, plant: &mut Plant) {
        let periods = plant.horizon();
        for ((product, position), receipts) in plant.products.iter_mut().zip(&self.positions).zip(&self.receipts) {
            product.initial_stock = *position;
            product.sourcing.receipts.clone_from(receipts);
            if !receipts.is_empty() {
                product.sourcing.receipts.resize(periods, 0.0);
            }
        }
    }

    /// Of its stock and receipts, at these costs of a unit.
    pub fn worth(&self, costs: &[f64]) -> f64 {
        let units = |i: usize| self.positions[i].max(0.0) + self.receipts[i].iter().sum::<f64>();
        costs.iter().enumerate().map(|(i, cost)| cost * units(i)).sum()
    }

    /// What a plan for `plant` supplies, if it starts from here.
    pub fn supplies(&self, plant: &Plant, plan: &Plan) -> Vec<Supply> {
        if !plant.has_stages() && self.receipts.iter().all(Vec::is_empty) {
            return plan.supplies(plant);
        }
        let mut plant = plant.clone();
        self.apply_to(&mut plant);
        plan.supplies(&plant)
    }

    /// Takes one product through the first period of a plan, which starts so many units of it.
    pub fn run_period(&mut self, index: usize, product: &Product, started: f64, supply: &Supply, demand: f64) -> Flows {
        let flows = Inventory::at(self.positions[index]).meet(supply.offered[0], demand, product.unmet());
        self.positions[index] = flows.closing.position();
        let receipts = &mut self.receipts[index];
        if !receipts.is_empty() {
            receipts.remove(0);
        }
        let mut receive = |due: usize, units: f64| {
            if units > 0.0 {
                receipts.resize(receipts.len().max(due + 1), 0.0);
                receipts[due] += units;
            }
        };
        receive(0, supply.reserved[0]);
        if let AfterOnePeriod::Open { due, units } = product.sourcing.pipeline().after_one_period(started) {
            receive(due, units);
        }
        flows
    }
}
