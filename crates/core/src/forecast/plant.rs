//! All products forecast together, so that those with little history can borrow from the others.

use super::combination::{ByCandidate, Candidates, EVEN, SEASONS, Walk};
use super::dependence::{self, Evidence};
use super::findings::Cleaned;
use super::product::{Basis, ProductForecast, SeasonSource};
use super::seasons::{self, Ratios, Season};
use super::smoothing::Smoother;
use super::spread::{ENOUGH_ERRORS, MOST_LEADS, Record, Spread};
use crate::demand::Correlation;
use crate::math::{Moments, median, round_to_digits};
use crate::scenario::{ProductHistory, limits};
use serde::{Deserialize, Serialize};

/// More digits than any history supports would only make the cells hard to read.
const MEAN_DIGITS: i32 = 3;
const CV_DIGITS: i32 = 2;
/// A gamma with a larger cv is nearly always 0, and only a forecast that has all but died away would ask for one.
const LARGEST_CV: f64 = 8.0;
/// The cycle of days.
const WEEK: usize = 7;
/// Constant demand is certain, and so keeps its digits.
const CERTAIN_DIGITS: i32 = 9;
/// Factors with a smaller standard deviation are not called a season.
const LEAST_SWING: f64 = 0.05;
/// A forecast below this share of the product's largest demand is none.
const NEGLIGIBLE: f64 = 1e-6;

/// Demand to come, for some products that share a history.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Forecast {
    /// In the order that they were given.
    pub products: Vec<ProductForecast>,
    /// Of their errors.
    pub correlation: Correlation,
}

impl Forecast {
    /// For the `horizon` periods after the history. `cycle` is the number of periods in a season, if there is one.
    /// Histories shorter than the longest are taken to begin later.
    pub fn new(histories: &[&ProductHistory], cycle: Option<usize>, horizon: usize) -> Self {
        let periods = histories.iter().map(|own| own.demand.len()).max().unwrap_or(0);
        let aligned = Vec::from_iter(histories.iter().map(|own| aligned(own, periods, cycle)));
        let (cycle, start) = (cycle.filter(|cycle| *cycle > 1), super::gaps::plant_start(&aligned, periods));
        let cleaned = Vec::from_iter(aligned.iter().map(|history| Cleaned::new(history, start, cycle)));
        let candidates = candidates(&cleaned, cycle, periods + horizon.max(1));
        let plant_errors = [false, true].map(|is_intermittent| plant_errors(&candidates, is_intermittent));
        let walks =
            Vec::from_iter(candidates.iter().map(|own| own.walk(&plant_errors[usize::from(own.is_intermittent)])));

        // Beyond one cycle, a seasonal factor would come from after the forecast's origin.
        let leads = MOST_LEADS.min(cycle.unwrap_or(MOST_LEADS));
        let forecast =
            |i: usize, origin: usize, lead| Some(candidates[i].forecast(&walks[i].origins[origin]?, origin, lead));
        let record = |(i, own): (usize, &Cleaned)| {
            Record::new(if own.is_dormant { &[] } else { &own.values }, leads, |origin, lead| forecast(i, origin, lead))
                .since(first_like_today(&candidates[i], &walks[i]))
        };
        let records = Vec::from_iter(cleaned.iter().enumerate().map(record));
        let spreads = Spread::of_all(&records);
        let product = |(i, own): (usize, &Cleaned)| {
            let (basis, season) =
                (basis(own, &candidates[i], &walks[i], &records[i]), season_source(&candidates[i], &walks[i]));
            let least = NEGLIGIBLE * own.known().fold(0.0, f64::max);
            let mean = |lead| forecast(i, periods, lead).filter(|mean| *mean > least && !own.is_dormant).unwrap_or(0.0);
            let mean = Vec::from_iter((0..horizon).map(|lead| tidy(mean(lead), basis)));
            let cv = |(lead, &mean): (usize, &f64)| match mean > 0.0 {
                true => round_to_digits((spreads[i].sd(mean, lead) / mean).min(LARGEST_CV), CV_DIGITS),
                false => 0.0,
            };
            let cv = mean.iter().enumerate().map(cv).collect();
            let season =
                season.filter(|_| matches!(basis, Basis::Level | Basis::Trend | Basis::Intermittent | Basis::Short));
            ProductForecast { basis, season, mean, cv, findings: own.findings.clone() }
        };
        let products = Vec::from_iter(cleaned.iter().enumerate().map(product));
        let evidence = |(i, own): (usize, &ProductForecast)| Evidence {
            record: &records[i],
            spread: spreads[i],
            cv: own.cv.first().copied().unwrap_or(0.0),
        };
        let correlation =
            dependence::estimate(&Vec::from_iter(products.iter().enumerate().map(evidence)), periods, leads);
        Self { products, correlation }
    }
}

fn tidy(mean: f64, basis: Basis) -> f64 {
    let whole_digits = libm::log10(mean.max(1.0)) as i32 + 1;
    let digits = if basis == Basis::Constant { CERTAIN_DIGITS } else { MEAN_DIGITS };
    round_to_digits(mean, digits.max(whole_digits)).min(limits::LARGEST_NUMBER)
}

