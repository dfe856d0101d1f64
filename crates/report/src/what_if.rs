//! What a change to the inputs, or a lock, does to a plan.

use crate::figures::{decimals_for, interval, money, signed};
use crate::reliability::{finished_result, is_negligible};
use crate::table::{Cell, Table};
use hedgeplan_core::{Estimate, Method, MethodResult, Plant, Report};

/// `None` if either plan was stopped early, since the difference is then the solver's and not the change's.
pub fn finished_gain(report: &Report, earlier: &Report, method: Method) -> Option<Estimate> {
    finished_result(report, method)?;
    finished_result(earlier, method)?;
    report.gain_since(earlier, method)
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
    if a.products.iter().zip(&b.products).all(|(a, b)| a.sourcing.locked == b.sourcing.locked) {
        return false;
    }
    // Some of a plant's fields are private, so only whole plants can be compared.
    let mut relocked = a.clone();
    for (product, other) in relocked.products.iter_mut().zip(&b.products) {
        product.sourcing.locked.clone_from(&other.sourcing.locked);
    }
    relocked == *b
}

/// "costs 20 ± 3 of expected profit", "gains" as much, or that it costs next to nothing.
pub fn cost_since(report: &Report, earlier: &Report, method: Method) -> Option<String> {
    let gain = finished_gain(report, earlier, method)?;
    if is_negligible(gain, earlier.result(method)?.score.profit) {
        return Some("costs next to nothing".into());
    }
    let amount = money(&interval(gain.scaled(gain.mean.signum())), &report.plant.currency);
    Some(format!("{} {amount} of expected profit", if gain.mean < 0.0 { "costs" } else { "gains" }))
}
