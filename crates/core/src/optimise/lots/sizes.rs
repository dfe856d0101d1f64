//! Changing the size of a run, and the sizes at which something happens: a machine fills up, or stock runs out.

use super::schedule::Schedule;
use crate::math::Amount;
use crate::model::Unmet;
use std::ops::Range;

/// What is left of a run below this share of it is only rounding, and would cost a set-up.
pub(super) const DUST: f64 = 1e-9;

impl Schedule {
    /// Each step puts more on the machine where that costs least, and takes less from the one where that saves most.
    pub fn set_start(&mut self, i: usize, t: usize, quantity: f64) {
        let before = self.starts[(i, t)];
        let quantity = if quantity > DUST * before { quantity } else { 0.0 };
        if quantity == before {
            return;
        }
        self.set_start_alone(i, t, quantity);
        for k in 0..self.items[i].steps.len() {
            let step = self.items[i].steps[k].clone();
            if step.len() == 1 {
                self.set_made(step.start, t, quantity);
            } else if quantity > before {
                let (r, _) = self.cheapest_way(step, t, quantity - before, 1.0);
                self.set_made(r, t, self.made[(r, t)] + quantity - before);
            } else {
                self.cut_step(step, t, quantity);
            }
        }
    }

    /// For more units of a step, with what they cost there. See [`cost_of_more`](Self::cost_of_more).
    #[inline]
    pub fn cheapest_way(&self, step: Range<usize>, t: usize, units: f64, pressure: f64) -> (usize, f64) {
        let mut best = (step.start, f64::INFINITY, f64::INFINITY);
        for r in step {
            let (route, is_running) = (self.routes[r], self.made[(r, t)] > 0.0);
            let more = route.usage * units + if is_running { 0.0 } else { route.setup_time };
            let cost = self.cost_of_more(route.machine, t, more, pressure);
            // Among equals: one that is running, or else the one that loses least capacity.
            let tie_break = if is_running { 0.0 } else { more };
            if (cost, tie_break) < (best.1, best.2) {
                best = (r, cost, tie_break);
            }
        }
        (best.0, best.1)
    }

    /// Cuts a step's routes to a total, from machines over their limit first, then from the most overloaded, and among equals the smallest run.
    fn cut_step(&mut self, step: Range<usize>, t: usize, total: f64) {
        let order = |own: &Self, r: usize| {
            let machine = own.routes[r].machine;
            (own.slot(machine, t).excess(own.load[(machine, t)]) == 0.0, -own.overload_of(r, t), own.made[(r, t)])
        };
        while let Some(r) = step
            .clone()
            .filter(|r| self.made[(*r, t)] > 0.0)
            .reduce(|a, b| if order(self, b) < order(self, a) { b } else { a })
        {
            let left = total - step.clone().filter(|other| *other != r).map(|other| self.made[(other, t)]).sum::<f64>();
            self.set_made(r, t, if left > DUST * total { left } else { 0.0 });
            if left > -DUST * total {
                break;
            }
        }
    }

    /// The units that a route must give up to bring its machine within its limit, or if it is, out of overtime.
    pub fn overload_of(&self, r: usize, t: usize) -> f64 {
        let (route, load) = (self.routes[r], self.load[(self.routes[r].machine, t)]);
        let slot = self.slot(route.machine, t);
        (if slot.excess(load) > 0.0 { load - slot.limit } else { load - slot.capacity }).greatest(0.0) / route.usage
    }

    /// The units that a route can add before its machine is in overtime, or if it is, at its limit.
    pub fn room_of(&self, r: usize, t: usize) -> f64 {
        let route = self.routes[r];
        let load = self.load[(route.machine, t)] + if self.made[(r, t)] > 0.0 { 0.0 } else { self.setup_time(r, t) };
        let slot = self.slot(route.machine, t);
        (if load < slot.capacity * (1.0 - DUST) { slot.capacity - load } else { slot.limit - load }).greatest(0.0)
            / route.usage
    }

    pub fn overload(&self, i: usize, t: usize) -> f64 {
        let running = self.items[i].routes.clone().filter(|r| self.made[(*r, t)] > 0.0);
        running.map(|r| self.overload_of(r, t)).fold(0.0, f64::greatest)
    }

    /// Infinite for a bought product.
    pub fn room(&self, i: usize, t: usize) -> f64 {
        let in_step = |step: &Range<usize>| step.clone().map(|r| self.room_of(r, t)).fold(0.0, f64::greatest);
        self.items[i].steps.iter().map(in_step).fold(f64::INFINITY, f64::least)
    }

    /// What customers, at their mean demand, and users want in the period in which a start arrives, in units started.
    pub fn need(&self, i: usize, start: usize) -> f64 {
        let (item, t) = (&self.items[i], start + self.items[i].lead_time);
        (item.market.demand[t] + self.taken[(i, t)]) / item.yield_share
    }

    /// By period of start, in units started: the stock above any safety stock after that start's arrival, at mean
    /// demand. Where demand is lost, a negative number is what that one period lacks.
    pub fn surplus(&self, i: usize, by_start: &mut Vec<f64>) {
        let (item, mut position) = (&self.items[i], self.items[i].opening);
        let (floor, per_unit) =
            (if item.market.unmet == Unmet::Lost { 0.0 } else { f64::NEG_INFINITY }, 1.0 / item.yield_share);
        by_start.clear();
        for t in 0..self.periods {
            position = position.greatest(floor) + (self.inflow(i, t) - item.market.demand[t] - self.taken[(i, t)]);
            if t >= item.lead_time {
                by_start.push((position - item.market.safety_stock[t]) * per_unit);
            }
        }
    }

    pub fn run_before(&self, i: usize, t: usize) -> Option<usize> {
        self.starts.row(i)[..t].iter().rposition(|units| *units > 0.0)
    }

    pub fn run_after(&self, i: usize, t: usize) -> Option<usize> {
        (t + 1..self.items[i].open_periods).find(|later| self.starts[(i, *later)] > 0.0)
    }
}
