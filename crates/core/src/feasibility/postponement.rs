//! Starting components as late as costs nothing.
//!
//! A cheap part's stock hardly shows in profit, so a solver that has closed its gap may still hold some for no reason,
//! and its orders then zigzag.

use super::shaving::SUMMING_MARGIN;
use crate::model::{Plan, Plant, Product, flow};

/// A change of cost by this share of the terms in it is none.
const COST_TIE: f64 = 1e-12;
/// A smaller share of a start is not worth moving.
const NEGLIGIBLE_SHARE: f64 = 1e-9;

struct Postponement<'a> {
    plant: &'a Plant,
    plan: Plan,
    /// By machine and period.
    load: Vec<Vec<f64>>,
    /// By product and period.
    taken: Vec<Vec<f64>>,
}

/// `plan` keeps every rule, and so does the result. It earns no less, and customers are offered no less.
pub(crate) fn postponed(plant: &Plant, plan: Plan) -> Plan {
    let mut postponement = Postponement { plant, load: plan.load(plant), taken: plan.consumption(plant), plan };
    for i in plant.bottom_up().into_iter().rev() {
        postponement.postpone(i);
    }
    postponement.plan
}

impl Postponement<'_> {
    fn postpone(&mut self, index: usize) {
        let product = &self.plant.products[index];
        let pipeline = product.sourcing.pipeline();
        for (t, waiting) in self.waiting_stock(index).into_iter().enumerate() {
            let Some(start) = pipeline.start_for(t).filter(|start| product.is_free(*start)) else { continue };
            let started = self.plan.start(index, start);
            let wanted_share = (waiting / pipeline.yield_share / started).min(1.0);
            if started == 0.0 || wanted_share < NEGLIGIBLE_SHARE {
                continue;
            }
            let later = (t + 1 < self.plant.horizon()).then_some(start + 1);
            if later.is_none_or(|later| product.is_free(later)) && self.pays(index, start, later) {
                self.move_share(index, start, later, wanted_share.min(self.share_with_room(index, start, later)));
            }
        }
    }

    /// By period: its stock that no customer is offered.
    fn waiting_stock(&self, index: usize) -> Vec<f64> {
        let mut stock = self.plan.free_stock(self.plant, index, &self.taken[index]);
        if !self.plant.products[index].is_sold() {
            return stock;
        }
        let mut reserved = vec![0.0; stock.len()];
        flow::release(&mut stock, |t, units| reserved[t] = units);
        reserved
    }

    /// Whether it costs no more to start a unit one period later, or with `None` never, and to hold its components meanwhile.
    fn pays(&self, index: usize, start: usize, later: Option<usize>) -> bool {
        let Plant { products, machines, .. } = self.plant;
        let product @ Product { sourcing, routes, .. } = &products[index];
        let cost = |t: usize| {
            let running = |r: usize| {
                routes[r].usage * machines[routes[r].machine].cost[t] * self.plan.quantities(index, r)[start]
            };
            sourcing.unit_cost_in(t) + (0..routes.len()).map(running).sum::<f64>() / self.plan.start(index, start)
        };
        let meanwhile = start..later.unwrap_or(self.plant.horizon());
        let holding = |i: usize| meanwhile.clone().map(|t| products[i].rates::<f64>(t).holding).sum::<f64>();
        let components: f64 = sourcing.components.iter().map(|part| part.quantity * holding(part.product)).sum();
        let saved = cost(start) + sourcing.yield_share * product.rates::<f64>(start + sourcing.lead_time).holding;
        saved + COST_TIE * saved.abs() >= later.map_or(0.0, cost) + components
    }

    /// Of a start, as much as its own machines could make later, without overtime.
    fn share_with_room(&self, index: usize, start: usize, later: Option<usize>) -> f64 {
        let Some(later) = later else { return 1.0 };
        let product = &self.plant.products[index];
        let loads = product
            .routes
            .iter()
            .enumerate()
            .map(|(r, route)| (r, route.machine, route.usage * self.plan.quantities(index, r)[start]));
        let share = |(r, machine, _): (usize, usize, f64)| {
            let wanted: f64 = loads.clone().filter(|(_, other, _)| *other == machine).map(|(.., load)| load).sum();
            let room =
                self.plant.machines[machine].capacity[later] * (1.0 - SUMMING_MARGIN) - self.load[machine][later];
            if product.is_open(r, later) { room.max(0.0) / wanted } else { 0.0 }
        };
        loads.clone().filter(|(.., load)| *load > 0.0).map(share).fold(1.0, f64::min)
    }

    fn move_share(&mut self, index: usize, start: usize, later: Option<usize>, share: f64) {
        let product = &self.plant.products[index];
        let started = self.plan.start(index, start);
        let made = Vec::from_iter((0..product.routes.len()).map(|r| self.plan.quantities(index, r)[start]));
        for (t, share) in [(start, -share)].into_iter().chain(later.map(|later| (later, share))) {
            self.plan.set_start(index, t, self.plan.start(index, t) + share * started);
            for (r, route) in product.routes.iter().enumerate() {
                self.plan.set_quantity(index, r, t, self.plan.quantities(index, r)[t] + share * made[r]);
                self.load[route.machine][t] += share * made[r] * route.usage;
            }
            for component in &product.sourcing.components {
                self.taken[component.product][t] += share * started * component.quantity;
            }
        }
    }
}
