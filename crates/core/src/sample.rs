//! Variance-reduced samples of demand.
//!
//! Paths follow a scrambled Sobol sequence over the periods. Each period's values are then one from
//! each of N equally likely slices, as in a Latin hypercube, and neighbouring periods are balanced too.

use crate::demand::{Demand, Levels};
use crate::plant::Product;
use crate::random::{Generator, Purpose, SHARED, generator};
use crate::tile::{TILE_PATHS, Tile};
use rand::RngExt;
use rand::seq::SliceRandom;
use wide::f32x4;

/// Which slice each path takes in each period. Products share it, each behind its own scramble.
pub(crate) struct Design {
    seed: u64,
    purpose: Purpose,
    paths: usize,
    /// By period, then path.
    slices: Vec<Vec<u16>>,
}

impl Design {
    /// `paths` is a power of two up to 65,536.
    pub fn new(seed: u64, purpose: Purpose, paths: usize, periods: usize) -> Self {
        let scramble = generator(seed, purpose, SHARED).random();
        let mut slices = Vec::with_capacity(periods + 3);
        for set in 0..periods.div_ceil(4) {
            let points: Vec<[f32; 4]> =
                (0..paths).map(|path| sobol_burley::sample_4d(path as u32, set as u32, scramble)).collect();
            slices.extend((0..4).map(|k| points.iter().map(|point| (point[k] * paths as f32) as u16).collect()));
        }
        slices.truncate(periods);
        Self { seed, purpose, paths, slices }
    }

    /// The same position within every slice. The middle is the most accurate; a random one is unbiased.
    pub fn levels(&self, position: f64) -> Levels {
        Levels::new((0..self.paths).map(|slice| (slice as f64 + position) / self.paths as f64))
    }

    /// The order matters only to sums over products: without it, all would peak on the same paths.
    fn shuffled_paths(&self, product: &Product) -> (Generator, Vec<usize>) {
        let mut generator = generator(self.seed, self.purpose, product.stream);
        let mut order: Vec<usize> = (0..self.paths).collect();
        order.shuffle(&mut generator);
        (generator, order)
    }

    fn digital_shift(&self, generator: &mut Generator) -> u16 {
        (generator.random::<u32>() % self.paths as u32) as u16
    }

    /// A sample for the kernel, in multiples of `unit`.
    pub fn sample(&self, product: &Product, levels: &Levels, unit: f64) -> Sample {
        let periods = self.slices.len();
        let (mut generator, order) = self.shuffled_paths(product);
        let mut tiles = vec![Tile::default(); self.paths / TILE_PATHS * periods];
        let (mut mean, mut typical, mut peak, mut has_zeros) = (Vec::new(), Vec::new(), 0.0, false);
        let mut known: Option<(&Demand, Vec<f64>)> = None;
        for (t, slices) in self.slices.iter().enumerate() {
            let demand = product.demand(t);
            let multiple = known.as_ref().and_then(|(other, _)| demand.multiple_of(other));
            let (_, quantiles) = match (multiple, &mut known) {
                (Some(_), Some(known)) => known,
                (_, known) => known.insert((demand, demand.quantiles_at(levels))),
            };
            let factor = multiple.unwrap_or(1.0) / unit;
            let values: Vec<f32> = quantiles.iter().map(|quantile| (quantile * factor) as f32).collect();
            let (total, zeros) = (
                values.iter().map(|value| f64::from(*value)).sum::<f64>(),
                values.partition_point(|value| *value <= 0.0),
            );
            mean.push(total / self.paths as f64);
            typical.push(total / (self.paths - zeros).max(1) as f64);
            has_zeros |= zeros > 0;
            peak += f64::from(values[self.paths - 1]);
            let shift = self.digital_shift(&mut generator);
            for (tile, paths) in tiles[t..].iter_mut().step_by(periods).zip(order.chunks_exact(TILE_PATHS)) {
                for (vector, paths) in tile.0.iter_mut().zip(paths.chunks_exact(4)) {
                    let value = |lane: usize| values[usize::from(slices[paths[lane]] ^ shift)];
                    *vector = f32x4::from_array([value(0), value(1), value(2), value(3)]);
                }
            }
        }
        Sample { periods, tiles, mean, typical, peak, has_zeros }
    }

    /// Demand by period, then path, where every path is an exact draw from the product's demand.
    pub fn unbiased_paths(&self, product: &Product) -> Vec<Vec<f64>> {
        let (mut generator, order) = self.shuffled_paths(product);
        (self.slices.iter().enumerate())
            .map(|(t, slices)| {
                let jittered =
                    (0..self.paths).map(|slice| (slice as f64 + generator.random::<f64>()) / self.paths as f64);
                let quantiles = product.demand(t).quantiles_at(&Levels::new(jittered));
                let shift = self.digital_shift(&mut generator);
                order.iter().map(|path| quantiles[usize::from(slices[*path] ^ shift)]).collect()
            })
            .collect()
    }
}

/// One product's demand paths, laid out so that the kernel reads memory straight through.
pub(crate) struct Sample {
    periods: usize,
    /// All periods of the first paths, then all periods of the next, and so on.
    tiles: Vec<Tile>,
    pub mean: Vec<f64>,
    /// The mean where there is any demand at all.
    pub typical: Vec<f64>,
    pub has_zeros: bool,
    /// No path's total demand exceeds this.
    pub peak: f64,
}

impl Sample {
    pub fn paths(&self) -> usize {
        self.tiles.len() / self.periods * TILE_PATHS
    }

    pub fn tiles(&self) -> &[Tile] {
        &self.tiles
    }

    pub fn blocks(&self) -> std::slice::ChunksExact<'_, Tile> {
        self.tiles.chunks_exact(self.periods)
    }

    pub fn path(&self, path: usize) -> Vec<f64> {
        let block = &self.tiles[path / TILE_PATHS * self.periods..][..self.periods];
        block.iter().map(|tile| tile.path(path % TILE_PATHS)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::Scenario;

    /// A link must keep showing the same plan, so the samples that plans are fitted to may never change.
    #[test]
    fn a_seed_gives_the_samples_of_release_1() {
        let scenario: Scenario = serde_json::from_str(include_str!("../tests/frozen/every-demand.json")).unwrap();
        let products = scenario.validate().unwrap().products;
        let mut lines = String::new();
        for (purpose, paths) in
            [(Purpose::Fit(0), 1024), (Purpose::Fit(1), 64), (Purpose::Check(2), 64), (Purpose::Tune, 128)]
        {
            let design = Design::new(7, purpose, paths, 6);
            for product in &products {
                let sample = design.sample(product, &design.levels(0.5), 1.0);
                // Weighted by position, so that a change of order shows too.
                let values = (0..paths).flat_map(|path| sample.path(path));
                let checksum: f64 = values.zip(1..).map(|(value, k)| value * f64::from(k % 101)).sum();
                let first: Vec<f32> = sample.path(0).into_iter().map(|value| value as f32).collect();
                lines += &format!("{purpose:?} {} {first:?} {checksum:.2}\n", product.name);
            }
        }
        assert_eq!(lines, include_str!("../tests/frozen/samples-1.txt"));
    }
}
