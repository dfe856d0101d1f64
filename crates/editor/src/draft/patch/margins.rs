//! Margins from prices and standard costs, with nothing charged twice.
//!
//! A plan pays for components and machine time as it uses them, and a standard cost includes both. So only the rest of
//! it comes off the price. A bench that sells for 50, and costs 25 of which 20 are components, has a margin of 45.

use super::apply::Patch;
use crate::draft::cells::{Draft, Figure, Record, parents_first};
use crate::names::folded;
use crate::numbers::tidy;
use std::collections::HashMap;
use std::sync::Arc;

/// By folded product name.
#[derive(Clone, Debug, Default)]
pub struct StandardCosts(HashMap<String, Costing>);

#[derive(Clone, Copy, Debug)]
struct Costing {
    cost: f64,
    /// What the plan charged when the margin was last settled. `None` for a margin that is fresh from a file.
    charged: Option<f64>,
}

impl StandardCosts {
    /// A file's margins take the place of earlier ones.
    pub fn update(&mut self, patch: &Patch) {
        for entry in &patch.products {
            match entry.standard_cost {
                Some(cost) => _ = self.0.insert(folded(&entry.name), Costing { cost, charged: None }),
                None if entry.cells.iter().any(|(figure, _)| *figure == Figure::Margin) => {
                    self.0.remove(&folded(&entry.name));
                }
                None => {}
            }
        }
    }
}

impl Draft {
    /// By product: what a plan pays for one unit that arrives, in the first period and on its cheapest machines.
    pub(crate) fn charged_costs(&self) -> Vec<f64> {
        let bills = self.bills();
        let mut costs = vec![0.0; bills.len()];
        for product in parents_first(&bills).into_iter().rev() {
            let record = &self.products[product];
            let components: f64 = bills[product].iter().map(|(component, quantity)| quantity * costs[*component]).sum();
            let started = record.number(Figure::UnitCost).unwrap_or(0.0) + components + self.machine_cost(record);
            costs[product] = started / record.yield_share();
        }
        costs
    }

    fn machine_cost(&self, product: &Record) -> f64 {
        let cost = |(step, machine): (usize, usize)| {
            let usage = self.read_usage(product.text(Figure::usage(step, machine), 0), machine).unwrap_or(0.0);
            usage * self.machines[machine].number(Figure::Cost).unwrap_or(0.0)
        };
        let cheapest = |step: usize| product.routes().filter(|route| route.0 == step).map(cost).reduce(f64::min);
        (0..product.step_count()).filter_map(cheapest).sum()
    }

    /// What these products' margins are net of, all told.
    pub fn implied_standard_costs<'a>(&self, names: impl Iterator<Item = &'a String>) -> StandardCosts {
        let wanted: std::collections::HashSet<String> = names.map(|name| folded(name)).collect();
        let costing = |(record, charged): (&Arc<Record>, f64)| {
            let name = Some(folded(record.text(Figure::Name, 0))).filter(|name| wanted.contains(name))?;
            let is_plain = record.row(Figure::Margin).len() == 1 && record.row(Figure::Price).len() == 1;
            let rest = record.number(Figure::Price)? - record.number(Figure::Margin)?;
            (is_plain && rest > 0.0).then_some((name, Costing { cost: rest + charged, charged: Some(charged) }))
        };
        StandardCosts(self.products.iter().zip(self.charged_costs()).filter_map(costing).collect())
    }

    pub fn settle_margins(&mut self, costs: &StandardCosts) {
        if costs.0.is_empty() {
            return;
        }
        let are_made = self.are_made();
        for (product, charged) in self.charged_costs().into_iter().enumerate() {
            let record = &self.products[product];
            let costing = costs.0.get(&folded(record.text(Figure::Name, 0)));
            let Some((costing, price)) = costing.zip(record.number(Figure::Price)) else { continue };
            let rest = if are_made[product] || charged == 0.0 { (costing.cost - charged).max(0.0) } else { 0.0 };
            if costing.charged.unwrap_or(0.0) != charged && rest < price {
                let margin = tidy(price - tidy(rest)).to_string();
                Arc::make_mut(&mut self.products[product]).put(Figure::Margin, vec![margin]);
            }
        }
    }
}

impl Record {
    pub fn yield_share(&self) -> f64 {
        crate::numbers::parse_share(self.text(Figure::Yield, 0)).filter(|share| *share > 0.0).unwrap_or(1.0)
    }
}
