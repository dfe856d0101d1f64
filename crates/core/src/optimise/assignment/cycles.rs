//! Cancelling cycles of split products, which leaves fewer runs than products plus machines.
//!
//! Around a cycle of machines, each product can move on to the next by just as much as keeps that machine's load the same.
//! Only the load of the machine that closes the cycle can change, and in one of the two directions it does not rise.
//! Machines cost by their load, so neither does the cost. Going that way until a run ends removes the cycle.

use super::period::{PeriodAssignment, Shift};

/// A cycle whose load changes by less than this share is as good in either direction.
const TIE: f64 = 1e-9;

pub(super) fn cancel_all(period: &mut PeriodAssignment) {
    // By machine: the runs of the split products so far, among which there is no cycle.
    let mut forest: Vec<Vec<usize>> = vec![Vec::new(); period.spare.len()];
    for item in &period.problem.items {
        while let Some(cycle) = item.routes.clone().find_map(|route| cycle_from(period, &forest, route)) {
            cancel(period, cycle);
        }
        for route in item.routes.clone().filter(|route| period.is_split(*route)) {
            let runs = &mut forest[period.machine(route)];
            runs.retain(|run| period.is_split(*run));
            runs.push(route);
        }
    }
}

/// Each shift leaves the machine that the one before it came to. The first comes to `start`, which is not in the forest.
fn cycle_from(period: &PeriodAssignment, forest: &[Vec<usize>], start: usize) -> Option<Vec<Shift>> {
    if !period.is_split(start) {
        return None;
    }
    let mut cycle = vec![Shift { from: start, to: start, amount: 1.0 }];
    extend(period, forest, &mut cycle).then_some(cycle)
}

/// A depth-first search for another machine on which the first product runs.
fn extend(period: &PeriodAssignment, forest: &[Vec<usize>], path: &mut Vec<Shift>) -> bool {
    let (last, is_running) = (path[path.len() - 1], |route: &usize| period.made[*route] > 0.0);
    let machine = period.machine(last.to);
    if let Some(closing) = period.siblings(path[0].to).filter(is_running).find(|own| period.machine(*own) == machine) {
        path[0].from = closing;
        return true;
    }
    for from in forest[machine].iter().copied().filter(|from| *from != last.to).filter(is_running) {
        for to in period.siblings(from).filter(is_running) {
            path.push(Shift { from, to, amount: last.amount * period.load(last.to) / period.load(from) });
            if extend(period, forest, path) {
                return true;
            }
            path.pop();
        }
    }
    false
}

fn cancel(period: &mut PeriodAssignment, mut cycle: Vec<Shift>) {
    let (first, last) = (cycle[0], cycle[cycle.len() - 1]);
    let growth = last.amount * period.load(last.to) / period.load(first.from) - 1.0;
    let toward_usual = |own: &Shift| i32::from(period.is_usual[own.to]) - i32::from(period.is_usual[own.from]);
    if growth > TIE || (growth > -TIE && cycle.iter().map(toward_usual).sum::<i32>() < 0) {
        cycle.iter_mut().for_each(|shift| std::mem::swap(&mut shift.from, &mut shift.to));
    }
    let times = cycle.iter().map(|shift| period.made[shift.from] / shift.amount).fold(f64::INFINITY, f64::min);
    for shift in cycle {
        period.apply(Shift { amount: times * shift.amount, ..shift });
    }
}
