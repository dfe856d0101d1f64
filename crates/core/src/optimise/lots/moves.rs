//! Random changes to a schedule. Each keeps the lot rules and the locks, but may break capacity or lack components.

use super::relotting::{Perturbation, Relotting};
use super::schedule::Schedule;
use super::sizes::DUST;
use crate::math::{Amount, Generator};
use rand::RngExt;
use std::ops::Range;

/// The shares of the moves that choose runs afresh: for a product with set-ups or a minimum lot, and for any other.
const RELOTTING: [f64; 2] = [0.3, 0.05];
/// Of the other moves: the share that changes machines, where there is a choice,
const REROUTING: f64 = 0.15;
/// and of the rest, the share that changes how much is started in all: for uncertain demand, and for certain.
const RESIZING: [f64; 2] = [0.4, 0.15];
/// After a move that overloads a machine, another product makes way this often.
const MAKING_WAY: f64 = 0.6;
/// Components follow a change in their use this often. Otherwise their stock takes it up.
const FOLLOWING: f64 = 0.85;
/// After a move that leaves a component short, what is made from it is cut this often.
const RATIONING: f64 = 0.1;
/// A quantity moves to the next run or the last, or up to this many periods.
const FURTHEST_SHIFT: usize = 3;
/// A window that is relotted spans up to this many of the present runs.
const MOST_RUNS_RELOTTED: usize = 4;
/// A random quantity is between a period's usual start, and that halved this many times.
const HALVINGS: u32 = 7;

pub(super) struct Moves {
    pub random: Generator,
    relotting: Relotting,
    scratch: Vec<f64>,
}

fn least(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::INFINITY, f64::least)
}

/// Cuts what is made from an item to what there is, and so on upward.
fn ration(schedule: &mut Schedule, i: usize) {
    let mut next = Some(i);
    while let Some(component) = next {
        schedule.cut_users_of(component, false);
        let rank = |other: &usize| schedule.items[*other].rank;
        let above = schedule.touched.iter().copied().filter(|other| rank(other) > rank(&component));
        next = above.filter(|other| !schedule.items[*other].users.is_empty()).min_by_key(rank);
    }
}

impl Moves {
    pub fn new(random: Generator) -> Self {
        Self { random, relotting: Relotting::default(), scratch: Vec::new() }
    }

    /// From 0 to below 1.
    #[inline]
    pub fn share(&mut self) -> f64 {
        self.random.random()
    }

    /// From 0 to below `count`, alike on every target.
    #[inline]
    pub fn pick(&mut self, count: usize) -> usize {
        (self.share() * count as f64) as usize
    }

    /// Changes one item, and perhaps others with it. `cost_scale` is about what one of its runs costs.
    pub fn propose(&mut self, schedule: &mut Schedule, i: usize, cost_scale: f64) {
        let item = &schedule.items[i];
        let t = self.pick(item.open_periods);
        let has_runs = item.lots.has_runs_to_choose();
        let run = schedule.run_before(i, t + 1).or(schedule.run_after(i, t));
        match run {
            _ if self.share() < RELOTTING[usize::from(!has_runs)] => self.relot_around(schedule, i, t, cost_scale),
            Some(run) if item.has_alternatives() && self.share() < REROUTING => self.reroute(schedule, i, run),
            Some(run) if self.share() >= RESIZING[usize::from(!item.market.is_uncertain())] => {
                self.shift(schedule, i, run, None)
            }
            Some(run) if has_runs && self.pick(4) > 0 => self.resize(schedule, i, run),
            _ => self.resize(schedule, i, t),
        }
        if self.share() < MAKING_WAY {
            self.make_way(schedule, i, cost_scale);
        }
        if !schedule.items[i].users.is_empty() && self.share() < RATIONING {
            ration(schedule, i);
        }
        self.supply_components(schedule, cost_scale);
    }

    fn random_quantity(&mut self, schedule: &Schedule, i: usize) -> f64 {
        let item = &schedule.items[i];
        item.usual_start.greatest(item.least_lot) * (1.0 + self.share())
            / f64::from(1 << self.random.random_range(0..=HALVINGS))
    }

    /// Moves some or all of a run to another period. `at_least` is a quantity that must go.
    fn shift(&mut self, schedule: &mut Schedule, i: usize, from: usize, at_least: Option<f64>) {
        let to = match self.pick(4) {
            0 => schedule.run_before(i, from),
            1 => schedule.run_after(i, from),
            2 => from.checked_sub(1 + self.pick(FURTHEST_SHIFT) * self.pick(2)),
            _ => Some(from + 1 + self.pick(FURTHEST_SHIFT) * self.pick(2)),
        };
        let (item, lot) = (&schedule.items[i], schedule.starts[(i, from)]);
        let Some(to) = to.filter(|to| item.is_free_in(*to) && item.is_free_in(from)) else { return };
        let units = match (self.pick(8), at_least) {
            (0 | 1, _) => lot,
            (_, Some(units)) => units,
            (2, _) if schedule.overload(i, from) > 0.0 => schedule.overload(i, from),
            (3, _) if to < from => schedule.room(i, to),
            (4, _) => schedule.need(i, if to < from { from } else { to - 1 }),
            _ if item.market.is_uncertain() => self.random_quantity(schedule, i),
            (kind, _) => {
                // All the stock that is carried to the later period, or all the orders that wait for it.
                schedule.surplus(i, &mut self.scratch);
                let carried = least(&self.scratch[from.min(to)..from.max(to)]) * if to > from { 1.0 } else { -1.0 };
                if kind == 5 { carried.least(schedule.room(i, to)) } else { carried }
            }
        };
        let (lots, there) = (&item.lots, schedule.starts[(i, to)]);
        if units > DUST * lot {
            let rest = lots.round_down(lot - units.greatest(item.least_lot - there).least(lot));
            let grown = lots.round_up(there + (lot - rest));
            schedule.set_start(i, from, rest);
            schedule.set_start(i, to, grown);
        }
    }

