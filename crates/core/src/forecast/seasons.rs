//! Seasonal factors. Each period's comes from earlier cycles alone, so that it can be judged as a forecast.

use super::findings::Cleaned;
use crate::math::Moments;

/// Each cycle counts this much less than the one after it.
const DISCOUNT: f64 = 0.8;
/// A moving average needs this share of its periods.
const LEAST_KNOWN: f64 = 0.6;
/// Carried on by its slope, it keeps at least this share of itself.
const LEAST_SHARE_OF_AVERAGE: f64 = 0.25;
/// A smoothed season averages over about this many parts of a cycle,
const PARTS: usize = 13;
/// and keeps as much of its swing as comes again from cycle to cycle; this share, until that can be seen.
const SWING_KEPT: f64 = 0.7;
/// Added to the variance of a product's ratios, so that no one smooth product is taken for the plant.
const LEAST_VARIANCE: f64 = 0.02;

/// By past period: demand over its moving average of one cycle.
pub(super) type Ratios = Vec<Option<f64>>;

pub(super) fn ratios(values: &[Option<f64>], cycle: usize) -> Ratios {
    let start = values.iter().position(Option::is_some).unwrap_or(values.len());
    let mut totals = vec![(0.0, 0.0)];
    for value in values {
        let (sum, count) = totals[totals.len() - 1];
        totals.push(value.map_or((sum, count), |value| (sum + value, count + 1.0)));
    }
    let mean_from = |first: usize| {
        let (sum, count) = (totals[first + cycle].0 - totals[first].0, totals[first + cycle].1 - totals[first].1);
        (sum > 0.0 && count >= LEAST_KNOWN * cycle as f64).then(|| sum / count)
    };
    let ratio = |t: usize| {
        let last_start = values.len().checked_sub(cycle).filter(|last| *last >= start)?;
        let first = t.saturating_sub(cycle / 2).clamp(start, last_start);
        let (mean, beyond_middle) = (mean_from(first)?, t as f64 - (first + cycle / 2) as f64);
        // Near either end the average cannot be centred. It is carried on by its slope, or a trend would pass for a season.
        let other =
            if beyond_middle < 0.0 { last_start.min(first + cycle) } else { start.max(first.saturating_sub(cycle)) };
        let slope = mean_from(other).filter(|_| 2 * first.abs_diff(other) >= cycle);
        let slope = slope.map_or(0.0, |there| (there - mean) / (other as f64 - first as f64));
        Some(values[t]? / (mean + slope * beyond_middle).max(LEAST_SHARE_OF_AVERAGE * mean))
    };
    (0..values.len()).map(ratio).collect()
}

pub(super) fn smoothed(ratios: &Ratios, cycle: usize) -> Ratios {
    let reach = (cycle / PARTS / 2).max(1);
    let smooth = |t: usize| {
        let near = t.saturating_sub(reach)..(t + reach + 1).min(ratios.len());
        let weight = |other: usize| if cycle <= PARTS && other == t { 4.0 } else { 1.0 };
        let (sum, total) = weighted(near.filter_map(|other| Some((ratios[other]?, weight(other)))));
        ratios[t].map(|_| sum / total)
    };
    let smooth = Ratios::from_iter((0..ratios.len()).map(smooth));
    let has_two_cycles = smooth.iter().flatten().count() >= 2 * cycle;
    let kept = if has_two_cycles { reliability(&smooth, &smooth[cycle..]).unwrap_or(0.0) } else { SWING_KEPT };
    flattened(smooth, kept)
}

fn flattened(ratios: Ratios, kept: f64) -> Ratios {
    ratios.into_iter().map(|ratio| Some(1.0 + kept * (ratio? - 1.0))).collect()
}

fn weighted(pairs: impl Iterator<Item = (f64, f64)>) -> (f64, f64) {
    pairs.fold((0.0, 0.0), |(sum, total), (value, weight)| (sum + weight * value, total + weight))
}

/// The products' ratios together, flattened as far as two halves of the plant disagree. `None` if they do not agree at all.
pub(super) fn plant_ratios(products: &[Cleaned], own: &[Ratios]) -> Option<Ratios> {
    let weight = |ratios: &Ratios| 1.0 / (Moments::of(ratios.iter().flatten().copied()).variance() + LEAST_VARIANCE);
    let is_telling =
        |(product, ratios): &(&Cleaned, &Ratios)| !product.is_dormant && ratios.iter().any(Option::is_some);
    let telling: Vec<(&Ratios, f64)> =
        products.iter().zip(own).filter(is_telling).map(|pair| (pair.1, weight(pair.1))).collect();
    let mean_of = |first: usize, step: usize| {
        let at = |t: usize| {
            let (sum, total) =
                weighted(telling.iter().skip(first).step_by(step).filter_map(|own| Some((own.0[t]?, own.1))));
            (total > 0.0).then(|| sum / total)
        };
        Ratios::from_iter((0..own[0].len()).map(at))
    };
    let trust = match telling.len() {
        0 => return None,
        // A new product may still borrow from the only one that has a season.
        1 if own.len() > 1 => SWING_KEPT,
        _ => reliability(&mean_of(0, 2), &mean_of(1, 2))?,
    };
    Some(flattened(mean_of(0, 1), trust))
}

/// The share of the variance of the two halves' mean that they have in common: Spearman and Brown's formula.
fn reliability(one: &[Option<f64>], other: &[Option<f64>]) -> Option<f64> {
    let swings = || one.iter().zip(other).filter_map(|(one, other)| Some(((*one)? - 1.0, (*other)? - 1.0)));
    let shared: f64 = swings().map(|(one, other)| one * other).sum();
    (shared > 0.0).then(|| 4.0 * shared / swings().map(|(one, other)| (one + other).powi(2)).sum::<f64>())
}

/// A factor for each past and future period.
#[derive(Clone)]
pub(super) struct Season {
    pub factors: Vec<f64>,
    /// Before this period there is no earlier cycle. Factors there are the period's own ratio, and so no forecast.
    pub first_known: usize,
}

impl Season {
    pub fn flat(periods: usize) -> Self {
        Self { factors: vec![1.0; periods], first_known: 0 }
    }

    /// `None` if there are no ratios.
    pub fn of(ratios: &Ratios, cycle: usize, periods: usize) -> Option<Self> {
        let first_known = ratios.iter().position(Option::is_some)? + cycle;
        let (mut seen, mut factors) = (vec![(0.0, 0.0); cycle], Vec::with_capacity(periods));
        for t in 0..periods {
            let ((sum, total), own) = (&mut seen[t % cycle], ratios.get(t).copied().flatten());
            factors.push(if *total > 0.0 { *sum / *total } else { own.unwrap_or(1.0) });
            if let Some(own) = own {
                (*sum, *total) = (DISCOUNT * *sum + own, DISCOUNT * *total + 1.0);
            }
        }
        Some(Self { factors, first_known })
    }
}
