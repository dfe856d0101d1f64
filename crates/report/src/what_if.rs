//! What a change to the inputs, or a lock, does to a plan.

use crate::figures::{decimals_for, interval, money, signed};
use crate::table::{Cell, Table};
use hedgeplan_core::{Estimate, Method, MethodResult, Plant, Report, Status};

/// Two solves of much the same plant differ by about this share of profit, however exactly that is scored.
const SOLVER_NOISE: f64 = 1e-4;

/// `None` if either plan was stopped early, since the difference is then the solver's and not the change's.
pub fn finished_gain(report: &Report, earlier: &Report, method: Method) -> Option<Estimate> {
    let is_finished = |own: &&Report| own.result(method).is_some_and(|own| own.solution.status != Status::Stopped);
    report.gain_since(earlier, method).filter(|_| [report, earlier].iter().all(is_finished))
}

/// `baseline` must be [paired](Report::is_paired_with) with `report`.
pub fn changes(report: &Report, baseline: &Report) -> Table {
    let change = |now: f64, before: f64| Cell::Change(now - before, decimals_for(now.max(before), 3).max(0));
    let row = |now: &MethodResult| {
        let method = now.solution.method;
        let (before, score, gain) =
            (&baseline.result(method)?.score, &now.score, finished_gain(report, baseline, method)?);
        Some(vec![
            Cell::text(method.label()),
            Cell::Estimate(before.profit),
            Cell::Estimate(score.profit),
            Cell::text(if gain == Estimate::default() { "none".into() } else { signed(interval(gain)) }),
            Cell::Change(100.0 * (score.fill_rate.mean - before.fill_rate.mean), 1),
            change(score.average_stock, before.average_stock),
            change(score.average_lost_sales, before.average_lost_sales),
        ])
    };
    let headers = ["Method", "Baseline profit", "Profit now", "Change", "Fill rate, points", "Stock", "Lost sales"];
    Table { rows: report.results.iter().filter_map(row).collect(), ..Table::new("Changes since the baseline", headers) }
        .with_unit(&report.plant.currency, &headers[1..4])
}

pub fn lock_count(plant: &Plant) -> usize {
    plant.products.iter().flat_map(|product| &product.sourcing.locked).flatten().count()
}

pub fn without_locks(plant: &Plant) -> Plant {
    let mut free = plant.clone();
    free.products.iter_mut().for_each(|product| product.sourcing.locked.clear());
    free
}

/// Whether the plants differ in their locks, and in nothing else.
pub fn differ_only_in_locks(a: &Plant, b: &Plant) -> bool {
    let have_other_locks = a.products.iter().zip(&b.products).any(|(a, b)| a.sourcing.locked != b.sourcing.locked);
    have_other_locks && without_locks(a) == without_locks(b)
}

/// "costs 20 ± 3 of expected profit", "gains" as much, or that it costs next to nothing.
pub fn cost_since(report: &Report, earlier: &Report, method: Method) -> Option<String> {
    let (gain, profit) = (finished_gain(report, earlier, method)?, earlier.result(method)?.score.profit.mean);
    let amount = money(&interval(gain.scaled(gain.mean.signum())), &report.plant.currency);
    Some(match gain.mean {
        change if !gain.is_clear() || change.abs() < SOLVER_NOISE * profit.abs() => "costs next to nothing".into(),
        change => format!("{} {amount} of expected profit", if change < 0.0 { "costs" } else { "gains" }),
    })
}
