//! Variance-reduced samples of demand.
//!
//! Paths follow a scrambled Sobol sequence over the periods. Each period's values are then one from
//! each of N equally likely slices, as in a Latin hypercube, and neighbouring periods are balanced too.

use super::correlation::Correlation;
use super::process::DemandProcess;
use super::quantile::Levels;
use super::sample::Sample;
use crate::math::{Generator, Purpose, TILE_PATHS, Tile, generator, normal_cdf, normal_quantile};
use rand::RngExt;
use rand::distr::Open01;
use rand::seq::SliceRandom;
use std::cell::OnceCell;
use wide::f32x4;

/// The random streams for what all products have in common, far above any product's own.
const SCRAMBLE_STREAM: u64 = u64::MAX;
const POSITION_STREAM: u64 = u64::MAX - 1;
const SHARED_STREAM: u64 = u64::MAX - 2;
const FIRST_ARRANGEMENT_STREAM: u64 = u64::MAX - 3;
/// A digital shift would undo persistence, so products take turns among this many arrangements that have it.
const ARRANGEMENTS: usize = 16;
/// Of a slice.
pub(super) const MIDDLE: f64 = 0.5;

/// Which slice each path takes in each period. Products share it, each behind its own scramble.
pub(crate) struct Design {
    seed: u64,
    purpose: Purpose,
    paths: usize,
    /// By period, then path.
    slices: Vec<Vec<u16>>,
    correlation: Correlation,
    arrangements: [OnceCell<Vec<Vec<u16>>>; ARRANGEMENTS],
}

impl Design {
    /// `paths` is a power of two up to 65,536.
    pub fn new(seed: u64, purpose: Purpose, paths: usize, periods: usize) -> Self {
        let scramble = generator(seed, purpose, SCRAMBLE_STREAM).random();
        let mut slices = Vec::with_capacity(periods + 3);
        for set in 0..periods.div_ceil(4) {
            let points: Vec<[f32; 4]> =
                (0..paths).map(|path| sobol_burley::sample_4d(path as u32, set as u32, scramble)).collect();
            slices.extend((0..4).map(|k| points.iter().map(|point| (point[k] * paths as f32) as u16).collect()));
        }
        slices.truncate(periods);
        Self { seed, purpose, paths, slices, correlation: Correlation::default(), arrangements: Default::default() }
    }

    pub fn with(self, correlation: Correlation) -> Self {
        Self { correlation, ..self }
    }

    /// Independent normal draws by period and path, one from each slice.
    fn shocks(&self, stream: u64) -> Vec<Vec<f64>> {
        let (mut generator, order) = self.shuffled_paths(stream);
        let period = |slices: &Vec<u16>| {
            let shift = self.digital_shift(&mut generator);
            let mut chance = |path: usize| {
                (f64::from(slices[path] ^ shift) + generator.sample::<f64, _>(Open01)) / self.paths as f64
            };
            order.iter().map(|path| normal_quantile(chance(*path))).collect()
        };
        self.slices.iter().map(period).collect()
    }

    /// Slices in the order of persistent scores, so that each period still has one value from each. `None` if errors do
    /// not persist.
    fn persistent_slices(&self, process: DemandProcess) -> Option<&Vec<Vec<u16>>> {
        let turn = process.stream % ARRANGEMENTS as u64;
        let ranks = |scores: Vec<f64>| {
            let (mut order, mut ranks) = (Vec::from_iter(0..self.paths), vec![0; self.paths]);
            order.sort_by(|a, b| scores[*a].total_cmp(&scores[*b]));
            order.into_iter().enumerate().for_each(|(rank, path)| ranks[path] = rank as u16);
            ranks
        };
        let arrange = || {
            self.correlation.accumulate(self.shocks(FIRST_ARRANGEMENT_STREAM - turn)).into_iter().map(ranks).collect()
        };
        (self.correlation.periods > 0.0).then(|| self.arrangements[turn as usize].get_or_init(arrange))
    }

    /// The same position within every slice. The middle is the most accurate, and so is used for fitting; a random one
    /// is unbiased, as estimates need.
    pub fn levels(&self) -> Levels {
        self.levels_at(match self.purpose {
            Purpose::Fit(_) => MIDDLE,
            _ => generator(self.seed, self.purpose, POSITION_STREAM).random(),
        })
    }

