//! Between plans and the values of a formulation's variables.

use super::rows::{Formulation, ProductRows};
use crate::math::lp::Variable;
use crate::model::{Inventory, Plan, Plant, Product, Supply};

impl Formulation {
    /// What the values say is made. It keeps the rules only as well as they keep the rows.
    pub fn plan(&self, plant: &Plant, values: &[f64]) -> Plan {
        let mut plan = Plan::from_fn(plant, |i, r, t| self.products[i].made[r][t].value_in(values).max(0.0));
        for (i, rows) in self.products.iter().enumerate() {
            (0..plant.horizon()).for_each(|t| plan.set_start(i, t, rows.started(t, values)));
        }
        plan
    }

    /// The same, but with starts that close the balances: from the top down, each product gets what its users, its
    /// customers and its stock are said to take. Otherwise the least of thirty errors would decide a product's start.
    pub fn balanced_plan(&self, plant: &Plant, values: &[f64]) -> Plan {
        let mut plan = self.plan(plant, values);
        let mut lacks = self.lp.excess(values);
        for i in plant.bottom_up().into_iter().rev() {
            let product = &plant.products[i];
            let lacking = self.products[i].balances.iter().map(|balance| balance.value_in(&lacks));
            let before = plan.production(i);
            for (t, start) in with_lacks_made_up(product, &before, lacking).into_iter().enumerate() {
                plan.resize_start(plant, i, t, start);
                for component in &product.sourcing.components {
                    let balance = self.balance(component.product, t);
                    let lack = balance.value_in(&lacks) + component.quantity * (start - before[t]);
                    balance.set_in(&mut lacks, lack);
                }
            }
        }
        plan
    }

    /// A plan's quantities, with the stock and sales that follow from them. Any other variables are 0.
    pub fn values_of(&self, plant: &Plant, plan: &Plan) -> Vec<f64> {
        let mut values = self.lp.no_values();
        for (i, (rows, supply)) in self.products.iter().zip(plan.supplies(plant)).enumerate() {
            set_series(&mut values, &rows.parts_of_start[0], plan.production(i));
            for (r, made) in rows.made.iter().enumerate() {
                set_series(&mut values, made, plan.quantities(i, r).iter().copied());
            }
            rows.set_outflow(&mut values, &plant.products[i], &supply);
        }
        for ((machine, rows), load) in plant.machines.iter().zip(&self.machines).zip(plan.load(plant)) {
            let used = load.into_iter().enumerate().map(|(t, load)| machine.overtime_used(t, load));
            set_series(&mut values, rows.as_ref().map_or(&[], |rows| &rows.overtime), used);
        }
        values
    }

    /// A first guess: every product at what has gone into it, and capacity free.
    pub fn prices_at_cost(&self, plant: &Plant) -> Vec<f64> {
        let mut prices = self.lp.no_prices();
        for (rows, cost) in self.products.iter().zip(plant.rolled_up_costs()) {
            rows.balances.iter().for_each(|balance| balance.set_in(&mut prices, cost));
        }
        prices
    }
}

impl ProductRows {
    fn started(&self, t: usize, values: &[f64]) -> f64 {
        self.parts_of_start.iter().map(|part| part[t].value_in(values).max(0.0)).sum()
    }

    fn set_outflow(&self, values: &mut [f64], product: &Product, Supply { offered, reserved, .. }: &Supply) {
        let opening = product.opening_inventory::<f64>();
        if !self.supply.is_empty() {
            let add = |total: &mut f64, units: &f64| {
                *total += units;
                Some(*total)
            };
            set_series(values, &self.supply, offered.iter().scan(opening.stock, add));
            return set_series(values, &self.stock, reserved.iter().copied());
        }
        let sells = !self.sold.is_empty() || !self.backlog.is_empty();
        let demand = Vec::from_iter((0..offered.len()).map(|t| if sells { product.forecast(t) } else { 0.0 }));
        let opening = Inventory { backlog: if sells { opening.backlog } else { 0.0 }, ..opening };
        let flows = Vec::from_iter(opening.run_path(offered, &demand, product.unmet()));
        set_series(values, &self.sold, flows.iter().map(|flows| flows.delivered));
        set_series(values, &self.backlog, flows.iter().map(|flows| flows.closing.backlog));
        set_series(
            values,
            &self.stock,
            flows.iter().zip(reserved).map(|(flows, reserved)| flows.closing.stock + reserved),
        );
    }
}

fn set_series(values: &mut [f64], variables: &[Variable], series: impl IntoIterator<Item = f64>) {
    variables.iter().zip(series).for_each(|(variable, value)| variable.set_in(values, value));
}

/// Starts that bring each period's lack, or that much less where it is negative. It opens no run while there is an earlier one.
fn with_lacks_made_up(product: &Product, starts: &[f64], lacks: impl Iterator<Item = f64>) -> Vec<f64> {
    let pipeline = product.sourcing.pipeline();
    let mut starts = starts.to_vec();
    let mut latest_run = None;
    let mut owed = 0.0;
    for (t, lack) in lacks.enumerate() {
        owed += lack / pipeline.yield_share;
        let own_start = pipeline.start_for(t).filter(|start| product.fixed_start(*start).is_none());
        latest_run = own_start.filter(|start| starts[*start] > 0.0).or(latest_run);
        if let Some(start) = if owed > 0.0 { latest_run.or(own_start) } else { own_start } {
            let change = f64::max(owed, -starts[start]);
            starts[start] += change;
            owed -= change;
        }
    }
    starts
}
