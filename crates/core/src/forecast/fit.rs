//! One distribution for a product's whole history, perhaps around a trend and a season.

use super::pattern::Pattern;
use crate::demand::{Demand, ThreePoints};
use crate::math::{Moments, normal_cdf, percentile, round_to_digits};
use crate::scenario::{DemandKind, DemandSpec, Lists, Series};
use serde::{Deserialize, Serialize};

/// Fewer periods with a sale show no trend or season.
const LEAST_SALES_FOR_PATTERN: usize = 8;
/// A log-normal has no zeros, so it is not offered if more than one period in this many is one.
const PERIODS_PER_ZERO: usize = 10;
/// Kolmogorov and Smirnov's 5% limit, times the root of the count. It is lenient here because the moments were fitted.
const KOLMOGOROV_SMIRNOV_LIMIT: f64 = 1.36;
const BAND_EDGES: [f64; 2] = [0.1, 0.9];

/// What to fit, and how far ahead.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FitOptions {
    /// Periods to forecast, starting right after the history.
    pub horizon: usize,
    /// Periods in a season, if the calendar has one.
    pub cycle: Option<usize>,
    /// Whether to follow a trend, where the history supports one.
    pub use_trend: bool,
    /// Whether to follow a season, where the history supports one.
    pub use_season: bool,
}

/// The distribution that suits a history, and why.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Suggestion {
    /// A log-normal fits.
    LogNormal,
    /// The observed values, because demand is often zero.
    Intermittent,
    /// The observed values, because a log-normal fits badly.
    Irregular,
    /// The observed values, of which only one is above zero.
    OneSale,
    /// Certain demand, because it never varied.
    Constant,
    /// Certain demand, because one value shows no spread.
    OneObservation,
    /// Nothing was sold.
    NoDemand,
}

impl Suggestion {
    /// In English, for a table.
    pub fn explanation(self) -> &'static str {
        match self {
            Self::LogNormal => "log-normal",
            Self::Intermittent => "observed values: demand is often zero",
            Self::Irregular => "observed values: a log-normal fits badly",
            Self::OneSale => "observed values: only one sale, so this is little more than a guess",
            Self::Constant => "certain: demand never varied",
            Self::OneObservation => "taken as certain: one observation shows no spread, so enter one",
            Self::NoDemand => "no demand: nothing was sold",
        }
    }
}

/// What one product's history shows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fit {
    /// The plain sample mean, with returns netted in.
    pub mean: f64,
    /// The plain sample standard deviation (n - 1).
    pub sd: f64,
    /// Periods that are not missing.
    pub observations: usize,
    /// The distribution chosen.
    pub suggestion: Suggestion,
    /// Whether the history supports a trend, followed or not.
    pub has_trend: bool,
    /// Whether it supports a season, followed or not.
    pub has_season: bool,
    /// Over the history and then the horizon: the expected demand, and the values that 8 cases in 10 lie between.
    pub curve: Vec<[f64; 3]>,
}

/// Six digits are more than any history supports, and keep the cells readable.
fn tidy(value: f64) -> f64 {
    round_to_digits(value, 6)
}

