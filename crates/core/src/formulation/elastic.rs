//! Rows that may be broken, at a cost. The scales must make a money of 1 of all that is needed of each product.

use super::rows::{ANY, Formulation};
use crate::math::lp::{Constraint, Row, Scale, Variable};
use crate::model::{Plant, Product};

/// Against a cost of 1 for making all that is needed of a product in some other place.
const COST_OF_GIVING_WAY: f64 = 1e4;
/// A component is called short only where no more capacity would bring it.
const COMPONENT_OVER_CAPACITY: f64 = 1e3;
/// Keeps the costs within what simplex can tell apart.
const HEAVIEST_LACK: f64 = 1e3;
/// For each period that something comes later, it costs this share less.
const LATER_IS_CHEAPER: f64 = 1e-3;

#[derive(Clone, Copy)]
pub(crate) enum Lack {
    Machine(usize),
    Component(usize),
}

/// How much of something is lacking in a period.
pub(crate) struct Slack {
    pub lack: Lack,
    pub period: usize,
    pub amount: Variable,
    /// Of that amount.
    pub size: f64,
}

fn discount(t: usize) -> f64 {
    1.0 - LATER_IS_CHEAPER * t as f64
}

impl Formulation {
    /// At no cost.
    pub fn keep_what_is_left(&mut self, product: usize) {
        self.products[product].stock = self.add_level(product, 1.0, |_| (0.0, ANY));
    }

    /// Locks may be cut, and every quantity has a small cost. Later locks give way first, so that one which could be met
    /// is not blamed for them.
    pub fn let_locks_give_way(&mut self, plant: &Plant) {
        for (product, rows) in plant.products.iter().zip(&self.products) {
            let scale = rows.scale.times(1.0 / product.sourcing.yield_share);
            let quantities = rows.made.iter().chain(&rows.parts_of_start).flatten();
            quantities.for_each(|quantity| self.lp.add_profit(*quantity, -scale.worth));
            for (t, lock) in (0..plant.horizon()).filter_map(|t| Some((t, product.fixed_start(t)?))) {
                let cut = self.lp.add_variable(scale, -COST_OF_GIVING_WAY * discount(t) * scale.worth, ANY);
                self.lp.add_row(Row::equal(rows.start(t, 1.0).chain([(cut, 1.0)]), lock));
            }
        }
    }

    /// Machines may be overloaded, and components overdrawn.
    pub fn let_limits_give_way(&mut self, plant: &Plant) -> Vec<Slack> {
        let mut slacks = Vec::new();
        let mut add_slack = |lack: Lack, period: usize, row: Constraint, scale: Scale, cost: f64| {
            let amount = self.lp.add_variable(scale, -cost / scale.size, ANY);
            self.lp.add_term(row, amount, -1.0);
            slacks.push(Slack { lack, period, amount, size: scale.size });
        };
        let mut weights = vec![0.0; plant.products.len()];
        for i in plant.bottom_up() {
            // A lack costs more than those of all its components, so that the deepest cause is the one named.
            let Product { sourcing, .. } = &plant.products[i];
            let below: f64 = sourcing.components.iter().map(|component| weights[component.product]).sum();
            weights[i] = 1.0 + below.min(HEAVIEST_LACK);
            let rows = &self.products[i];
            for (t, balance) in rows.balances.iter().enumerate().filter(|_| rows.has_users) {
                // The discount names it for the period in which it is felt.
                add_slack(
                    Lack::Component(i),
                    t,
                    *balance,
                    rows.scale,
                    COMPONENT_OVER_CAPACITY * weights[i] * discount(t),
                );
            }
        }
        for (m, rows) in self.machines.iter().enumerate().filter_map(|(m, rows)| Some((m, rows.as_ref()?))) {
            for (t, capacity) in rows.capacities.iter().enumerate() {
                add_slack(Lack::Machine(m), t, *capacity, rows.scale, 1.0);
            }
        }
        slacks
    }
}
