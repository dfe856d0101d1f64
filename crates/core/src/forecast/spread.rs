//! How far demand strays from its forecast, by the errors that forecasts from the past alone really made.
//!
//! ```text
//! variance = first × (1 + growth × lead) × size,   where size = forecast^1.5
//! ```

use crate::math::median;

/// Errors are measured this far ahead, and their growth is carried on from there.
pub(super) const MOST_LEADS: usize = 8;
/// Each origin counts this much less than the next.
pub(super) const DISCOUNT: f64 = 0.96;
/// A forecast below this share of recent demand is as uncertain as one at it. So no spread collapses with a trend.
const LEAST_SHARE_OF_RECENT: f64 = 0.25;
/// The rate at which recent demand is smoothed.
const RECENT_RATE: f64 = 0.1;
/// With fewer errors than this, the rest are taken from other products,
pub(super) const ENOUGH_ERRORS: f64 = 4.0;
/// or from this cv if they have none either.
const ASSUMED_CV: f64 = 0.5;
/// The plant's growth counts as this many of a product's own errors, which say little of it.
const PLANT_ERRORS: f64 = 20.0;
/// What a random walk under noise gives at a rate of 0.3; it is assumed where nothing was measured.
const ASSUMED_GROWTH: f64 = 0.09;
/// The further future is never as well known as the next period, however it happened to look.
const LEAST_GROWTH: f64 = 0.02;

/// So many errors are kept, whatever model they came from.
const FEWEST_KEPT: usize = MOST_LEADS;
/// A smaller error, as a share of demand, comes only from adding up the weights.
const LEAST_ERROR: f64 = 1e-9;

/// The errors of the forecasts from one period's start.
pub(super) struct Misses {
    pub origin: usize,
    pub weight: f64,
    /// By lead: the error, and the forecast's size.
    pub by_lead: [Option<(f64, f64)>; MOST_LEADS],
}

pub(super) struct Record {
    pub misses: Vec<Misses>,
    /// At the end of the history.
    recent: f64,
}

/// Counts vary with the mean and large volumes with its square; real demand lies between.
fn size(forecast: f64, recent: f64) -> f64 {
    let size = forecast.max(LEAST_SHARE_OF_RECENT * recent);
    size * size.sqrt()
}

impl Record {
    /// `forecast` is given an origin and a lead.
    pub fn new(values: &[Option<f64>], leads: usize, forecast: impl Fn(usize, usize) -> Option<f64>) -> Self {
        let (mut misses, mut recent, mut count) = (Vec::new(), 0.0, 0.0);
        for (origin, demand) in values.iter().enumerate() {
            let miss = |lead: usize| {
                let demand = (*values.get(origin + lead).filter(|_| lead < leads)?)?;
                let forecast = forecast(origin, lead)?;
                let error = Some(demand - forecast).filter(|error| error.abs() > LEAST_ERROR * demand).unwrap_or(0.0);
                Some((error, size(forecast, recent)))
            };
            let Some(demand) = demand else { continue };
            misses.extend((recent > 0.0).then(|| Misses { origin, weight: 0.0, by_lead: std::array::from_fn(miss) }));
            count += 1.0;
            recent += RECENT_RATE.max(1.0 / count) * (demand - recent);
        }
        misses.iter_mut().rev().fold(1.0, |weight, own| {
            own.weight = weight;
            weight * DISCOUNT
        });
        Self { misses, recent }
    }

    /// Without the errors from before `origin`, if enough are left.
    pub fn since(mut self, origin: usize) -> Self {
        let earlier = self.misses.partition_point(|own| own.origin < origin);
        self.misses.drain(..earlier.min(self.misses.len().saturating_sub(FEWEST_KEPT)));
        self
    }

    pub fn count(&self) -> f64 {
        self.misses.iter().map(|own| own.weight).sum()
    }

    /// Squared error per size.
    fn variance(&self, lead: usize) -> Option<f64> {
        let terms = || self.misses.iter().filter_map(|own| Some((own.weight, own.by_lead[lead]?)));
        let size: f64 = terms().map(|(weight, (_, size))| weight * size).sum();
        (size > 0.0).then(|| terms().map(|(weight, (error, _))| weight * error * error).sum::<f64>() / size)
    }

    /// By least squares through the first lead's variance.
    fn growth(&self) -> Option<f64> {
        let first = self.variance(0).filter(|first| *first > 0.0 && self.count() >= ENOUGH_ERRORS)?;
        let later =
            Vec::from_iter((1..MOST_LEADS).filter_map(|lead| Some((lead as f64, self.variance(lead)? / first - 1.0))));
        let squares: f64 = later.iter().map(|(lead, _)| lead * lead).sum();
        (squares > 0.0).then(|| later.iter().map(|(lead, excess)| lead * excess).sum::<f64>() / squares)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Spread {
    first: f64,
    growth: f64,
    recent: f64,
}

impl Spread {
    /// One for each record. Those with little to go on lean on the others.
    pub fn of_all(records: &[Record]) -> Vec<Self> {
        let growths = Vec::from_iter(records.iter().map(Record::growth));
        let plant_growth = median(growths.iter().flatten().copied()).unwrap_or(ASSUMED_GROWTH);
        let measured = records.iter().filter(|record| record.count() >= ENOUGH_ERRORS);
        let plant_first = median(measured.filter_map(|record| record.variance(0)).filter(|first| *first > 0.0));
        let spread = |(record, growth): (&Record, Option<f64>)| {
            let (count, borrowed) = (record.count(), (ENOUGH_ERRORS - record.count()).max(0.0));
            let usual = plant_first.unwrap_or(ASSUMED_CV * ASSUMED_CV * record.recent.sqrt());
            let first = (count * record.variance(0).unwrap_or(0.0) + borrowed * usual) / (count + borrowed);
            let growth =
                (count * growth.unwrap_or(plant_growth) + PLANT_ERRORS * plant_growth) / (count + PLANT_ERRORS);
            // The variance is itself an estimate, which widens a prediction as Student's t does.
            Self {
                first: first * (1.0 + 1.0 / (count + borrowed)),
                growth: growth.max(LEAST_GROWTH),
                recent: record.recent,
            }
        };
        records.iter().zip(growths).map(spread).collect()
    }

    pub fn variance_at_size(self, size: f64, lead: usize) -> f64 {
        self.first * (1.0 + self.growth * lead as f64) * size
    }

    pub fn sd(self, forecast: f64, lead: usize) -> f64 {
        self.variance_at_size(size(forecast, self.recent), lead).sqrt()
    }
}
