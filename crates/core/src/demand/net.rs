//! Randomised quasi-Monte Carlo, for scoring.
//!
//! A batch of paths is one set of Sobol points, with each period's bits flipped by a random digital shift. Every path is
//! then an exact draw and the batch still covers the futures evenly, while batches are independent. Each product goes
//! through the points in an order of its own, and the plant's shared shocks take one more pass through them.

use super::correlation::Correlation;
use super::gamma::{ByShape, GammaTable};
use super::inverse_cdf::InverseCdf;
use super::process::DemandProcess;
use crate::math::{Generator, Purpose, generator, normal_quantiles};
use rand::RngExt;
use rand::seq::SliceRandom;
use wide::{f32x4, i32x4};

/// With the half that keeps a point off 0, they fill single precision.
const BITS: u32 = 23;
/// Far above any product's own.
const SCRAMBLE_STREAM: u64 = u64::MAX;
const SHARED_STREAM: u64 = u64::MAX - 1;

pub(crate) struct Net {
    seed: u64,
    correlation: Correlation,
    gamma_tables: ByShape<GammaTable>,
    /// By period, then path.
    points: Vec<Vec<i32x4>>,
}

impl Net {
    /// `paths` is that of the largest batch, up to 65,536. A power of two is the most even.
    pub fn new(seed: u64, correlation: Correlation, paths: usize, periods: usize) -> Self {
        let scramble = generator(seed, Purpose::Score, SCRAMBLE_STREAM).random();
        let mut points: Vec<Vec<i32x4>> = Vec::with_capacity(periods + 3);
        for set in 0..periods.div_ceil(4) as u32 {
            let paths = 0..paths.next_multiple_of(4) as u32;
            let sobol: Vec<[f32; 4]> = paths.map(|path| sobol_burley::sample_4d(path, set, scramble)).collect();
            let bits = |k: usize| move |four: &[[f32; 4]; 4]| four.map(|own| (own[k] * (1 << BITS) as f32) as i32);
            points.extend((0..4).map(|k| sobol.as_chunks().0.iter().map(bits(k)).map(i32x4::from).collect()));
        }
        points.truncate(periods);
        Self { seed, correlation, gamma_tables: ByShape::default(), points }
    }

    pub fn draws<'a>(&'a self, process: DemandProcess<'a>) -> NetDraws<'a> {
        let (mut quantiles, mut periods) = (Vec::new(), Vec::new());
        for (t, (first, multiple)) in process.proportional_runs(self.points.len()).enumerate() {
            quantiles.extend((first == t).then(|| InverseCdf::of(process.at(t), &self.gamma_tables)));
            periods.push(Period { quantiles: quantiles.len() - 1, multiple, floor: process.floor(t), shifts: [0; 2] });
        }
        let generators = [process.stream, SHARED_STREAM].map(|stream| generator(self.seed, Purpose::Score, stream));
        let order = (0..self.points[0].len()).collect();
        NetDraws { net: self, quantiles, periods, generators, order, scores: Vec::new() }
    }
}

struct Period {
    quantiles: usize,
    multiple: f64,
    floor: f64,
    /// The product's own, and the plant's.
    shifts: [i32; 2],
}

/// One product's demand, batch after batch.
pub(crate) struct NetDraws<'a> {
    net: &'a Net,
    quantiles: Vec<InverseCdf<'a>>,
    periods: Vec<Period>,
    /// The product's own, and the plant's.
    generators: [Generator; 2],
    /// Of the points, four at a time.
    order: Vec<usize>,
    /// In the period that was drawn last.
    scores: Vec<f32x4>,
}

#[inline(always)]
fn normal_draws(points: i32x4, shift: i32) -> f32x4 {
    let middles = (points ^ i32x4::splat(shift)).round_float() + f32x4::HALF;
    normal_quantiles(middles * f32x4::splat(1.0 / (1 << BITS) as f32))
}

impl NetDraws<'_> {
    pub fn begin_batch(&mut self) {
        self.order.shuffle(&mut self.generators[0]);
        for period in &mut self.periods {
            period.shifts = self.generators.each_mut().map(|own| (own.random::<u32>() >> (u32::BITS - BITS)) as i32);
        }
    }

    /// Demand in period `t` on this batch's paths from `first` on, which is a multiple of four. The same paths' periods
    /// must be drawn one after another.
    #[inline(never)]
    pub fn draw(&mut self, t: usize, first: usize, out: &mut [[f64; 4]]) {
        let Period { quantiles, multiple, floor, shifts: [own_shift, shared_shift] } = self.periods[t];
        let (points, correlation) = (&self.net.points[t], self.net.correlation);
        self.scores.resize(out.len(), f32x4::ZERO);
        for ((score, own), shared) in self.scores.iter_mut().zip(&self.order[first / 4..]).zip(&points[first / 4..]) {
            let mut shock = normal_draws(points[*own], own_shift);
            if correlation.products > 0.0 {
                shock = correlation.shock(shock, normal_draws(*shared, shared_shift));
            }
            *score = if t > 0 && correlation.periods > 0.0 { correlation.after(*score, shock) } else { shock };
        }
        self.quantiles[quantiles].apply(&self.scores, multiple, out);
        if floor > 0.0 {
            out.as_flattened_mut().iter_mut().for_each(|demand| *demand = demand.max(floor));
        }
    }
}
