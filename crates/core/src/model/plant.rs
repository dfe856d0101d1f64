//! A validated scenario: every series has one entry per period and every number makes sense.

use super::options::Options;
use super::product::Product;
use super::sourcing::Component;
use crate::demand::{Correlation, Demand};
use crate::math::Moments;
use serde::{Deserialize, Serialize};
use std::collections::HashMap;

/// A load that is this share over regular capacity is a solver's error, and no overtime.
const LEAST_OVERTIME: f64 = 2e-5;

/// Products that share machines, over some periods. [`Scenario::validate`](crate::scenario::Scenario::validate) makes one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plant {
    /// The scenario's title.
    pub name: String,
    /// What money is counted in. Empty if the scenario does not say.
    #[serde(default)]
    pub currency: String,
    /// Their labels.
    pub periods: Vec<String>,
    /// In the scenario's order.
    pub machines: Vec<Machine>,
    /// In the scenario's order.
    pub products: Vec<Product>,
    /// The share of all demand, in units, to serve on time.
    pub fill_rate_target: Option<f64>,
    /// All 0 where demands are independent.
    #[serde(default)]
    pub correlation: Correlation,
    pub(crate) options: Options,
}

/// Anything of limited capacity that products are made on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Machine {
    /// Unique in its plant.
    pub name: String,
    /// By period.
    pub capacity: Vec<f64>,
    /// What its capacity is counted in. Empty if the scenario does not say.
    #[serde(default)]
    pub unit: String,
    /// Of each unit of capacity used, by period.
    pub cost: Vec<f64>,
    /// More capacity that may be used, by period. Empty if there is none.
    #[serde(default)]
    pub overtime: Vec<f64>,
    /// Of each unit of overtime used, on top of `cost`. Empty if there is no overtime.
    #[serde(default)]
    pub overtime_cost: Vec<f64>,
}

impl Machine {
    /// Its capacity in a period with all of its overtime.
    pub fn limit(&self, period: usize) -> f64 {
        self.capacity[period] + self.overtime.get(period).unwrap_or(&0.0)
    }

    /// What a solver's rough load in a period must be cut to: its capacity, unless overtime is clearly meant.
    pub(crate) fn limit_for(&self, period: usize, load: f64) -> f64 {
        let capacity = self.capacity[period];
        if load > capacity * (1.0 + LEAST_OVERTIME) { self.limit(period) } else { capacity }
    }

    /// How much of a load in a period is overtime.
    pub fn overtime_used(&self, period: usize, load: f64) -> f64 {
        (load.min(self.limit(period)) - self.capacity[period]).max(0.0)
    }
}

impl Plant {
    pub(crate) fn horizon(&self) -> usize {
        self.periods.len()
    }

    /// Product-periods.
    pub(crate) fn cells(&self) -> usize {
        self.products.len() * self.horizon()
    }

    /// One for each product, machine that can make it, and period.
    pub(crate) fn decisions(&self) -> usize {
        self.products.iter().map(|product| product.routes.len().max(1)).sum::<usize>() * self.horizon()
    }

    /// Every product's distributions.
    pub(crate) fn demands(&self) -> impl Iterator<Item = &Demand> {
        self.products.iter().flat_map(|product| &product.demand)
    }

    /// Whether the plant or any product has one.
    pub fn has_fill_rate_target(&self) -> bool {
        self.fill_rate_target.is_some() || self.products.iter().any(|product| product.fill_rate_target.is_some())
    }

    /// Whether the planner has given quantities for any product.
    pub fn has_own_plan(&self) -> bool {
        self.products.iter().any(|product| !product.own_plan.is_empty() || !product.own_starts.is_empty())
    }

    /// The plant with every holding cost set to the margin divided by `ratio`, which must be above 0. For a component
    /// without a margin, what has gone into it takes the margin's place.
    pub fn with_ratio(&self, ratio: f64) -> Plant {
        let mut changed = self.clone();
        for product in &mut changed.products {
            product.holding =
                product.margin.iter().map(|margin| product.stock_value.unwrap_or(*margin) / ratio).collect();
        }
        changed
    }

