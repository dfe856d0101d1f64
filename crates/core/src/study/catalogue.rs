//! The studies on offer.

use super::{Case, Horizon, Label, PaperCase, Study, Trend};
use crate::model::Plant;
use crate::planning::Contender;
use crate::solve::Method;
use std::sync::Arc;

/// The paper's margin-to-holding ratios.
pub const RATIOS: [f64; 7] = [1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0];
pub const SAMPLE_SIZES: [usize; 8] = [16, 32, 64, 128, 256, 512, 1024, 2048];
pub const CAPACITY_FACTORS: [f64; 9] = [0.5, 0.75, 0.9, 1.0, 1.1, 1.25, 1.5, 1.75, 2.0];

fn changed(plant: &Plant, change: impl FnOnce(&mut Plant)) -> Arc<Plant> {
    let mut plant = plant.clone();
    change(&mut plant);
    Arc::new(plant)
}

/// The paper's three methods on one plant, each compared with DET.
fn three_methods(world: Arc<Plant>, horizon: Horizon, group: String, x: f64) -> (Case, Vec<Label>) {
    let contenders = Contender::each(&world, &Method::PAPER);
    (Case { world, contenders, horizon }, vec![Label { group, x, baseline: 0 }; Method::PAPER.len()])
}

/// The three methods with the right forecast (`x` is 0) and with the wrong one (`x` is 1).
fn forecast_error(name: String, planned: &Arc<Plant>, actual: Arc<Plant>, horizon: Horizon) -> (Case, Vec<Label>) {
    let contenders = [Contender::each(&actual, &Method::PAPER), Contender::each(planned, &Method::PAPER)].concat();
    let methods = Method::PAPER.len();
    let labels =
        (0..2 * methods).map(|k| Label { group: name.clone(), x: (k / methods) as f64, baseline: k % methods });
    (Case { world: actual, contenders, horizon }, labels.collect())
}

impl Study {
    /// Stock, lost sales and profit with every holding cost set to margin over ratio. Gains are over DET.
    /// Ratios must be above 0.
    pub fn by_ratio(plant: &Plant, ratios: &[f64], horizon: Horizon) -> Self {
        let case = |ratio: &f64| three_methods(plant.with_ratio(*ratio).into(), horizon, String::new(), *ratio);
        Self::new(ratios.iter().map(case).collect())
    }

    /// The paper's 84 single-product cases. Gains are over DET.
    pub fn paper_grid(seed: u64, horizon: Horizon) -> Self {
        let case = |case: PaperCase| three_methods(case.plant(seed), horizon, case.family(), case.ratio);
        Self::new(PaperCase::all().map(case).collect())
    }

    /// The paper's section 5: plan on one trend and meet another, with `like`'s capacity, cv and ratio.
    /// Rows with `x` 1 had the wrong forecast; their gain is over the same method with the right one, at `x` 0.
    pub fn wrong_trend(like: PaperCase, seed: u64, horizon: Horizon) -> Self {
        let case = |(planned, met): (Trend, Trend)| {
            let plant = |trend| PaperCase { trend, ..like }.plant(seed);
            forecast_error(
                format!("Planned {}, met {}", planned.name(), met.name()),
                &plant(planned),
                plant(met),
                horizon,
            )
        };
        Self::new(Trend::ERRORS.into_iter().map(case).collect())
    }

    /// As [`wrong_trend`](Self::wrong_trend), for any plant: its demand turns out higher, lower, tilted or
    /// more variable by `error`, a share from 0 to 1.
    pub fn wrong_forecast(plant: Arc<Plant>, error: f64, horizon: Horizon) -> Self {
        let (error, last) = (error.clamp(0.0, 1.0), plant.horizon() - 1);
        let percent = (100.0 * error).round();
        let errors = [
            (format!("Demand {percent}% higher"), error, 0.0, 1.0),
            (format!("Demand {percent}% lower"), -error, 0.0, 1.0),
            (format!("Tilted up: from -{percent}% to +{percent}%"), 0.0, error, 1.0),
            (format!("Tilted down: from +{percent}% to -{percent}%"), 0.0, -error, 1.0),
            (format!("Spread {percent}% wider"), 0.0, 0.0, 1.0 + error),
        ];
        let case = |(name, shift, tilt, spread): (String, f64, f64, f64)| {
            let level = |t: usize| 1.0 + shift + tilt * (2.0 * t as f64 / last.max(1) as f64 - 1.0);
            forecast_error(
                name,
                &plant,
                Arc::new(plant.with_demand(|t, demand| demand.stretched(level(t), spread))),
                horizon,
            )
        };
        Self::new(errors.into_iter().filter(|(_, _, tilt, _)| last > 0 || *tilt == 0.0).map(case).collect())
    }

    /// SBO and DIS SBO on samples of fixed size. Gains are over DET.
    pub fn by_sample_size(plant: &Plant) -> Self {
        let case = |paths: usize| {
            let fixed = changed(plant, |plant| {
                let options = &mut plant.options;
                (options.first_sample, options.max_sample, options.precision) = (paths, paths, f64::MAX);
            });
            three_methods(fixed, Horizon::Held, String::new(), paths as f64)
        };
        Self::new(SAMPLE_SIZES.into_iter().map(case).collect())
    }

    /// SBO with one machine's capacity multiplied by each of [`CAPACITY_FACTORS`]. Gains are over the plant
    /// as it is.
    pub fn by_capacity(plant: Arc<Plant>, machine: usize) -> Self {
        let case = |factor: f64| {
            let resized = changed(&plant, |plant| {
                plant.machines[machine].capacity.iter_mut().for_each(|capacity| *capacity *= factor)
            });
            let contenders = [resized, plant.clone()].map(|plant| Contender { method: Method::Sbo, plant }).to_vec();
            // The baseline has no label, and so no row.
            (
                Case { world: plant.clone(), contenders, horizon: Horizon::Held },
                vec![Label { group: String::new(), x: factor, baseline: 1 }],
            )
        };
        Self::new(CAPACITY_FACTORS.into_iter().map(case).collect())
    }
}
