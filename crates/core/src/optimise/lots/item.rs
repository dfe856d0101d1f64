//! What the search needs to know of each product, laid out for quick reading.

use super::market::{DemandModel, Market};
use crate::math::Moments;
use crate::model::flow::Pipeline;
use crate::model::{Component, Lots, Plan, Plant, Product, Route};
use std::ops::Range;

/// Stock that is free to hold is taken to cost this share of its worth, so that the search's scales are above 0.
const LEAST_HOLDING: f64 = 1e-4;
/// Machines that share a start each make whole multiples, unless one takes more than this share of any of them.
const SMALL_MULTIPLE: f64 = 0.1;

/// Its lists are by period.
pub(super) struct Item {
    pub market: Market,
    pub lots: Lots,
    pub least_lot: f64,
    /// What each machine's share of a start is kept a multiple of, or 0.
    pub share_multiple: f64,
    /// Among all products' runs.
    pub routes: Range<usize>,
    pub steps: Vec<Range<usize>>,
    pub components: Vec<Component>,
    pub users: Vec<Component>,
    /// Its place in an order that has every product after its components.
    pub rank: usize,
    pub lead_time: usize,
    pub yield_share: f64,
    /// What is started in this many first periods arrives in time.
    pub open_periods: usize,
    pub locked: Vec<Option<f64>>,
    pub unit_cost: Vec<f64>,
    pub receipts: Vec<f64>,
    pub holding: Vec<f64>,
    pub opening: f64,
    /// A period's mean start, if all demand is met; without any, that of the plan to start from.
    pub usual_start: f64,
    /// The mean cost of holding a unit.
    pub usual_holding: f64,
    /// Roughly the most that a unit can earn or cost, here or in what is made from it.
    pub worth: f64,
    /// Roughly the most that its first unit can cost, with a run of its own and of every component.
    pub cost_of_a_run: f64,
}

/// A product's route, with all that it takes of its machine.
#[derive(Clone, Copy)]
pub(super) struct ItemRoute {
    pub item: usize,
    pub machine: usize,
    pub usage: f64,
    pub setup_time: f64,
}

impl Item {
    #[inline]
    pub fn pipeline(&self) -> Pipeline {
        Pipeline { lead_time: self.lead_time, yield_share: self.yield_share }
    }

    pub fn is_free_in(&self, t: usize) -> bool {
        t < self.open_periods && self.locked[t].is_none()
    }

    /// Whether a step of its has a choice of machines.
    pub fn has_alternatives(&self) -> bool {
        self.routes.len() > self.steps.len()
    }
}

pub(super) fn items_and_routes(plant: &Plant, demand_model: &DemandModel, start: &Plan) -> (Vec<Item>, Vec<ItemRoute>) {
    let (mut items, mut routes, periods) = (Vec::new(), Vec::new(), plant.horizon());
    let wanted = |own: &Product| (0..periods).map(|t| own.forecast(t)).sum::<f64>() + (-own.initial_stock).max(0.0);
    let started = plant.explode(
        plant.products.iter().map(|own| wanted(own).max(own.sourcing.locked.iter().flatten().sum())).collect(),
    );
    for ((i, product), users) in plant.products.iter().enumerate().zip(plant.users()) {
        let (Product { sourcing, lots, .. }, first) = (product, routes.len());
        routes.extend(product.routes.iter().map(|own| ItemRoute {
            item: i,
            machine: own.machine,
            usage: own.usage,
            setup_time: lots.setup_time_on(own.machine),
        }));
        let started = if started[i] > 0.0 { started[i] } else { start.production(i).iter().sum() };
        let largest_capacity =
            |route: &Route| (0..periods).map(|t| plant.machines[route.machine].limit(t)).fold(0.0, f64::max);
        let is_small = |route: &Route| lots.multiple * route.usage <= SMALL_MULTIPLE * largest_capacity(route);
        items.push(Item {
            market: Market::new(product, i, demand_model),
            lots: lots.clone(),
            least_lot: lots.least_lot(),
            share_multiple: if product.routes.iter().all(is_small) { lots.multiple } else { 0.0 },
            routes: first..routes.len(),
            steps: product.steps().map(|step| first + step.start..first + step.end).collect(),
            components: sourcing.components.clone(),
            users,
            rank: 0,
            lead_time: sourcing.lead_time,
            yield_share: sourcing.yield_share,
            open_periods: periods.saturating_sub(sourcing.lead_time),
            locked: (0..periods).map(|t| sourcing.lock_in(t)).collect(),
            unit_cost: (0..periods).map(|t| sourcing.unit_cost_in(t)).collect(),
            receipts: (0..periods).map(|t| sourcing.receipts_in(t)).collect(),
            holding: product.holding.clone(),
            opening: product.initial_stock,
            usual_start: started / periods as f64,
            usual_holding: Moments::of(product.holding.iter().copied()).mean,
            worth: product.largest_rate(),
            cost_of_a_run: 0.0,
        });
    }
    for (rank, i) in plant.bottom_up().into_iter().enumerate().rev() {
        let by_users = items[i].users.iter().map(|user| items[user.product].worth / user.quantity);
        let worth = by_users.fold(items[i].worth, f64::max);
        let item = &mut items[i];
        (item.rank, item.worth) = (rank, if worth > 0.0 { worth } else { 1.0 });
        if item.usual_holding == 0.0 {
            item.usual_holding = LEAST_HOLDING * item.worth;
        }
    }
    let (unit_costs, largest) = (plant.rolled_up_costs(), |values: &[f64]| values.iter().copied().fold(0.0, f64::max));
    for i in plant.bottom_up() {
        let (item, cost_of_time) =
            (&items[i], |&(machine, time): &(usize, f64)| time * largest(&plant.machines[machine].cost));
        let setup = largest(&item.lots.setup_cost) + item.lots.setup_time.iter().map(cost_of_time).sum::<f64>();
        let lot = item.least_lot.max(item.usual_start) * (unit_costs[i] + periods as f64 * item.usual_holding);
        items[i].cost_of_a_run =
            item.components.iter().fold(setup + lot, |sum, own| sum + items[own.product].cost_of_a_run);
    }
    (items, routes)
}
