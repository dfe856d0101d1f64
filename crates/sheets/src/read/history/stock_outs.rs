//! A column that says when there was nothing to sell.

use crate::calendar::Calendar;
use crate::table::Region;
use crate::words::means_yes;
use hedgeplan_editor::numbers::{parse_percent, parse_written};
use hedgeplan_import::{Bucket, Mapping, Preview, Role, Unit};

/// The share of each period without stock, by product. Empty if the table does not say. `owners` has each line's product.
pub(super) fn read(
    region: &Region,
    owners: &[usize],
    products: usize,
    calendar: &Calendar,
    mapping: &Mapping,
    preview: &Preview,
) -> Vec<Vec<f64>> {
    let Some(column) = mapping.column(Role::OutOfStock) else { return Vec::new() };
    let days_in_a_period = match preview.mapping.bucket {
        Some(Bucket::Day) => 1.0,
        Some(Bucket::Week) => 7.0,
        Some(Bucket::Quarter) => 91.0,
        _ => 30.0,
    };
    let counts_days = mapping.unit(column) == Some(Unit::Days);
    // By product and period: what its lines say, and how many they are.
    let mut sums = vec![vec![(0.0, 0.0); calendar.labels.len()]; products];
    for (line, (row, owner)) in region.rows.iter().zip(owners).enumerate() {
        let text = region.name(*row, column);
        let said = parse_percent(text).or_else(|| parse_written(text)).unwrap_or(f64::from(means_yes(text)));
        for &(period, share) in calendar.periods_of(line) {
            let (sum, lines) = &mut sums[*owner][period];
            (*sum, *lines) =
                (*sum + share * if counts_days { said.max(0.0) } else { said.clamp(0.0, 1.0) }, *lines + share);
        }
    }
    let share = |(sum, lines): (f64, f64)| match sum > 0.0 {
        true => (1000.0 * sum / if counts_days { days_in_a_period } else { lines }).round().min(1000.0) / 1000.0,
        false => 0.0,
    };
    let by_period = |sums: Vec<(f64, f64)>| Vec::from_iter(sums.into_iter().map(share));
    sums.into_iter()
        .map(by_period)
        .map(|own| if own.iter().any(|share| *share > 0.0) { own } else { Vec::new() })
        .collect()
}