impl Fit {
    /// `history` has `None` for missing periods. Returns `None` if all are.
    pub fn new(history: &[Option<f64>], options: FitOptions) -> Option<(Fit, DemandSpec)> {
        let plain = Moments::of(history.iter().flatten().copied());
        // A period of net returns counts as no demand, since demand cannot be negative.
        let points: Vec<(usize, f64)> =
            history.iter().enumerate().filter_map(|(k, value)| Some((k, value.as_ref()?.max(0.0)))).collect();
        let mut sorted: Vec<f64> = points.iter().map(|point| point.1).collect();
        sorted.sort_unstable_by(f64::total_cmp);
        sorted.first()?;
        let model = |trend, season: bool| Pattern::new(&points, trend, options.cycle.filter(|_| season));
        let can_season = options.cycle.is_some_and(|cycle| points.len() >= 2 * cycle);
        let sales = sorted.iter().filter(|value| **value > 0.0).count();
        let has_season =
            can_season && sales >= LEAST_SALES_FOR_PATTERN && model(true, true).improves_on(&model(true, false));
        let has_trend =
            sales >= LEAST_SALES_FOR_PATTERN && model(true, has_season).improves_on(&model(false, has_season));
        let (trend, season) = (has_trend && options.use_trend, has_season && options.use_season);
        let pattern = model(trend, season);

        let level = Moments::of(sorted.iter().copied()).mean;
        let cv = if level > 0.0 { round_to_digits(pattern.residual_sd() / level, 4) } else { 0.0 };
        let suggestion = if trend || season { Suggestion::LogNormal } else { suggest(&sorted, level, cv) };
        let is_observed = matches!(suggestion, Suggestion::Intermittent | Suggestion::Irregular | Suggestion::OneSale);
        let future = history.len()..history.len() + options.horizon;
        let demand = if is_observed {
            observed(&sorted)
        } else {
            let mean = if trend || season {
                Series::Each(future.clone().map(|k| tidy(pattern.at(k))).collect())
            } else {
                Series::All(tidy(level))
            };
            DemandSpec { mean: Some(mean), cv: Some(Series::All(cv)), ..DemandSpec::new(DemandKind::LogNormal) }
        };
        let band = match is_observed {
            true => BAND_EDGES.map(|edge| percentile(&sorted, edge) / level),
            false => BAND_EDGES.map(|edge| Demand::log_normal(1.0, cv).quantiles(&[edge])[0]),
        };
        let curve = (0..future.end).map(|k| pattern.at(k)).map(|mean| [mean, mean * band[0], mean * band[1]]).collect();
        Some((
            Fit {
                mean: plain.mean,
                sd: plain.variance().sqrt(),
                observations: points.len(),
                suggestion,
                has_trend,
                has_season,
                curve,
            },
            demand,
        ))
    }
}

fn suggest(sorted: &[f64], mean: f64, cv: f64) -> Suggestion {
    let (count, zeros) = (sorted.len(), sorted.partition_point(|value| *value == 0.0));
    match () {
        _ if zeros == count => Suggestion::NoDemand,
        _ if count == 1 => Suggestion::OneObservation,
        _ if zeros + 1 == count => Suggestion::OneSale,
        _ if sorted[0] == sorted[count - 1] => Suggestion::Constant,
        _ if zeros * PERIODS_PER_ZERO > count => Suggestion::Intermittent,
        _ if distance_from_log_normal(sorted, mean, cv) > KOLMOGOROV_SMIRNOV_LIMIT / (count as f64).sqrt() => {
            Suggestion::Irregular
        }
        _ => Suggestion::LogNormal,
    }
}

fn distance_from_log_normal(sorted: &[f64], mean: f64, cv: f64) -> f64 {
    let (fitted, count) = (ThreePoints::new(mean, mean * cv), sorted.len() as f64);
    let distance = |(k, value): (usize, &f64)| {
        let chance = normal_cdf((libm::log(*value) - fitted.log_mean) / fitted.log_sd);
        (chance - (k as f64 + 0.5) / count).abs() + 0.5 / count
    };
    sorted.iter().enumerate().map(distance).fold(0.0, f64::max)
}

/// The observed values with their counts. Long histories are merged into groups, which keeps their mean.
fn observed(sorted: &[f64]) -> DemandSpec {
    const MOST_VALUES: usize = 40;
    let mut groups: Vec<&[f64]> = sorted.chunk_by(|a, b| a == b).collect();
    if groups.len() > MOST_VALUES {
        let (zeros, sales) = sorted.split_at(sorted.partition_point(|value| *value == 0.0));
        groups = std::iter::once(zeros)
            .filter(|zeros| !zeros.is_empty())
            .chain(sales.chunks(sales.len().div_ceil(MOST_VALUES)))
            .collect();
    }
    let (values, weights) =
        groups.iter().map(|group| (tidy(group.iter().sum::<f64>() / group.len() as f64), group.len() as f64)).unzip();
    DemandSpec {
        values: Some(Lists::All(values)),
        weights: Some(Lists::All(weights)),
        ..DemandSpec::new(DemandKind::Discrete)
    }
}