/// With `periods` entries in each list, all of them usable.
fn aligned(history: &ProductHistory, periods: usize, cycle: Option<usize>) -> ProductHistory {
    let usable = history.demand.iter().map(|value| value.filter(|value| value.abs() <= limits::LARGEST_NUMBER));
    let missing = periods - history.demand.len();
    let shares = history.out_of_stock.iter().map(|share| if *share > 0.0 { share.min(1.0) } else { 0.0 });
    let mut demand = Vec::from_iter(std::iter::repeat_n(None, missing).chain(usable));
    if cycle == Some(WEEK) {
        close_absent_weekdays(&mut demand);
    }
    ProductHistory {
        out_of_stock: std::iter::repeat_n(0.0, missing)
            .chain(shares)
            .chain(std::iter::repeat(0.0))
            .take(periods)
            .collect(),
        overruled: history.overruled.clone(),
        ..ProductHistory::new(demand)
    }
}

/// A table of working days has no columns for weekends. Those are not unknown, but closed.
fn close_absent_weekdays(demand: &mut [Option<f64>]) {
    let Some(first) = demand.iter().position(Option::is_some) else { return };
    let days_known = |weekday: usize| demand.iter().skip(weekday).step_by(WEEK).flatten().count();
    let known: [usize; WEEK] = std::array::from_fn(days_known);
    if known.iter().any(|days| *days > 1) {
        (first..demand.len()).filter(|t| known[t % WEEK] == 0).for_each(|t| demand[t] = Some(0.0));
    }
}

fn candidates(products: &[Cleaned], cycle: Option<usize>, periods: usize) -> Vec<Candidates<'_>> {
    let ratios: Vec<Ratios> =
        products.iter().map(|own| cycle.map_or(Vec::new(), |cycle| seasons::ratios(&own.values, cycle))).collect();
    let season = |ratios: &Ratios| Season::of(ratios, cycle?, periods);
    let of_plant = seasons::plant_ratios(products, &ratios).and_then(|ratios| season(&ratios));
    let all = products.iter().zip(&ratios).map(|(own, ratios)| {
        let smoothed = cycle.and_then(|cycle| season(&seasons::smoothed(ratios, cycle)));
        let seasons = [Some(Season::flat(periods)), of_plant.clone(), smoothed, season(ratios)];
        Candidates { values: &own.values, seasons, is_intermittent: own.is_intermittent() }
    });
    all.collect()
}

/// How each candidate typically did, among the products of this kind.
fn plant_errors(products: &[Candidates], is_intermittent: bool) -> ByCandidate {
    let alike = products.iter().filter(|own| own.is_intermittent == is_intermittent);
    let errors = Vec::from_iter(alike.map(|own| own.walk(&EVEN).relative_errors));
    let typical = |s: usize, k: usize| median(errors.iter().map(|own| own[s][k]).filter(|error| !error.is_nan()));
    std::array::from_fn(|s| std::array::from_fn(|k| typical(s, k).unwrap_or(1.0).max(NEGLIGIBLE)))
}

fn basis(cleaned: &Cleaned, candidates: &Candidates, walk: &Walk, record: &Record) -> Basis {
    let Some(first) = cleaned.known().next() else { return Basis::NoValues };
    let is_constant = cleaned.known().all(|value| value == first);
    let has_trend = |k: &usize| matches!(candidates.smoothers()[*k], Smoother::Trend(..));
    let with_trend = (0..candidates.smoothers().len()).filter(has_trend).flat_map(|k| walk.weights.map(|row| row[k]));
    match () {
        _ if is_constant && first == 0.0 => Basis::NoSales,
        _ if cleaned.is_dormant => Basis::Dormant,
        _ if candidates.is_intermittent => Basis::Intermittent,
        _ if record.count() < ENOUGH_ERRORS => Basis::Short,
        _ if is_constant => Basis::Constant,
        _ if with_trend.sum::<f64>() > 0.5 => Basis::Trend,
        _ => Basis::Level,
    }
}

/// A seasonal forecast should not answer for the errors of the first cycle, when no season was known.
fn first_like_today(candidates: &Candidates, walk: &Walk) -> usize {
    let known = candidates.seasons[1..].iter().flatten().map(|season| season.first_known);
    season_source(candidates, walk).and(known.min()).unwrap_or(0)
}

fn season_source(candidates: &Candidates, walk: &Walk) -> Option<SeasonSource> {
    let weights: [f64; SEASONS] = walk.weights.map(|row| row.iter().sum());
    let swing = |s: usize| {
        let factors = candidates.seasons[s].iter().flat_map(|season| season.factors.iter().skip(season.first_known));
        weights[s] * Moments::of(factors.copied()).variance().sqrt()
    };
    let (of_plant, own) = (swing(1), swing(2) + swing(3));
    (weights[0] < 0.5 && of_plant + own > LEAST_SWING).then_some(if of_plant > own {
        SeasonSource::Plant
    } else {
        SeasonSource::Own
    })
}
