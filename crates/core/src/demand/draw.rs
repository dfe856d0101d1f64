//! Plain independent draws. They share no code with the quantiles, and so can be used to test them.

use super::distribution::{Demand, Shape};
use super::quantile::step_at;
use crate::math::Generator;
use rand::RngExt;
use rand_distr::{Distribution, Gamma, Poisson, StandardNormal};
use wide::f32x4;

impl Demand {
    #[inline(never)]
    pub(crate) fn draw(&self, generator: &mut Generator, out: &mut [f64]) {
        match &self.shape {
            Shape::Certain => out.fill(self.mean),
            Shape::LogNormal => {
                let variance = self.log_variance();
                let (sd, shift) = (f32x4::splat(variance.sqrt() as f32), f32x4::splat((variance / 2.0) as f32));
                fill(StandardNormal, generator, out);
                for draws in out.chunks_mut(4) {
                    let z = f32x4::from_array(std::array::from_fn(|k| draws.get(k).map_or(0.0, |z| *z as f32)));
                    for (draw, factor) in draws.iter_mut().zip((z * sd - shift).exp().to_array()) {
                        *draw = self.mean * f64::from(factor);
                    }
                }
            }
            Shape::Normal => {
                fill(StandardNormal, generator, out);
                for draw in out {
                    *draw = (self.mean + self.sd * *draw).max(0.0);
                }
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
            Shape::Discrete(steps) => out.fill_with(|| step_at(steps, generator.random())),
        }
    }
}

fn fill(distribution: impl Distribution<f64>, generator: &mut Generator, out: &mut [f64]) {
    out.fill_with(|| distribution.sample(generator));
}
