//! Runs without a sale that are too long to be chance.

use crate::scenario::ProductHistory;

/// A run at the start is a launch if the product's usual share of sales would give it less often than this.
const LAUNCH_CHANCE: f64 = 0.02;
/// Planning nothing for a product is the bolder step, so at the end it takes this,
const DORMANCY_CHANCE: f64 = 0.002;
/// and a run this many times as long as any that the product has come back from,
const OVER_EARLIER_GAPS: usize = 2;
/// and of at least this many periods.
const SHORTEST_DORMANCY: usize = 4;
/// At most this many periods with a sale can be strays,
const MOST_STRAYS: usize = 2;
/// before a silence of the whole plant that is this long, and as many times any later one.
const SHORTEST_SILENCE: usize = 4;

fn sales(values: &[Option<f64>]) -> Vec<usize> {
    (0..values.len()).filter(|t| values[*t] > Some(0.0)).collect()
}

fn zeros(values: &[Option<f64>]) -> usize {
    values.iter().filter(|value| **value == Some(0.0)).count()
}

fn longest_gap(values: &[Option<f64>], sales: &[usize]) -> usize {
    sales.windows(2).map(|pair| zeros(&values[pair[0]..pair[1]])).max().unwrap_or(0)
}

/// Of so many zeros in a row, after `active`. With Laplace's rule, so that a short life proves little.
fn chance_of_run(run: usize, active: &[Option<f64>]) -> f64 {
    let (without, all) = (zeros(active) as f64, active.iter().flatten().count() as f64);
    (0..run).map(|k| (without + 1.0 + k as f64) / (all + 2.0 + k as f64)).product()
}

/// Whether these periods had no sale at the same time in another cycle either, within the product's life.
fn is_off_season(values: &[Option<f64>], run: std::ops::Range<usize>, cycle: Option<usize>) -> bool {
    let Some(cycle) = cycle.filter(|cycle| run.len() < *cycle) else { return false };
    let other = |t: usize| if run.end == values.len() { t.checked_sub(cycle) } else { Some(t + cycle) };
    let seen = Vec::from_iter(run.clone().filter_map(|t| *values.get(other(t)?)?));
    !seen.is_empty() && 2 * seen.iter().filter(|value| **value == 0.0).count() > seen.len()
}

/// The period of the first sale, if the product was not on sale before it.
pub(super) fn launch(values: &[Option<f64>], cycle: Option<usize>) -> Option<usize> {
    let sales = sales(values);
    let (first, last) = (*sales.first()?, *sales.last()?);
    let run = zeros(&values[..first]);
    let is_launch = run > longest_gap(values, &sales) && chance_of_run(run, &values[first..=last]) < LAUNCH_CHANCE;
    (is_launch && sales.len() > 1 && !is_off_season(values, 0..first, cycle)).then_some(first)
}

/// The period after the last sale, if the product has stopped selling.
pub(super) fn dormancy(values: &[Option<f64>], cycle: Option<usize>) -> Option<usize> {
    let sales = sales(values);
    let end = sales.last()? + 1;
    let run = zeros(&values[end..]);
    let is_long = run >= SHORTEST_DORMANCY && run > OVER_EARLIER_GAPS * longest_gap(values, &sales);
    let is_dormant = is_long && chance_of_run(run, &values[..end]) < DORMANCY_CHANCE;
    (is_dormant && !is_off_season(values, end..values.len(), cycle)).then_some(end)
}

/// Where the plant's history really begins: 0, unless a mistyped date has put a sale or two far before the rest.
pub(super) fn plant_start(products: &[ProductHistory], periods: usize) -> usize {
    let has_sale = |t: usize| products.iter().any(|product| product.demand[t] > Some(0.0));
    let active = Vec::from_iter((0..periods).filter(|t| has_sale(*t)));
    let silence = |pair: &[usize]| pair[1] - pair[0] - 1;
    let are_strays = |count: &usize| {
        let later = active[*count..].windows(2).map(silence).max().unwrap_or(0);
        silence(&active[count - 1..]) >= SHORTEST_SILENCE * later.max(1)
    };
    (1..=MOST_STRAYS.min(active.len() / SHORTEST_SILENCE)).rev().find(are_strays).map_or(0, |count| active[count])
}
