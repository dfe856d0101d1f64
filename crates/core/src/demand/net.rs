//! Randomised quasi-Monte Carlo, for scoring.
//!
//! A batch of paths is one set of Sobol points, with each period's bits flipped by a random digital shift. Every path is
//! then an exact draw and the batch still covers the futures evenly, while batches and products are independent.

use super::inverse_cdf::InverseCdf;
use super::process::DemandProcess;
use crate::math::{Generator, Purpose, generator};
use rand::RngExt;
use wide::{f32x4, i32x4};

/// With the half that keeps a point off 0, they fill single precision.
const BITS: u32 = 23;
/// Far above any product's own.
const SCRAMBLE_STREAM: u64 = u64::MAX;

pub(crate) struct Net {
    seed: u64,
    /// By period, then path.
    points: Vec<Vec<i32x4>>,
}

impl Net {
    /// `paths` is that of the largest batch, up to 65,536. A power of two is the most even.
    pub fn new(seed: u64, paths: usize, periods: usize) -> Self {
        let scramble = generator(seed, Purpose::Score, SCRAMBLE_STREAM).random();
        let mut points: Vec<Vec<i32x4>> = Vec::with_capacity(periods + 3);
        for set in 0..periods.div_ceil(4) as u32 {
            let paths = 0..paths.next_multiple_of(4) as u32;
            let sobol: Vec<[f32; 4]> = paths.map(|path| sobol_burley::sample_4d(path, set, scramble)).collect();
            let bits = |k: usize| move |four: &[[f32; 4]; 4]| four.map(|own| (own[k] * (1 << BITS) as f32) as i32);
            points.extend((0..4).map(|k| sobol.as_chunks().0.iter().map(bits(k)).map(i32x4::from).collect()));
        }
        points.truncate(periods);
        Self { seed, points }
    }

    pub fn draws<'a>(&'a self, process: DemandProcess<'a>) -> NetDraws<'a> {
        let (mut quantiles, mut periods) = (Vec::new(), Vec::new());
        for (t, (first, multiple)) in process.proportional_runs(self.points.len()).enumerate() {
            quantiles.extend((first == t).then(|| InverseCdf::of(process.at(t))));
            periods.push(Period { quantiles: quantiles.len() - 1, multiple, shift: 0 });
        }
        let generator = generator(self.seed, Purpose::Score, process.stream);
        NetDraws { net: self, quantiles, periods, generator, uniforms: Vec::new() }
    }
}

struct Period {
    quantiles: usize,
    multiple: f64,
    shift: i32,
}

/// One product's demand, batch after batch.
pub(crate) struct NetDraws<'a> {
    net: &'a Net,
    quantiles: Vec<InverseCdf<'a>>,
    periods: Vec<Period>,
    pub generator: Generator,
    uniforms: Vec<f32x4>,
}

impl NetDraws<'_> {
    pub fn begin_batch(&mut self) {
        for period in &mut self.periods {
            period.shift = (self.generator.random::<u32>() >> (u32::BITS - BITS)) as i32;
        }
    }

    /// Demand in period `t` on this batch's paths from `first` on, which is a multiple of four.
    pub fn draw(&mut self, t: usize, first: usize, out: &mut [[f64; 4]]) {
        let Period { quantiles, multiple, shift } = self.periods[t];
        let (shift, step) = (i32x4::splat(shift), f32x4::splat(1.0 / (1 << BITS) as f32));
        let points = &self.net.points[t][first / 4..][..out.len()];
        self.uniforms.clear();
        self.uniforms.extend(points.iter().map(|point| ((*point ^ shift).round_float() + f32x4::HALF) * step));
        self.quantiles[quantiles].apply(&self.uniforms, multiple, out);
    }
}
