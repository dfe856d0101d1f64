//! Independent draws, for scoring. They share no code with the quantiles that plans are fitted to.

use super::{Demand, Shape};
use crate::random::Generator;
use rand::RngExt;
use rand_distr::{Distribution, Gamma, Poisson, StandardNormal};
use wide::f32x4;

impl Demand {
    pub(crate) fn draw(&self, generator: &mut Generator, out: &mut [f64]) {
        match &self.shape {
            Shape::Certain => out.fill(self.mean),
            Shape::LogNormal => {
                let variance = self.log_variance();
                let (sd, shift) = (f32x4::splat(variance.sqrt() as f32), f32x4::splat((variance / 2.0) as f32));
                fill(StandardNormal, generator, out);
                for four in out.chunks_mut(4) {
                    let normal =
                        f32x4::from_array(std::array::from_fn(|lane| four.get(lane).map_or(0.0, |z| *z as f32)));
                    for (value, factor) in four.iter_mut().zip((normal * sd - shift).exp().to_array()) {
                        *value = self.mean * f64::from(factor);
                    }
                }
            }
            Shape::Normal => {
                fill(StandardNormal, generator, out);
                out.iter_mut().for_each(|value| *value = (self.mean + self.sd * *value).max(0.0));
            }
            Shape::Gamma => {
                let gamma = Gamma::new(self.gamma_shape(), self.mean / self.gamma_shape());
                fill(gamma.expect("validation keeps the mean and sd positive and finite"), generator, out);
            }
            Shape::Poisson => {
                fill(
                    Poisson::new(self.mean).expect("validation keeps the mean positive and within range"),
                    generator,
                    out,
                );
            }
            Shape::Discrete(steps) => out.fill_with(|| super::quantile::step_at(steps, generator.random())),
        }
    }
}

fn fill(distribution: impl Distribution<f64>, generator: &mut Generator, out: &mut [f64]) {
    out.fill_with(|| distribution.sample(generator));
}
