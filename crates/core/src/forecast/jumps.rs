//! Spikes and level shifts, in demand that is seldom zero.

use crate::math::median;

/// Shorter histories do not show what is usual.
const FEWEST_PERIODS: usize = 8;
/// A period is judged against the median of this many on either side.
const NEIGHBOURS: usize = 3;
/// A spike is at least this many times that,
const SPIKE_FACTOR: f64 = 2.5;
/// and this many median deviations above it: about six standard deviations of normal noise.
const SPIKE_DEVIATIONS: f64 = 9.0;
/// It is seasonal if the same time in another cycle is this many times its own neighbours.
const ECHO_FACTOR: f64 = 1.5;
/// With more than one in this many periods, spikes are how the product sells.
const PERIODS_PER_SPIKE: usize = 24;

/// A shift has at least this many periods on either side,
const SHORTEST_SIDE: usize = 3;
/// changes the level by this factor,
const SHIFT_FACTOR: f64 = 1.4;
/// and leaves at most this share of the squared error that a straight line does. A trend or a season leaves more.
const SHARE_LEFT_BY_A_SHIFT: f64 = 0.45;

fn known(values: &[Option<f64>]) -> Vec<(usize, f64)> {
    values.iter().enumerate().filter_map(|(t, value)| Some((t, (*value)?))).collect()
}

/// Each one's period, and the factor by which it exceeds its neighbours.
pub(super) fn spikes(values: &[Option<f64>], cycle: Option<usize>) -> Vec<(usize, f64)> {
    let points = known(values);
    if points.len() < FEWEST_PERIODS {
        return Vec::new();
    }
    let around =
        |k: usize| (k.saturating_sub(NEIGHBOURS)..(k + NEIGHBOURS + 1).min(points.len())).filter(move |own| *own != k);
    let usual = Vec::from_iter((0..points.len()).filter_map(|k| median(around(k).map(|own| points[own].1))));
    let deviation = median(points.iter().zip(&usual).map(|(point, usual)| (point.1 - usual).abs())).unwrap_or(0.0);
    let factor = |k: usize| points[k].1 / usual[k];
    let has_echo = |k: usize, cycle: usize| {
        // Holidays move by a week from year to year.
        let slack = usize::from(cycle > 13);
        let is_same_time = |apart: usize| apart > slack && (apart + slack) % cycle <= 2 * slack;
        (0..points.len())
            .any(|other| is_same_time(points[other].0.abs_diff(points[k].0)) && factor(other) > ECHO_FACTOR)
    };
    let is_spike = |&k: &usize| {
        // Even steady counts vary by their square root.
        let noise = deviation.max(usual[k].sqrt().min(usual[k]) / 2.0);
        usual[k] > 0.0
            && factor(k) > SPIKE_FACTOR
            && points[k].1 - usual[k] > SPIKE_DEVIATIONS * noise
            && around(k).all(|own| own.abs_diff(k) > 1 || ECHO_FACTOR * points[own].1 < points[k].1)
            && !cycle.is_some_and(|cycle| has_echo(k, cycle))
    };
    let found = Vec::from_iter((0..points.len()).filter(is_spike).map(|k| (points[k].0, factor(k))));
    if found.len() <= points.len().div_ceil(PERIODS_PER_SPIKE) { found } else { Vec::new() }
}

/// The first period at the new level, and the factor by which that exceeds the old.
pub(super) fn level_shift(values: &[Option<f64>]) -> Option<(usize, f64)> {
    let points = known(values);
    let count = Some(points.len() as f64).filter(|_| points.len() >= FEWEST_PERIODS)?;
    let (mean, middle) = (points.iter().map(|point| point.1).sum::<f64>() / count, (count - 1.0) / 2.0);
    let deviations = || points.iter().map(|point| point.1 - mean);
    let squares: f64 = deviations().map(|own| own * own).sum();
    let moment: f64 = deviations().enumerate().map(|(k, own)| (k as f64 - middle) * own).sum();
    let left_by_a_line = squares - moment * moment * 12.0 / (count * (count * count - 1.0));

    let (mut sum_before, mut best) = (0.0, None::<(f64, usize, f64)>);
    for (k, deviation) in deviations().enumerate().take(points.len() + 1 - SHORTEST_SIDE) {
        let (before, after) = (k as f64, count - k as f64);
        let left = squares - sum_before * sum_before * count / (before * after);
        if k >= SHORTEST_SIDE && best.is_none_or(|best| left < best.0) {
            best = Some((left, points[k].0, (mean - sum_before / after) / (mean + sum_before / before)));
        }
        sum_before += deviation;
    }
    let (left, period, factor) = best?;
    let is_large = factor.is_normal() && factor > 0.0 && factor.max(1.0 / factor) > SHIFT_FACTOR;
    (is_large && left < SHARE_LEFT_BY_A_SHIFT * left_by_a_line).then_some((period, factor))
}
