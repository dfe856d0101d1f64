//! From any quantities to ones that keep the lot rules, and from those to a plan that keeps every rule.

use super::schedule::Schedule;
use super::sizes::DUST;
use crate::math::Matrix;
use crate::model::{Component, Plan};

impl Schedule {
    /// Sets the starts from period `first` on, but for locked ones. What rounding adds to or takes from one run is
    /// made up in the next.
    pub fn set_rounded_starts(&mut self, i: usize, first: usize, wanted: &[f64]) {
        let mut owed = 0.0;
        for (t, &units) in (first..).zip(wanted) {
            let item = &self.items[i];
            // A hair short costs certain demand a sale, and leaves a user without its component.
            let rounds_up = !item.market.is_uncertain() || !item.users.is_empty();
            owed += units;
            let start = match item.locked[t] {
                Some(lock) => lock,
                None if units == 0.0 || owed <= DUST * units || !item.is_free_in(t) => 0.0,
                None if rounds_up => item.lots.round_up(owed),
                None => item.lots.round(owed),
            };
            owed -= start;
            self.set_start(i, t, start);
        }
    }

    /// Takes a plan's quantities, rounded to the lot rules. It may then overload machines and lack components.
    pub fn take_plan(&mut self, plan: &Plan) {
        let rows = Vec::from_iter((0..self.items.len()).map(|i| plan.production(i)));
        let starts = Matrix::from_fn(rows.len(), self.periods, |i, t| rows[i][t]);
        let made = Matrix::from_fn(self.routes.len(), self.periods, |r, t| {
            plan.quantities(self.routes[r].item, r - self.items[self.routes[r].item].routes.start)[t]
        });
        self.reset(&starts, &made);
        for (i, wanted) in rows.iter().enumerate() {
            self.set_rounded_starts(i, 0, wanted);
            (0..self.periods).for_each(|t| self.round_shares(i, t));
            self.assess();
            self.commit();
        }
    }

    /// Where machines share a start, the largest share takes what rounding the others leaves.
    fn round_shares(&mut self, i: usize, t: usize) {
        let multiple = self.items[i].share_multiple;
        for step in self.items[i].steps.clone().into_iter().filter(|step| step.len() > 1) {
            let Some(largest) = step.clone().max_by(|a, b| self.made[(*a, t)].total_cmp(&self.made[(*b, t)])) else {
                continue;
            };
            let mut left = self.starts[(i, t)];
            for r in step.filter(|r| *r != largest) {
                let share = self.made[(r, t)];
                let share = if multiple > 0.0 { (share / multiple + DUST).floor() * multiple } else { share };
                self.set_made(r, t, share.min(left));
                left -= self.made[(r, t)];
            }
            self.set_made(largest, t, left);
        }
    }

    /// Cuts starts until every rule is kept, and commits that. Locks are cut only where nothing else is left.
    pub fn cut_to_feasible(&mut self) {
        let (bottom_up, periods) = (self.bottom_up(), self.periods);
        for (m, t) in (0..self.routes_on.len()).flat_map(|m| (0..periods).map(move |t| (m, t))) {
            while self.slot(m, t).excess(self.load[(m, t)]) > 0.0 && self.cut_a_run_on(m, t) {
                self.assess();
                self.commit();
            }
        }
        for i in bottom_up {
            self.cut_users_of(i, true);
            self.assess();
            self.commit();
        }
    }

    pub fn bottom_up(&self) -> Vec<usize> {
        let mut order = Vec::from_iter(0..self.items.len());
        order.sort_by_key(|i| self.items[*i].rank);
        order
    }

    /// Returns whether there was one. The one that loses least worth goes first.
    fn cut_a_run_on(&mut self, machine: usize, t: usize) -> bool {
        let order = |r: &usize| {
            let (i, units) = (self.routes[*r].item, self.overload_of(*r, t));
            let (item, start) = (&self.items[i], self.starts[(i, t)]);
            let lost = start - item.lots.round_down(start - units.min(self.made[(*r, t)]));
            (item.locked[t].is_some(), item.worth * lost / (self.routes[*r].usage * units.min(lost)))
        };
        let running = self.routes_on[machine].iter().copied().filter(|r| self.made[(*r, t)] > 0.0);
        let Some(r) = running.map(|r| (order(&r), r)).reduce(|a, b| if b.0 < a.0 { b } else { a }).map(|own| own.1)
        else {
            return false;
        };
        let (i, share) = (self.routes[r].item, self.made[(r, t)]);
        let rest = self.rest_after_cut(i, t, self.overload_of(r, t).min(share));
        // From this very machine, whichever one the step would rather spare.
        self.set_made(r, t, (share - (self.starts[(i, t)] - rest)).max(0.0));
        self.set_start(i, t, rest);
        true
    }

    /// Cuts the starts that take more of an item than there is, the latest first.
    pub fn cut_users_of(&mut self, i: usize, may_cut_locks: bool) {
        let first_lack = |own: &Self| own.free_stock(i).enumerate().find(|(_, free)| *free < 0.0);
        while let Some((t, free)) = first_lack(self) {
            let starts = self.items[i].users.iter().flat_map(|user| (0..=t).map(move |start| (*user, start)));
            let is_free = |(user, start): &(Component, usize)| self.items[user.product].locked[*start].is_none();
            let running =
                starts.filter(|own| self.starts[(own.0.product, own.1)] > 0.0 && (may_cut_locks || is_free(own)));
            let Some((user, start)) = running.max_by_key(|own| (is_free(own), own.1)) else { return };
            self.set_start(user.product, start, self.rest_after_cut(user.product, start, -free / user.quantity));
        }
    }

    /// The largest allowed start that is at least `units` less than this one.
    fn rest_after_cut(&self, i: usize, t: usize, units: f64) -> f64 {
        let (lots, start) = (&self.items[i].lots, self.starts[(i, t)]);
        // Rounding can give back a cut that is very small, and then nothing would ever change.
        let rests = [units, units + lots.multiple, units + 2.0 * DUST * start].map(|cut| lots.round_down(start - cut));
        rests.into_iter().find(|rest| *rest < start).unwrap_or(0.0)
    }
}
