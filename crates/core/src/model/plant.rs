//! A validated scenario: every series has one entry per period and every number makes sense.

use super::options::Options;
use super::product::Product;
use crate::demand::{Correlation, Demand};
use crate::math::Moments;
use serde::{Deserialize, Serialize};

/// Products that share machines, over some periods. [`Scenario::validate`](crate::scenario::Scenario::validate) makes one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plant {
    /// The scenario's title.
    pub name: String,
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
    /// Of each unit of capacity used, by period.
    pub cost: Vec<f64>,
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
        self.products.iter().map(|product| product.routes.len()).sum::<usize>() * self.horizon()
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
        self.products.iter().any(|product| !product.own_plan.is_empty())
    }

    /// The plant with every holding cost set to the margin divided by `ratio`, which must be above 0.
    pub fn with_ratio(&self, ratio: f64) -> Plant {
        let mut changed = self.clone();
        for product in &mut changed.products {
            product.holding = product.margin.iter().map(|margin| margin / ratio).collect();
        }
        changed
    }

    /// Sets of products that share no machine with any other set, and so can be planned alone.
    pub(crate) fn groups(&self) -> Vec<Vec<usize>> {
        let mut label: Vec<usize> = (0..self.machines.len()).collect();
        for product in &self.products {
            for route in &product.routes[1..] {
                let (keep, drop) = (label[product.routes[0].machine], label[route.machine]);
                if keep != drop {
                    for each in label.iter_mut().filter(|each| **each == drop) {
                        *each = keep;
                    }
                }
            }
        }
        let mut groups = vec![Vec::new(); self.machines.len()];
        for (index, product) in self.products.iter().enumerate() {
            groups[label[product.routes[0].machine]].push(index);
        }
        groups.retain(|group| !group.is_empty());
        groups
    }

    /// The plant with only these products. Machines keep their numbers.
    pub(crate) fn part(&self, products: impl IntoIterator<Item = usize>) -> Plant {
        Plant {
            name: self.name.clone(),
            periods: self.periods.clone(),
            machines: self.machines.clone(),
            products: products.into_iter().map(|index| self.products[index].clone()).collect(),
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
        for product in rest.products.iter_mut().filter(|product| product.demand.len() > 1) {
            product.demand.remove(0);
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
            product.end_value = 0.0;
        }
        short
    }

    /// The plant with every figure but demand at its mean over the periods.
    pub(crate) fn levelled(&self) -> Plant {
        let mut level = self.clone();
        for series in level.series_mut() {
            let mean = Moments::of(series.iter().copied()).mean;
            series.fill(mean);
        }
        level
    }

    /// Every figure that has an entry for each period, but for demand.
    fn series_mut(&mut self) -> impl Iterator<Item = &mut Vec<f64>> {
        let of_machines = self.machines.iter_mut().flat_map(|machine| [&mut machine.capacity, &mut machine.cost]);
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