    pub(super) fn levels_at(&self, position: f64) -> Levels {
        Levels::new((0..self.paths).map(|slice| (slice as f64 + position) / self.paths as f64))
    }

    /// The order matters only to sums over products: without it, all would peak on the same paths.
    fn shuffled_paths(&self, stream: u64) -> (Generator, Vec<usize>) {
        let mut generator = generator(self.seed, self.purpose, stream);
        let mut order: Vec<usize> = (0..self.paths).collect();
        order.shuffle(&mut generator);
        (generator, order)
    }

    fn digital_shift(&self, generator: &mut Generator) -> u16 {
        (generator.random::<u32>() % self.paths as u32) as u16
    }

    /// A sample for the kernel, in multiples of `unit`. A held plan's expected profit is a sum over products, so it
    /// does not depend on how they move together, and that is left out.
    pub fn sample(&self, process: DemandProcess, levels: &Levels, unit: f64) -> Sample {
        let (periods, persistent) = (self.slices.len(), self.persistent_slices(process));
        let (mut generator, order) = self.shuffled_paths(process.stream);
        let mut tiles = vec![Tile::default(); self.paths / TILE_PATHS * periods];
        let (mut mean, mut typical, mut peak, mut has_atoms) = (Vec::new(), Vec::new(), 0.0, false);
        process.for_each_table(levels, periods, |t, quantiles, multiple| {
            let (demand, slices, factor) = (process.at(t), &persistent.unwrap_or(&self.slices)[t], multiple / unit);
            let floor = process.floor(t) / unit;
            let values: Vec<f32> = quantiles.iter().map(|quantile| (quantile * factor).max(floor) as f32).collect();
            let (total, zeros) = (
                values.iter().map(|value| f64::from(*value)).sum::<f64>(),
                values.partition_point(|value| *value <= 0.0),
            );
            mean.push(total / self.paths as f64);
            typical.push(total / (self.paths - zeros).max(1) as f64);
            has_atoms |= values[0] <= floor as f32 || !demand.is_continuous();
            peak += f64::from(values[self.paths - 1]);
            let shift = if persistent.is_some() { 0 } else { self.digital_shift(&mut generator) };
            for (tile, paths) in tiles[t..].iter_mut().step_by(periods).zip(order.chunks_exact(TILE_PATHS)) {
                for (vector, paths) in tile.0.iter_mut().zip(paths.chunks_exact(4)) {
                    let value = |lane: usize| values[usize::from(slices[paths[lane]] ^ shift)];
                    *vector = f32x4::from_array([value(0), value(1), value(2), value(3)]);
                }
            }
        });
        Sample { periods, tiles, mean, typical, peak, has_atoms }
    }

    /// Demand by period, then path, where every path is an exact draw from the product's demand.
    pub fn unbiased_paths(&self, process: DemandProcess) -> Vec<Vec<f64>> {
        if !self.correlation.is_none() {
            return self.correlated_paths(process);
        }
        let (mut generator, order) = self.shuffled_paths(process.stream);
        (self.slices.iter().enumerate())
            .map(|(t, slices)| {
                let jittered =
                    (0..self.paths).map(|slice| (slice as f64 + generator.random::<f64>()) / self.paths as f64);
                let quantiles = process.at(t).quantiles_at(&Levels::new(jittered));
                let shift = self.digital_shift(&mut generator);
                order.iter().map(|path| quantiles[usize::from(slices[*path] ^ shift)].max(process.floor(t))).collect()
            })
            .collect()
    }

    fn correlated_paths(&self, process: DemandProcess) -> Vec<Vec<f64>> {
        let mix = |(own, shared): (Vec<f64>, Vec<f64>)| {
            own.into_iter().zip(shared).map(|(own, shared)| self.correlation.shock(own, shared)).collect()
        };
        let shocks = self.shocks(process.stream).into_iter().zip(self.shocks(SHARED_STREAM)).map(mix).collect();
        let demand = |(t, scores): (usize, Vec<f64>)| {
            scores
                .into_iter()
                .map(|score| process.at(t).quantiles(&[normal_cdf(score)])[0].max(process.floor(t)))
                .collect()
        };
        self.correlation.accumulate(shocks).into_iter().enumerate().map(demand).collect()
    }
}
