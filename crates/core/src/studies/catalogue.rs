//! The studies on offer.

use super::case::{Case, Horizon};
use super::paper::{PaperCase, Trend};
use super::study::{Label, LabelledCase, Study};
use crate::feasibility::first_unmet_lock;
use crate::methods::Contender;
use crate::model::{Method, Plant};
use crate::scenario::limits::SMALLEST_NUMBER;
use std::sync::Arc;

/// The numbers of paths that [`Study::by_sample_size`] tries.
pub const SAMPLE_SIZES: [usize; 8] = [16, 32, 64, 128, 256, 512, 1024, 2048];
/// The multiples of today's capacity that [`Study::by_capacity`] tries.
pub const CAPACITY_FACTORS: [f64; 9] = [0.5, 0.75, 0.9, 1.0, 1.1, 1.25, 1.5, 1.75, 2.0];

/// A study has so many of these that any search for lots must be short.
fn paper_methods(plant: &Arc<Plant>) -> Vec<Contender> {
    Contender::each(&if plant.has_lots() { Arc::new(plant.hurried()) } else { plant.clone() }, &Method::PAPER)
}

/// The paper's three methods on one plant, each compared with DET.
fn three_methods(world: Arc<Plant>, horizon: Horizon, group: String, x: f64) -> LabelledCase {
    let contenders = paper_methods(&world);
    let labels = vec![Label { group, x, baseline: 0 }; contenders.len()];
    LabelledCase { case: Case { world, contenders, horizon }, labels }
}

/// The three methods with the right forecast (`x` is 0) and with the wrong one (`x` is 1).
fn forecast_error(name: String, planned: &Arc<Plant>, actual: Arc<Plant>, horizon: Horizon) -> LabelledCase {
    let contenders = [paper_methods(&actual), paper_methods(planned)].concat();
    let methods = Method::PAPER.len();
    let label = |k: usize| Label { group: name.clone(), x: (k / methods) as f64, baseline: k % methods };
    LabelledCase { labels: (0..2 * methods).map(label).collect(), case: Case { world: actual, contenders, horizon } }
}

impl Study {
    /// Stock, lost sales and profit with every holding cost set to margin over ratio. Gains are over DET.
    /// Ratios must be above 0.
    pub fn by_ratio(plant: &Plant, ratios: &[f64], horizon: Horizon) -> Self {
        let usable = ratios.iter().filter(|ratio| (SMALLEST_NUMBER..).contains(*ratio));
        Self::new(usable.map(|ratio| three_methods(plant.with_ratio(*ratio).into(), horizon, String::new(), *ratio)))
    }

    /// The paper's 84 single-product cases. Gains are over DET.
    pub fn paper_grid(seed: u64, horizon: Horizon) -> Self {
        let case = |case: PaperCase| Some(three_methods(case.plant(seed)?, horizon, case.family(), case.ratio));
        Self::new(PaperCase::all().filter_map(case))
    }

    /// The paper's section 5: plan on one trend and meet another, with `like`'s capacity, cv and ratio.
    /// Rows with `x` 1 had the wrong forecast; their gain is over the same method with the right one, at `x` 0.
    pub fn wrong_trend(like: PaperCase, seed: u64, horizon: Horizon) -> Self {
        let plant = |trend| PaperCase { trend, ..like }.plant(seed);
        let case = |(planned, met): (Trend, Trend)| {
            let name = format!("Planned {}, met {}", planned.name(), met.name());
            Some(forecast_error(name, &plant(planned)?, plant(met)?, horizon))
        };
        Self::new(Trend::ERRORS.into_iter().filter_map(case))
    }

    /// As [`wrong_trend`](Self::wrong_trend), for any plant: its demand turns out higher, lower, tilted or
    /// more variable by `error`, a share from 0 to 1.
    pub fn wrong_forecast(plant: Arc<Plant>, error: f64, horizon: Horizon) -> Self {
        if error.is_nan() {
            return Self::new([]);
        }
        let (error, last) = (error.clamp(0.0, 1.0), plant.horizon() - 1);
        let percent = (100.0 * error).round();
        // Each name, with the shift of the level, its tilt, and the factor on the spread.
        let errors = [
            (format!("Demand {percent}% higher"), error, 0.0, 1.0),
            (format!("Demand {percent}% lower"), -error, 0.0, 1.0),
            (format!("Tilted up: from -{percent}% to +{percent}%"), 0.0, error, 1.0),
            (format!("Tilted down: from +{percent}% to -{percent}%"), 0.0, -error, 1.0),
            (format!("Spread {percent}% wider"), 0.0, 0.0, 1.0 + error),
        ];
        let case = |(name, shift, tilt, spread): (String, f64, f64, f64)| {
            let level = |t: usize| 1.0 + shift + tilt * (2.0 * t as f64 / last.max(1) as f64 - 1.0);
            let actual = plant.with_demand(|t, demand| demand.stretched(level(t), spread));
            forecast_error(name, &plant, Arc::new(actual), horizon)
        };
        Self::new(errors.into_iter().filter(|(_, _, tilt, _)| last > 0 || *tilt == 0.0).map(case))
    }

    /// SBO and DIS SBO on samples of fixed size. Gains are over DET.
    pub fn by_sample_size(plant: &Plant) -> Self {
        let case = |paths: usize| {
            let mut fixed = plant.clone();
            let options = &mut fixed.options;
            (options.first_sample, options.max_sample, options.precision) = (paths, paths, f64::MAX);
            options.polishes = false;
            three_methods(fixed.into(), Horizon::Held, String::new(), paths as f64)
        };
        Self::new(SAMPLE_SIZES.map(case))
    }

    /// SBO with one machine's capacity multiplied by each of [`CAPACITY_FACTORS`]. Gains are over the plant
    /// as it is. There are no rows if the plant has no machine at that position, and none for a capacity
    /// that could not meet its locks.
    pub fn by_capacity(plant: Arc<Plant>, machine: usize) -> Self {
        let case = |factor: f64| {
            let mut resized = Plant::clone(&plant);
            for capacity in &mut resized.machines.get_mut(machine)?.capacity {
                *capacity *= factor;
            }
            // Less capacity than the locks need is no plan at all.
            first_unmet_lock(&resized).is_none().then_some(())?;
            let contenders = [resized.into(), plant.clone()].map(|plant| Contender { method: Method::Sbo, plant });
            Some(LabelledCase {
                case: Case { world: plant.clone(), contenders: contenders.into(), horizon: Horizon::Held },
                labels: vec![Label { group: String::new(), x: factor, baseline: 1 }],
            })
        };
        Self::new(CAPACITY_FACTORS.into_iter().filter_map(case))
    }
}
