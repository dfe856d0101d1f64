//! Choosing one product's runs afresh over some periods, by Wagner and Whitin's dynamic programme.
//!
//! It only proposes: it takes demand as its mean plus the safety stock that the plan has now, and the other products'
//! loads as they are. The schedule then judges the proposal exactly.

use super::schedule::Schedule;
use super::sizes::DUST;
use crate::math::Amount;
use crate::model::Unmet;
use std::ops::Range;

/// See [`Market::work`](super::market::Market::work).
const WORK_PER_LOT: f64 = 12.0;
/// A run serves orders that have waited for at most this many periods, which keeps the work quadratic.
const LONGEST_WAIT: usize = 4;

/// How a proposal departs from the true costs, so that repeated ones differ.
#[derive(Clone, Copy)]
pub(super) struct Perturbation {
    /// Multiplies the penalty for overloading a machine.
    pub pressure: f64,
    /// Multiplies the stock that the window leaves behind.
    pub kept_stock: f64,
    /// Whether the window may start more than it does now, to serve demand that goes short.
    pub may_grow: bool,
}

/// Scratch space. Its lists are by period of the window.
#[derive(Default)]
pub(super) struct Relotting {
    surplus: Vec<f64>,
    requirements: Vec<f64>,
    /// The least cost of serving the periods before each, the first period that the last run serves, and that run's.
    best: Vec<(f64, usize, usize)>,
    lots: Vec<f64>,
}

impl Relotting {
    /// No period of `window` is locked. `setup_cost` gives what a run in a period is taken to cost.
    pub fn relot(
        &mut self,
        schedule: &mut Schedule,
        i: usize,
        window: Range<usize>,
        perturbation: Perturbation,
        setup_cost: impl FnMut(&Schedule, usize) -> f64,
    ) {
        self.find_requirements(schedule, i, window.clone(), perturbation);
        window.clone().for_each(|t| schedule.set_start(i, t, 0.0));
        schedule.work +=
            WORK_PER_LOT * self.find_runs(schedule, i, window.start, perturbation.pressure, setup_cost) as f64;
        self.lots.clear();
        self.lots.resize(window.len(), 0.0);
        let mut end = window.len();
        while end > 0 {
            let (_, first, run) = self.best[end];
            self.lots[run] += self.requirements[first..end].iter().sum::<f64>();
            end = first;
        }
        schedule.set_rounded_starts(i, window.start, &self.lots);
    }

    /// What must be started for each period, if each is made just in time.
    fn find_requirements(
        &mut self,
        schedule: &mut Schedule,
        i: usize,
        window: Range<usize>,
        perturbation: Perturbation,
    ) {
        schedule.surplus(i, &mut self.surplus);
        let (item, last) = (&schedule.items[i], window.end - 1);
        let (market, lead_time) = (&item.market, item.lead_time);
        let kept = perturbation.kept_stock * self.surplus[last];
        // Only orders that wait stay short for good. Safety stock builds up as uncertainty does.
        let kept = if market.unmet == Unmet::Lost { kept.greatest(0.0) } else { kept };
        let share_kept = |t: usize| match market.spread[last + lead_time] {
            0.0 => f64::from(t == last),
            whole => market.spread[t + lead_time] / whole,
        };
        let safety = |t: usize| market.safety_stock[t + lead_time] / item.yield_share;
        let inflow = |t: usize| schedule.inflow(i, t + lead_time) / item.yield_share;
        let first = window.start;
        let mut position = self.surplus[first] + safety(first) - inflow(first) + schedule.need(i, first);
        self.requirements.clear();
        for t in window.clone() {
            position += inflow(t) - schedule.starts[(i, t)] - schedule.need(i, t);
            let required = safety(t) + kept * share_kept(t) - position;
            self.requirements.push(if required > DUST * item.usual_start { required } else { 0.0 });
            position += self.requirements[t - first];
        }
        let (now, required) =
            (schedule.starts.row(i)[window].iter().sum::<f64>(), self.requirements.iter().sum::<f64>());
        if !perturbation.may_grow && required > now * (1.0 + DUST) {
            self.requirements.iter_mut().for_each(|units| *units *= now / required);
        }
    }

    /// Returns how many lots it costed.
    fn find_runs(
        &mut self,
        schedule: &Schedule,
        i: usize,
        offset: usize,
        pressure: f64,
        mut setup_cost: impl FnMut(&Schedule, usize) -> f64,
    ) -> usize {
        let (item, length, mut costed) = (&schedule.items[i], self.requirements.len(), 0);
        let rates = &item.market.rates[offset + item.lead_time..];
        let longest_wait = if item.market.unmet == Unmet::Backordered { LONGEST_WAIT } else { 0 };
        self.best.clear();
        self.best.extend((0..=length).map(|end| (if end == 0 { 0.0 } else { f64::INFINITY }, 0, 0)));
        for run in 0..length {
            let (t, setup_cost) = (offset + run, setup_cost(schedule, offset + run));
            let (mut waiting, mut cost_of_waiting, mut cost_per_unit_waiting) = (0.0, 0.0, 0.0);
            for first in (run.saturating_sub(longest_wait)..=run).rev() {
                if first < run {
                    cost_per_unit_waiting += item.yield_share * rates[first].backorder;
                    waiting += self.requirements[first];
                    cost_of_waiting += cost_per_unit_waiting * self.requirements[first];
                }
                let (mut units, mut cost, mut cost_per_unit_held) =
                    (waiting, self.best[first].0 + cost_of_waiting, 0.0);
                for last in run..length {
                    let cost_of_holding = cost_per_unit_held * self.requirements[last];
                    (units, cost, costed) = (units + self.requirements[last], cost + cost_of_holding, costed + 1);
                    cost_per_unit_held += item.yield_share * rates[last].holding;
                    if cost >= self.best[last + 1].0 {
                        continue;
                    }
                    let (lot, mut total) = (units.greatest(item.least_lot), cost);
                    if units > 0.0 {
                        let machines =
                            item.steps.iter().map(|step| schedule.cheapest_way(step.clone(), t, lot, pressure).1);
                        // What a minimum lot makes beyond the need is held for a period at least.
                        total += setup_cost
                            + item.unit_cost[t] * units
                            + machines.sum::<f64>()
                            + (lot - units) * cost_per_unit_held;
                    }
                    if total < self.best[last + 1].0 {
                        self.best[last + 1] = (total, first, run);
                    }
                }
            }
        }
        costed
    }
}