    /// Starts more or less in one period.
    fn resize(&mut self, schedule: &mut Schedule, i: usize, t: usize) {
        let (item, lot) = (&schedule.items[i], schedule.starts[(i, t)]);
        let grows = lot == 0.0 || self.pick(2) == 0;
        let units = match self.pick(4) {
            0 if grows => schedule.room(i, t),
            0 => schedule.overload(i, t),
            1 if !grows && self.pick(4) == 0 => lot,
            2 | 3 if !item.market.is_uncertain() && t < item.open_periods => {
                schedule.surplus(i, &mut self.scratch);
                let first_lack = self.scratch[t..].iter().find(|surplus| **surplus < -DUST * item.usual_start);
                if grows { -first_lack.unwrap_or(&0.0) } else { least(&self.scratch[t..]) }
            }
            _ => self.random_quantity(schedule, i),
        };
        if item.is_free_in(t) && units > DUST * item.usual_start && units.is_finite() {
            let start =
                if grows { item.lots.round_up(lot + units) } else { item.lots.round_down((lot - units).greatest(0.0)) };
            schedule.set_start(i, t, start);
        }
    }

    /// Moves some or all of one machine's share of a run to another machine of the same step.
    fn reroute(&mut self, schedule: &mut Schedule, i: usize, t: usize) {
        let steps = &schedule.items[i].steps;
        let step = steps[self.pick(steps.len())].clone();
        let offset = self.pick(step.len());
        let from = step.clone().cycle().skip(offset).take(step.len()).find(|r| schedule.made[(*r, t)] > 0.0);
        from.into_iter().for_each(|from| self.reroute_from(schedule, from, t));
    }

    fn reroute_from(&mut self, schedule: &mut Schedule, from: usize, t: usize) {
        let item = &schedule.items[schedule.routes[from].item];
        let Some(step) = item.steps.iter().find(|step| step.contains(&from) && step.len() > 1) else { return };
        let to = step.start + (from - step.start + 1 + self.pick(step.len() - 1)) % step.len();
        let (share, multiple) = (schedule.made[(from, t)], item.share_multiple);
        let in_multiples =
            |units: f64, whole: fn(f64) -> f64| if multiple > 0.0 { whole(units / multiple) * multiple } else { units };
        let units = match self.pick(4) {
            0 => in_multiples(schedule.overload_of(from, t), f64::ceil),
            1 => in_multiples(schedule.room_of(to, t), f64::floor),
            _ => share,
        };
        let units = if units < share * (1.0 - DUST) { units } else { share };
        if units > DUST * share {
            schedule.set_made(from, t, share - units);
            schedule.set_made(to, t, schedule.made[(to, t)] + units);
        }
    }

    /// From one run to a later one, with no lock between.
    fn window_around(&mut self, schedule: &Schedule, i: usize, t: usize) -> Range<usize> {
        let (item, runs) = (&schedule.items[i], 1 + self.pick(MOST_RUNS_RELOTTED));
        let (earlier, mut first, mut end) = (self.pick(runs + 1), t + 1, t);
        (0..=earlier).for_each(|_| first = schedule.run_before(i, first).unwrap_or(0));
        (earlier..=runs).for_each(|_| end = schedule.run_after(i, end).unwrap_or(item.open_periods));
        let is_locked = |other: &usize| item.locked[*other].is_some();
        (first..=t).rfind(is_locked).map_or(first, |lock| lock + 1)..(t..end).find(is_locked).unwrap_or(end)
    }

    fn relot_around(&mut self, schedule: &mut Schedule, i: usize, t: usize, cost_scale: f64) {
        let (window, is_uncertain) = (self.window_around(schedule, i, t), schedule.items[i].market.is_uncertain());
        let kept_stock = match self.pick(2) {
            0 => 1.0,
            _ if is_uncertain => 0.7 + 0.6 * self.share(),
            _ => 0.0,
        };
        let pressure = if self.pick(2) == 0 { 1.0 } else { self.share() };
        let perturbation = Perturbation { pressure, kept_stock, may_grow: self.pick(2) == 0 };
        self.relot(schedule, i, window, perturbation, cost_scale);
    }