    /// The plant with only these products. Machines keep their numbers, and other components are forgotten.
    pub(crate) fn part(&self, products: impl IntoIterator<Item = usize>) -> Plant {
        let positions = Vec::from_iter(products);
        let mut products = Vec::from_iter(positions.iter().map(|index| self.products[*index].clone()));
        if products.iter().any(|product| !product.sourcing.components.is_empty()) {
            let renumbered: HashMap<usize, usize> = positions.into_iter().zip(0..).collect();
            for product in &mut products {
                let renumber = |own: &mut Component| renumbered.get(&own.product).map(|new| own.product = *new);
                product.sourcing.components.retain_mut(|own| renumber(own).is_some());
            }
        }
        Plant {
            name: self.name.clone(),
            currency: self.currency.clone(),
            periods: self.periods.clone(),
            machines: self.machines.clone(),
            products,
            fill_rate_target: self.fill_rate_target,
            correlation: self.correlation,
            options: self.options.clone(),
        }
    }

    /// The plant without its first period. Opening stock is left for the caller to set.
    pub(crate) fn after_first_period(&self) -> Plant {
        let mut rest = self.clone();
        rest.periods.remove(0);
        for series in rest.series_mut() {
            series.remove(0);
        }
        for product in &mut rest.products {
            if product.demand.len() > 1 {
                product.demand.remove(0);
            }
            if !product.sourcing.locked.is_empty() {
                product.sourcing.locked.remove(0);
            }
        }
        rest
    }

    /// The plant with only its first periods, after which stock is worth nothing.
    pub(crate) fn first_periods(&self, count: usize) -> Plant {
        let mut short = self.clone();
        short.periods.truncate(count);
        short.series_mut().for_each(|series| series.truncate(count));
        for product in &mut short.products {
            product.demand.truncate(count);
            product.sourcing.locked.truncate(count);
            product.closed_runs.retain(|(_, t)| *t < count);
            product.end_value = 0.0;
        }
        short
    }

    /// The plant with its capacities and rates at their means over the periods. Firm orders and locks belong to their
    /// own periods, and so are left out. Receipts stay, as opening stock does.
    pub(crate) fn levelled(&self) -> Plant {
        let mut level = self.clone();
        for series in level.series_mut() {
            let mean = Moments::of(series.iter().copied()).mean;
            series.fill(mean);
        }
        for (product, stated) in level.products.iter_mut().zip(&self.products) {
            (product.firm_orders, product.sourcing.locked) = Default::default();
            product.sourcing.receipts.clone_from(&stated.sourcing.receipts);
        }
        level
    }

    /// Every figure that has an entry for each period, but for demand.
    fn series_mut(&mut self) -> impl Iterator<Item = &mut Vec<f64>> {
        let of_machines = (self.machines.iter_mut())
            .flat_map(|own| [&mut own.capacity, &mut own.cost, &mut own.overtime, &mut own.overtime_cost])
            .filter(|series| !series.is_empty());
        of_machines.chain(self.products.iter_mut().flat_map(Product::series_mut))
    }

    /// The plant with each period's demand replaced by `change(period, demand)`.
    pub(crate) fn with_demand(&self, change: impl Fn(usize, &Demand) -> Demand) -> Plant {
        let mut changed = self.clone();
        for product in &mut changed.products {
            product.demand = (0..self.horizon()).map(|t| change(t, product.demand(t))).collect();
        }
        changed
    }

    /// The plant as it looks once each product's normal score in the period before its first is known.
    pub(crate) fn given(&self, last_scores: &[f64]) -> Plant {
        let mut changed = self.clone();
        for (product, last) in changed.products.iter_mut().zip(last_scores) {
            let demand = |t: usize| {
                let left = self.correlation.periods.powi(t as i32 + 1);
                product.demand(t).given(left * last, (1.0 - left * left).sqrt())
            };
            product.demand = (0..self.horizon()).map(demand).collect();
        }
        changed
    }

    /// The plant as DIS SBO sees it.
    pub(crate) fn with_three_points(&self) -> Plant {
        let mut changed = self.clone();
        for demand in changed.products.iter_mut().flat_map(|product| &mut product.demand) {
            *demand = demand.as_three_points();
        }
        changed
    }
}
