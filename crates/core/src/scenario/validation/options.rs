//! Solver settings: their ranges, and the defaults that are known before solving.

use super::checker::Checker;
use crate::math::TILE_PATHS;
use crate::model::{EngineChoice, Options, SafetyRule, StopRule};
use crate::scenario::fault_kind::FaultKind;
use crate::scenario::field::Field;
use crate::scenario::limits;
use crate::scenario::settings::Settings;

const LEAST_PATHS: usize = TILE_PATHS;
/// A design numbers its slices in 16 bits.
const MOST_PATHS: usize = 1 << 16;
/// Enough to come within about 0.02% of the true optimum on the paper's plant.
const DEFAULT_FIRST_SAMPLE: usize = 1024;
/// Above this many product-periods half as many paths do, since errors average out over products.
const FEW_CELLS: usize = 200;
const DEFAULT_MAX_SAMPLE: usize = 16_384;
/// It is judged as if paths were independent, which overstates the error of a Sobol sample, and so can be this loose.
const DEFAULT_PRECISION: f64 = 0.03;

impl Checker<'_> {
    pub(super) fn options(&mut self, settings: &Settings, products: usize) -> Options {
        let mut count = |name, value: Option<u32>, low, high| {
            self.within(Field::Setting(name), value.map(f64::from), low, high).map(|value| value as usize)
        };
        let paths = |count: usize| count.min(MOST_PATHS).next_power_of_two();
        let first_sample =
            count("first_sample", settings.first_sample, LEAST_PATHS as f64, MOST_PATHS as f64).map(paths);
        let max_sample = count("max_sample", settings.max_sample, LEAST_PATHS as f64, MOST_PATHS as f64).map(paths);
        let max_steps = count("max_steps", settings.max_steps, 1.0, 1e6);
        let scoring_paths = count("scoring_paths", settings.scoring_paths, 100.0, 1e7);
        let mut share = |name, value, low, high| self.within(Field::Setting(name), value, low, high);
        let precision = share("precision", settings.precision, 1e-4, 1.0).unwrap_or(DEFAULT_PRECISION);
        let tolerance = share("tolerance", settings.tolerance, 1e-6, 0.5);
        let service_level = share("safety_service_level", settings.safety_service_level, 0.5, 0.9999);
        let cover = share("safety_cover", settings.safety_cover, 0.0, limits::PERIODS as f64);
        if service_level.is_some() && cover.is_some() {
            self.reject(Field::Setting("safety_cover"), None, FaultKind::TwoSafetyRules);
        }
        if first_sample.zip(max_sample).is_some_and(|(first, most)| first > most) {
            self.reject(Field::Setting("max_sample"), None, FaultKind::BelowFirstSample);
        }
        let polishes = [first_sample, max_sample, max_steps] == [None; 3]
            && settings.engine.unwrap_or_default() == EngineChoice::Auto
            && settings.stop_rule.unwrap_or_default() == StopRule::Gap;
        let max_sample = max_sample.unwrap_or(first_sample.unwrap_or(0).max(DEFAULT_MAX_SAMPLE));
        let by_size =
            if products * self.periods <= FEW_CELLS { DEFAULT_FIRST_SAMPLE } else { DEFAULT_FIRST_SAMPLE / 2 };
        Options {
            seed: settings.seed.unwrap_or(1),
            engine: settings.engine.unwrap_or_default(),
            first_sample: first_sample.unwrap_or(max_sample.min(by_size)),
            max_sample,
            precision,
            tolerance,
            max_steps,
            stop_rule: settings.stop_rule.unwrap_or_default(),
            polishes,
            is_hurried: false,
            dis_trust_region: settings.dis_trust_region.unwrap_or(true),
            scoring_paths,
            safety: service_level.map(SafetyRule::ServiceLevel).or(cover.map(SafetyRule::Cover)),
        }
    }
}
