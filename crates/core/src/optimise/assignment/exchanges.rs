//! Moving a run to a machine on which its product runs or last ran, alone or in exchange for another's.

use super::period::{PeriodAssignment, Shift};

/// Each round improves on the last, and later ones seldom find anything.
const MOST_ROUNDS: usize = 4;
/// Keeps the search linear in the size of a machine with thousands of products.
const MOST_PARTNERS: usize = 32;
/// Loads and costs that differ by this share are equal.
const TIE: f64 = 1e-9;

pub(super) fn improve(period: &mut PeriodAssignment) {
    for _ in 0..MOST_ROUNDS {
        let mut has_changed = false;
        for from in 0..period.made.len() {
            for to in period.siblings(from) {
                has_changed |= is_wanted(period, from, to) && try_move(period, from, to);
            }
        }
        if !has_changed {
            return;
        }
    }
}

/// A split that must stay could be made in many ways. Filling the machine that has most of it picks the same every time.
pub(super) fn fill_main_machines(period: &mut PeriodAssignment) {
    for from in 0..period.made.len() {
        for to in period.siblings(from) {
            let room = period.spare[period.machine(to)] / period.load(to);
            let shift = Shift { from, to, amount: room.min(period.made[from]) };
            if shift.amount > 0.0 && period.made[to] >= period.made[from] && is_free(period, &[shift]) {
                period.apply(shift);
            }
        }
    }
}

fn is_wanted(period: &PeriodAssignment, from: usize, to: usize) -> bool {
    period.made[from] > 0.0 && (period.made[to] > 0.0 || (period.is_usual[to] && !period.is_usual[from]))
}

fn try_move(period: &mut PeriodAssignment, from: usize, to: usize) -> bool {
    let whole = Shift { from, to, amount: period.made[from] };
    if apply_if_better(period, &[whole]) {
        return true;
    }
    let (here, there) = (period.machine(from), period.machine(to));
    let partners = period.problem.machines[there].routes.iter().filter(|own| **own != to && period.made[**own] > 0.0);
    let way_back = |&own: &usize| Some((own, period.siblings(own).find(|back| period.machine(*back) == here)?));
    let is_willing = |&(_, back): &(usize, usize)| period.made[back] > 0.0 || period.is_usual[back];
    let partners: Vec<_> = partners.filter_map(way_back).filter(is_willing).take(MOST_PARTNERS).collect();
    partners.into_iter().any(|(own, back)| {
        let all_back = Shift { from: own, to: back, amount: period.made[own] };
        let in_its_place =
            |shift: Shift, taking: usize, leaving: usize| shift.amount * period.load(taking) / period.load(leaving);
        let enough_back = Shift { amount: in_its_place(whole, to, own), ..all_back };
        let part = Shift { amount: in_its_place(all_back, own, to), ..whole };
        [[whole, all_back], [whole, enough_back], [part, all_back]].iter().any(|pair| apply_if_better(period, pair))
    })
}

/// Better is fewer runs or, with as many, fewer on another machine than last time.
fn apply_if_better(period: &mut PeriodAssignment, shifts: &[Shift]) -> bool {
    let (mut runs, mut unusual_runs) = (0, 0);
    for &shift in shifts {
        for (route, change) in
            [(shift.from, -i32::from(period.empties(shift))), (shift.to, i32::from(period.made[shift.to] == 0.0))]
        {
            runs += change;
            unusual_runs += if period.is_usual[route] { 0 } else { change };
        }
    }
    let is_better = (runs, unusual_runs) < (0, 0) && is_possible(period, shifts) && is_free(period, shifts);
    if is_better {
        shifts.iter().for_each(|shift| period.apply(*shift));
    }
    is_better
}

fn is_possible(period: &PeriodAssignment, shifts: &[Shift]) -> bool {
    shifts.iter().all(|shift| {
        let (machine, added) = (period.machine(shift.to), shift.amount * period.load(shift.to));
        let leaving = shifts.iter().filter(|other| period.machine(other.from) == machine);
        let freed: f64 = leaving.map(|other| other.amount * period.load(other.from)).sum();
        shift.amount <= period.made[shift.from] * (1.0 + TIE) && added * (1.0 - TIE) <= period.spare[machine] + freed
    })
}

fn is_free(period: &PeriodAssignment, shifts: &[Shift]) -> bool {
    let cost = |route: fn(&Shift) -> usize| {
        let own = |shift: &Shift| {
            let route = &period.problem.routes[route(shift)];
            shift.amount * route.cost[period.t] * period.problem.items[route.item].weight
        };
        shifts.iter().map(own).sum::<f64>()
    };
    cost(|shift| shift.to) * (1.0 - TIE) <= cost(|shift| shift.from)
}
