//! A validated scenario: every series has one entry per period and every number makes sense.

use crate::demand::{Demand, DemandProcess};
use crate::scenario::{EngineChoice, StopRule};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plant {
    pub name: String,
    pub periods: Vec<String>,
    pub machines: Vec<Machine>,
    pub products: Vec<Product>,
    pub fill_rate_target: Option<f64>,
    pub(crate) options: Options,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Machine {
    pub name: String,
    pub capacity: Vec<f64>,
    pub cost: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Product {
    pub name: String,
    pub margin: Vec<f64>,
    pub holding: Vec<f64>,
    /// The cost of a unit waiting for a period. `None`: unmet demand is lost.
    pub backorder: Option<Vec<f64>>,
    pub initial_stock: f64,
    pub end_value: f64,
    pub fill_rate_target: Option<f64>,
    pub routes: Vec<Route>,
    /// One entry for all periods, or one for each.
    pub(crate) demand: Vec<Demand>,
    pub(crate) own_plan: Vec<(String, Vec<f64>)>,
    /// Names this product's random numbers, so that splitting the plant does not change them.
    pub(crate) stream: u64,
}

/// A machine that can make a product, and the capacity that one unit takes there.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Route {
    pub machine: usize,
    pub usage: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum SafetyRule {
    /// The chance that forecast plus safety stock covers one period's demand, taken as normal.
    ServiceLevel(f64),
    /// Periods of forecast demand.
    Cover(f64),
}

/// [`Settings`](crate::scenario::Settings) with the defaults that do not depend on size filled in.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Options {
    pub seed: u64,
    pub engine: EngineChoice,
    pub first_sample: usize,
    pub max_sample: usize,
    pub precision: f64,
    pub tolerance: Option<f64>,
    pub max_steps: Option<usize>,
    pub stop_rule: StopRule,
    pub dis_trust_region: bool,
    pub scoring_paths: Option<usize>,
    pub safety: Option<SafetyRule>,
}

impl Product {
    pub fn demand(&self, period: usize) -> &Demand {
        self.demand_process().at(period)
    }

    pub(crate) fn demand_process(&self) -> DemandProcess<'_> {
        DemandProcess { by_period: &self.demand, stream: self.stream }
    }

    /// The first period after which holding stock back would pay, which makes profit non-concave.
    pub(crate) fn first_convex_period(&self) -> Option<usize> {
        (0..self.margin.len()).find(|&t| {
            let later = self.margin.get(t + 1).copied().unwrap_or(self.end_value);
            let waiting = self.backorder.as_ref().map_or(0.0, |cost| cost[t]);
            later > (self.margin[t] + self.holding[t] + waiting) * (1.0 + 1e-12)
        })
    }
}

impl Plant {
    pub(crate) fn horizon(&self) -> usize {
        self.periods.len()
    }

    pub(crate) fn cells(&self) -> usize {
        self.products.len() * self.horizon()
    }

    pub(crate) fn decisions(&self) -> usize {
        self.products.iter().map(|product| product.routes.len()).sum::<usize>() * self.horizon()
    }

    pub fn has_fill_rate_target(&self) -> bool {
        self.fill_rate_target.is_some() || self.products.iter().any(|product| product.fill_rate_target.is_some())
    }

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
                    label.iter_mut().filter(|each| **each == drop).for_each(|each| *each = keep);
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
            options: self.options.clone(),
        }
    }

    /// The plant without its first period. Opening stock is left for the caller to set.
    pub(crate) fn after_first_period(&self) -> Plant {
        let mut rest = self.clone();
        rest.periods.remove(0);
        for machine in &mut rest.machines {
            machine.capacity.remove(0);
            machine.cost.remove(0);
        }
        for product in &mut rest.products {
            let own = product.own_plan.iter_mut().map(|(_, quantities)| quantities);
            for series in
                [&mut product.margin, &mut product.holding].into_iter().chain(&mut product.backorder).chain(own)
            {
                series.remove(0);
            }
            if product.demand.len() > 1 {
                product.demand.remove(0);
            }
        }
        rest
    }

    /// The plant with each period's demand replaced by `change(period, demand)`.
    pub(crate) fn with_demand(&self, change: impl Fn(usize, &Demand) -> Demand) -> Plant {
        let mut changed = self.clone();
        for product in &mut changed.products {
            product.demand = (0..self.horizon()).map(|t| change(t, product.demand(t))).collect();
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
