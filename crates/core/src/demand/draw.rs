//! Independent draws, for scoring. They share no code with the quantiles that plans are fitted to.

use super::{Demand, Shape};
use crate::random::Generator;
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
                let grow = |z: &mut [f64; 4]| {
                    let [a, b, c, d] = (f32x4::from_array([z[0] as f32, z[1] as f32, z[2] as f32, z[3] as f32]) * sd
                        - shift)
                        .exp()
                        .to_array();
                    *z = [
                        self.mean * f64::from(a),
                        self.mean * f64::from(b),
                        self.mean * f64::from(c),
                        self.mean * f64::from(d),
                    ];
                };
                let (fours, rest) = out.as_chunks_mut();
                let mut padded = [0.0; 4];
                padded[..rest.len()].copy_from_slice(rest);
                fours.iter_mut().chain([&mut padded]).for_each(grow);
                rest.copy_from_slice(&padded[..rest.len()]);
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
