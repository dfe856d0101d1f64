//! A product: what it earns and costs, its demand, and where it can be made.

use super::balance::{Inventory, Rates, Unmet};
use super::lots::Lots;
use super::sourcing::Sourcing;
use crate::demand::{Demand, DemandProcess};
use crate::math::Amount;
use serde::{Deserialize, Serialize};

/// A margin that rises by exactly the holding cost is concave, whatever rounding makes of the sum.
const CONCAVITY_SLACK: f64 = 1e-12;

/// Something that is made or bought, and sold or used. Its lists have an entry for each period.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Product {
    /// Unique in its plant.
    pub name: String,
    /// The group that it belongs to. Empty if it has none.
    #[serde(default)]
    pub family: String,
    /// What it is, where its name is a code. Empty if it has none.
    #[serde(default)]
    pub description: String,
    /// What it is counted in. Empty if that is not known.
    #[serde(default)]
    pub unit: String,
    /// What a unit earns when it is delivered.
    pub margin: Vec<f64>,
    /// The cost of a unit in stock at the end of a period.
    pub holding: Vec<f64>,
    /// The cost of a unit waiting for a period. `None`: unmet demand is lost.
    pub backorder: Option<Vec<f64>>,
    /// Before the first period; negative for orders that are waiting.
    pub initial_stock: f64,
    /// What a unit left after the last period is worth; negative for a write-off.
    pub end_value: f64,
    /// The share of its demand to serve on time.
    pub fill_rate_target: Option<f64>,
    /// In the order of its steps, and then of the plant's machines. Only a bought product has none.
    pub routes: Vec<Route>,
    /// What else it takes to get a unit, and what is already decided.
    #[serde(default)]
    pub sourcing: Sourcing,
    /// What each run takes, and which quantities a run may have.
    #[serde(default)]
    pub lots: Lots,
    /// The least that its demand can be. Empty if there are none.
    #[serde(default)]
    pub firm_orders: Vec<f64>,
    /// One entry for all periods, or one for each.
    pub(crate) demand: Vec<Demand>,
    pub(crate) own_plan: Vec<(String, Vec<f64>)>,
    /// Empty unless the planner has given them, or has an own plan over several steps.
    #[serde(default)]
    pub(crate) own_starts: Vec<f64>,
    /// For a component without a margin: what has gone into a unit, which sets its holding cost by a ratio.
    #[serde(default)]
    pub(crate) stock_value: Option<f64>,
    /// Routes and periods that solvers must not use, in order. Only a plant that stands for a pattern of runs has any.
    #[serde(default)]
    pub(crate) closed_runs: Vec<(usize, usize)>,
    /// Names this product's random numbers, so that splitting the plant does not change them.
    pub(crate) stream: u64,
}

/// A machine that can make a product, and the capacity that one unit takes there.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Route {
    /// Its position in the plant's machines.
    pub machine: usize,
    /// Capacity for each unit made.
    pub usage: f64,
    /// Which of the product's steps it does, from 0.
    #[serde(default)]
    pub step: usize,
}

impl Product {
    /// Its distribution in a period, counted from 0.
    pub fn demand(&self, period: usize) -> &Demand {
        self.demand_process().at(period)
    }

    pub(crate) fn demand_process(&self) -> DemandProcess<'_> {
        DemandProcess { by_period: &self.demand, floors: &self.firm_orders, stream: self.stream }
    }

    /// What a period is planned for: its mean demand, or its firm orders if they are more.
    pub fn forecast(&self, period: usize) -> f64 {
        self.demand(period).mean().max(self.demand_process().floor(period))
    }

    /// Whether customers want any of it.
    pub fn is_sold(&self) -> bool {
        self.initial_stock < 0.0 || (0..self.margin.len()).any(|t| self.forecast(t) > 0.0)
    }

    /// Whether it needs no machine.
    pub fn is_bought(&self) -> bool {
        self.routes.is_empty()
    }

    /// For each step, its positions in `routes`.
    pub fn steps(&self) -> impl Iterator<Item = std::ops::Range<usize>> + Clone {
        self.routes.chunk_by(|a, b| a.step == b.step).scan(0, |first, step| {
            *first += step.len();
            Some(*first - step.len()..*first)
        })
    }

    /// Whether a unit takes just one machine, and so what is started is the sum over its routes.
    pub(crate) fn has_one_step(&self) -> bool {
        self.routes.last().is_some_and(|route| route.step == 0)
    }

    /// Over the first `periods` periods.
    pub(crate) fn expected_demand(&self, periods: usize) -> f64 {
        (0..periods).map(|t| self.demand_process().expected(t)).sum()
    }

    /// Of all its amounts of money for a unit.
    pub(crate) fn largest_rate(&self) -> f64 {
        let rates = self.margin.iter().chain(&self.holding).chain(self.backorder.iter().flatten());
        rates.chain(&self.sourcing.unit_cost).fold(self.end_value.abs(), |most, rate| most.max(*rate))
    }

    /// What comes in whatever the plan: receipts, and in the first period its opening stock.
    pub(crate) fn given_in(&self, period: usize) -> f64 {
        self.sourcing.receipts_in(period) + if period == 0 { self.initial_stock.max(0.0) } else { 0.0 }
    }

    pub(crate) fn unmet(&self) -> Unmet {
        if self.backorder.is_some() { Unmet::Backordered } else { Unmet::Lost }
    }

    pub(crate) fn opening_inventory<A: Amount>(&self) -> Inventory<A> {
        Inventory::at(self.initial_stock)
    }

    /// The last period's holding cost is net of the end value.
    pub(crate) fn rates<A: Amount>(&self, t: usize) -> Rates<A> {
        let salvage = if t + 1 == self.margin.len() { self.end_value } else { 0.0 };
        Rates { holding: A::splat(self.holding[t] - salvage), ..self.running_rates(t) }
    }

    /// As if more periods followed.
    pub(crate) fn running_rates<A: Amount>(&self, t: usize) -> Rates<A> {
        Rates {
            margin: A::splat(self.margin[t]),
            holding: A::splat(self.holding[t]),
            backorder: A::splat(self.backorder.as_ref().map_or(0.0, |cost| cost[t])),
        }
    }

    /// Every figure that has an entry for each period, but for demand.
    pub(super) fn series_mut(&mut self) -> impl Iterator<Item = &mut Vec<f64>> {
        let own_plan = self.own_plan.iter_mut().map(|(_, quantities)| quantities);
        let Sourcing { unit_cost, receipts, .. } = &mut self.sourcing;
        let optional = [unit_cost, receipts, &mut self.lots.setup_cost, &mut self.firm_orders, &mut self.own_starts];
        let given = optional.into_iter().filter(|series| !series.is_empty());
        [&mut self.margin, &mut self.holding].into_iter().chain(&mut self.backorder).chain(own_plan).chain(given)
    }

    /// The first period after which holding stock back would pay, which makes profit non-concave.
    pub(crate) fn first_convex_period(&self) -> Option<usize> {
        let periods = if self.is_sold() { self.margin.len() } else { 0 };
        (0..periods).find(|&t| {
            let later = self.margin.get(t + 1).copied().unwrap_or(self.end_value);
            let waiting = self.backorder.as_ref().map_or(0.0, |cost| cost[t]);
            later > (self.margin[t] + self.holding[t] + waiting) * (1.0 + CONCAVITY_SLACK)
        })
    }
}
