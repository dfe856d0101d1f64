//! The best plan that can be run, of all that the search has passed through.

use super::schedule::Schedule;
use crate::feasibility::{Headroom, shave_loads};
use crate::math::{Matrix, round_to_digits};
use crate::model::{Plan, Plant};

/// Quantities are shown to this many digits, which leaves out the rounding of sums.
const DIGITS: i32 = 13;

pub(super) struct Incumbent {
    pub starts: Matrix,
    pub made: Matrix,
    pub broken_locks: usize,
    /// Profit, less what missed fill-rate targets are charged.
    pub objective: f64,
    pub misses_targets: bool,
    /// The items in which the schedule may differ from it, and by item whether it is among them.
    changed: Vec<usize>,
    has_changed: Vec<bool>,
}

impl Incumbent {
    /// Of a schedule that can be run, though it may have cut locks.
    pub fn of(schedule: &Schedule) -> Self {
        let locks =
            schedule.items.iter().enumerate().flat_map(|(i, item)| item.locked.iter().zip(schedule.starts.row(i)));
        Self {
            starts: schedule.starts.before.clone(),
            made: schedule.made.before.clone(),
            broken_locks: locks.filter(|(lock, start)| lock.is_some_and(|lock| lock != **start)).count(),
            objective: schedule.total.profit - schedule.total.missed_service,
            misses_targets: schedule.misses_targets(),
            changed: (0..schedule.items.len()).collect(),
            has_changed: vec![true; schedule.items.len()],
        }
    }

    /// Lower is better: locks come before targets, and targets before profit.
    fn standing(&self) -> (usize, bool, f64) {
        (self.broken_locks, self.misses_targets, -self.objective)
    }

    /// The schedule is then taken to differ from it in every item.
    pub fn keep_better(&mut self, other: Self) {
        if other.standing() < self.standing() {
            *self = other;
        } else {
            (self.changed, self.has_changed) = (other.changed, other.has_changed);
        }
    }

    /// To be called before the schedule commits its changes.
    pub fn note_changes(&mut self, schedule: &Schedule) {
        let rerouted = schedule.made.changed().iter().map(|(r, _)| schedule.routes[*r].item);
        for i in schedule.touched.iter().copied().chain(rerouted) {
            if !std::mem::replace(&mut self.has_changed[i], true) {
                self.changed.push(i);
            }
        }
    }

    /// Takes the schedule's plan if it can be run and is better. It breaks `broken_locks`.
    pub fn follow(&mut self, schedule: &Schedule, broken_locks: usize) {
        let (objective, misses_targets) =
            (schedule.total.profit - schedule.total.missed_service, schedule.misses_targets());
        if schedule.total.breaches > 0 || (broken_locks, misses_targets, -objective) >= self.standing() {
            return;
        }
        (self.objective, self.broken_locks, self.misses_targets) = (objective, broken_locks, misses_targets);
        for i in self.changed.drain(..) {
            self.has_changed[i] = false;
            self.starts.row_mut(i).copy_from_slice(schedule.starts.row(i));
            schedule.items[i].routes.clone().for_each(|r| self.made.row_mut(r).copy_from_slice(schedule.made.row(r)));
        }
    }

    pub fn plan(&self, plant: &Plant, schedule: &Schedule) -> Plan {
        let tidy = |units: f64| round_to_digits(units, DIGITS);
        let mut plan = Plan::from_fn(plant, |i, route, t| tidy(self.made[(schedule.items[i].routes.start + route, t)]));
        for i in 0..schedule.items.len() {
            self.starts.row(i).iter().enumerate().for_each(|(t, units)| plan.set_start(i, t, tidy(*units)));
        }
        shave_loads(plant, &mut plan, Headroom::Least);
        plan
    }
}
