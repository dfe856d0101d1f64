//! Every smoother under every season, weighted by how well it has forecast this product so far.

use super::seasons::Season;
use super::smoothing::{DAMPING, FOR_INTERMITTENT_DEMAND, FOR_REGULAR_DEMAND, Projection, Smoother, State};

/// None; the plant's; the product's own, smoothed; and its own as it is.
pub(super) const SEASONS: usize = 4;
/// Their weights before there is any evidence. One cycle of one product is mostly noise.
const PRIOR: [f64; SEASONS] = [1.0, 1.0, 0.3, 0.1];
/// Each period's error counts this much less than the next one's.
const DISCOUNT: f64 = 0.98;
/// The first cycle says nothing of seasons, and would drown what the next ones say. So it is left with this share.
const FIRST_CYCLE_SHARE: f64 = 0.1;
/// Weights fall with this power of the squared error: 10% more of it about halves one.
const SHARPNESS: i32 = 8;
/// How the candidates did on the whole plant counts as this many periods of the product's own.
const PLANT_PERIODS: f64 = 6.0;
/// Keeps the weight of a candidate without any error finite.
const LEAST_UNEXPLAINED: f64 = 0.01;

/// By season, and then smoother.
pub(super) type ByCandidate = [[f64; FOR_REGULAR_DEMAND.len()]; SEASONS];
pub(super) const EVEN: ByCandidate = [[1.0; FOR_REGULAR_DEMAND.len()]; SEASONS];

pub(super) struct Candidates<'a> {
    pub values: &'a [Option<f64>],
    /// The first is always there.
    pub seasons: [Option<Season>; SEASONS],
    pub is_intermittent: bool,
}

/// What was known at the start of a period: by season, the weighted sum of its candidates' projections.
pub(super) type Origin = [Projection; SEASONS];

pub(super) struct Walk {
    /// For each period from the first to the one after the last; `None` until there has been a value.
    pub origins: Vec<Option<Origin>>,
    /// At the end, summing to 1.
    pub weights: ByCandidate,
    /// Each one's squared error, as a multiple of that of the best without a season. NaN where there is no evidence.
    pub relative_errors: ByCandidate,
}

impl Candidates<'_> {
    pub fn smoothers(&self) -> &'static [Smoother] {
        if self.is_intermittent { &FOR_INTERMITTENT_DEMAND } else { &FOR_REGULAR_DEMAND }
    }

    fn seasons(&self) -> impl Iterator<Item = (usize, &Season)> {
        self.seasons.iter().enumerate().filter_map(|(s, season)| Some((s, season.as_ref()?)))
    }

    /// Goes through the history once, using at each period only what came before it. `plant_errors` are relative.
    pub fn walk(&self, plant_errors: &ByCandidate) -> Walk {
        let mut states = [[State::default(); FOR_REGULAR_DEMAND.len()]; SEASONS];
        let (mut errors, mut evidence, mut has_begun) = (ByCandidate::default(), 0.0, false);
        let (mut origins, mut weights) = (Vec::with_capacity(self.values.len() + 1), EVEN);
        let seasons_begin = self.seasons().skip(1).map(|(_, season)| season.first_known).max();
        for t in 0..=self.values.len() {
            if Some(t) == seasons_begin {
                errors.as_flattened_mut().iter_mut().chain([&mut evidence]).for_each(|sum| *sum *= FIRST_CYCLE_SHARE);
            }
            weights = self.weights(t, &errors, evidence, plant_errors);
            let projection = |s: usize| {
                let sum = |part: fn(Projection) -> f64| {
                    states[s].iter().zip(weights[s]).map(|(own, weight)| weight * part(own.projection)).sum()
                };
                Projection { level: sum(|own| own.level), trend: sum(|own| own.trend) }
            };
            origins.push(has_begun.then(|| std::array::from_fn(projection)));
            let Some(demand) = self.values.get(t).copied().flatten() else { continue };
            for (s, season) in self.seasons() {
                for (k, smoother) in self.smoothers().iter().enumerate() {
                    let error = demand - states[s][k].projection.at(DAMPING) * season.factors[t];
                    // Until a season is known, it has done as well as the best without one. That favours no smoother.
                    errors[s][k] = match t >= season.first_known {
                        true => DISCOUNT * errors[s][k] + if has_begun { error * error } else { 0.0 },
                        false => self.least_without_season(&errors),
                    };
                    states[s][k].observe(*smoother, demand, season.factors[t]);
                }
            }
            (evidence, has_begun) = (DISCOUNT * evidence + f64::from(has_begun), true);
        }
        let best = self.least_without_season(&errors);
        let relative =
            |error: f64| if error > 0.0 && best > 0.0 && evidence >= PLANT_PERIODS { error / best } else { f64::NAN };
        Walk { origins, weights, relative_errors: errors.map(|row| row.map(relative)) }
    }

    fn least_without_season(&self, errors: &ByCandidate) -> f64 {
        errors[0][..self.smoothers().len()].iter().copied().fold(f64::INFINITY, f64::min)
    }

    fn weights(&self, t: usize, errors: &ByCandidate, evidence: f64, plant_errors: &ByCandidate) -> ByCandidate {
        let count = self.smoothers().len();
        let usual = (errors[0][..count].iter().sum::<f64>() / (count as f64 * evidence)).max(f64::MIN_POSITIVE);
        let known = || self.seasons().filter(|(_, season)| t >= season.first_known).map(|(s, _)| s);
        // Where a season explains nearly everything, errors the size of those without one would drown that evidence.
        let least = known().flat_map(|s| &errors[s][..count]).copied().fold(f64::INFINITY, f64::min);
        let without = self.least_without_season(errors);
        let unexplained = if least < without { (least / without).max(LEAST_UNEXPLAINED) } else { 1.0 };
        let mut weights = ByCandidate::default();
        for s in known() {
            for k in 0..count {
                let error = errors[s][k] / usual + PLANT_PERIODS * unexplained * plant_errors[s][k];
                weights[s][k] = PRIOR[s] * ((evidence + PLANT_PERIODS) / error).powi(SHARPNESS);
            }
        }
        let total: f64 = weights.as_flattened().iter().sum();
        weights.map(|row| row.map(|weight| weight / total))
    }

    /// From the start of period `from`, for `lead` periods later; 0 is that period itself.
    pub fn forecast(&self, origin: &Origin, from: usize, lead: usize) -> f64 {
        let reach = DAMPING * (1.0 - DAMPING.powi(lead as i32 + 1)) / (1.0 - DAMPING);
        self.seasons().map(|(s, season)| origin[s].at(reach) * season.factors[from + lead]).sum()
    }
}