    /// Set-ups are taken to cost up to a `cost_scale` more or less than they do: in all periods alike, and in each apart.
    fn relot(
        &mut self,
        schedule: &mut Schedule,
        i: usize,
        window: Range<usize>,
        perturbation: Perturbation,
        cost_scale: f64,
    ) {
        let noise = cost_scale * self.share();
        let (in_all, random) = (noise * (2.0 * self.share() - 1.0), &mut self.random);
        let setup_cost = |own: &Schedule, t: usize| {
            own.items[i].lots.setup_cost_in(t) + in_all + noise * (2.0 * random.random::<f64>() - 1.0)
        };
        if !window.is_empty() {
            self.relotting.relot(schedule, i, window, perturbation, setup_cost);
        }
    }

    /// Has another item give up some of a machine that item `i` has just overloaded, or put into overtime.
    fn make_way(&mut self, schedule: &mut Schedule, i: usize, cost_scale: f64) {
        let is_overloaded = |&(m, t): &(usize, usize)| {
            schedule.load[(m, t)] > schedule.load.before[(m, t)].greatest(schedule.slot(m, t).capacity) * (1.0 + DUST)
        };
        let Some((machine, t)) = schedule.load.changed().iter().copied().rfind(is_overloaded) else { return };
        let routes = &schedule.routes_on[machine];
        let (earlier, later) = routes.split_at(self.pick(routes.len()));
        let is_another_run = |r: &usize| schedule.made[(*r, t)] > 0.0 && schedule.routes[*r].item != i;
        let Some(r) = later.iter().chain(earlier).copied().find(is_another_run) else { return };
        let (other, units) = (schedule.routes[r].item, schedule.overload_of(r, t));
        let item = &schedule.items[other];
        match self.pick(6) {
            0 | 1 if item.has_alternatives() => self.reroute_from(schedule, r, t),
            _ if !item.is_free_in(t) => {}
            2 | 3 if item.lots.has_setups() => self.relot_around(schedule, other, t, cost_scale),
            4 if item.market.is_uncertain() => {
                schedule.set_start(other, t, item.lots.round_down((schedule.starts[(other, t)] - units).greatest(0.0)));
            }
            _ => self.shift(schedule, other, t, Some(units)),
        }
    }

    /// Has components follow the changes in their use, from the top down.
    fn supply_components(&mut self, schedule: &mut Schedule, cost_scale: f64) {
        let mut below = usize::MAX;
        loop {
            let rank = |i: &usize| schedule.items[*i].rank;
            let components =
                schedule.touched.iter().copied().filter(|i| rank(i) < below && !schedule.items[*i].users.is_empty());
            let Some(i) = components.max_by_key(rank) else { return };
            below = rank(&i);
            let Some(t) = (0..schedule.periods).find(|t| schedule.taken[(i, *t)] != schedule.taken.before[(i, *t)])
            else {
                continue;
            };
            let item = &schedule.items[i];
            if item.open_periods == 0 || self.share() >= FOLLOWING {
                continue;
            }
            let is_ordered_as_needed = item.routes.is_empty() && !item.lots.has_setups();
            if !item.market.is_uncertain() && (is_ordered_as_needed || self.pick(2) == 0) {
                self.net_requirements(
                    schedule,
                    i,
                    t.saturating_sub(item.lead_time),
                    if is_ordered_as_needed { 0.0 } else { cost_scale },
                );
            } else {
                self.pass_on_changes(schedule, i);
            }
        }
    }

    /// Plans an item afresh for just what is needed, from the run that serves period `t` to the next lock.
    fn net_requirements(&mut self, schedule: &mut Schedule, i: usize, t: usize, cost_scale: f64) {
        let item = &schedule.items[i];
        let first =
            (schedule.run_before(i, t + 1).unwrap_or(0)..item.open_periods).find(|start| item.is_free_in(*start));
        let Some(first) = first else { return };
        let end = (first..item.open_periods).find(|start| !item.is_free_in(*start)).unwrap_or(item.open_periods);
        self.relot(
            schedule,
            i,
            first..end,
            Perturbation { pressure: 1.0, kept_stock: 0.0, may_grow: true },
            cost_scale,
        );
    }

    /// Adds each change in an item's use to the run that serves it, or to a new run just in time.
    fn pass_on_changes(&mut self, schedule: &mut Schedule, i: usize) {
        let (item, opens_runs) = (&schedule.items[i], self.pick(2) == 0 || !schedule.items[i].lots.has_setups());
        let wanted = &mut self.scratch;
        wanted.clear();
        wanted.extend_from_slice(schedule.starts.row(i));
        let mut owed = 0.0;
        for t in (0..item.open_periods).rev() {
            let used = (i, t + item.lead_time);
            owed += (schedule.taken[used] - schedule.taken.before[used]) / item.yield_share;
            let opens = owed > DUST * item.usual_start && (opens_runs || schedule.run_before(i, t).is_none());
            if item.is_free_in(t) && (wanted[t] > 0.0 || opens) {
                let start = if wanted[t] + owed > DUST * wanted[t] { wanted[t] + owed } else { 0.0 };
                (owed, wanted[t]) = (owed - (start - wanted[t]), start);
            }
        }
        schedule.set_rounded_starts(i, 0, wanted);
    }
}
