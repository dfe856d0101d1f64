//! The sample average approximation (SAA), the paper's (3.12): expected profit replaced by its mean on one sample.

use super::problem::ScaledProblem;
use crate::demand::{Design, Sample};
use crate::math::{Matrix, Purpose};
use crate::model::Plant;
use crate::simulate::{Cut, Economics, SampleMeans, add_path_profits, simulate};

pub(crate) struct SampleAverageProblem {
    pub problem: ScaledProblem,
    /// By item.
    pub samples: Vec<Sample>,
}

impl SampleAverageProblem {
    pub fn new(plant: &Plant, purpose: Purpose, paths: usize) -> Self {
        let mut saa = Self { problem: ScaledProblem::new(plant), samples: Vec::new() };
        saa.resample(plant, purpose, paths);
        saa
    }

    pub fn resample(&mut self, plant: &Plant, purpose: Purpose, paths: usize) {
        // Two samples at once might not fit in memory.
        self.samples.clear();
        let design = Design::new(plant.options.seed, purpose, paths, plant.horizon()).with(plant.correlation);
        let levels = design.levels();
        for (product, item) in plant.products.iter().zip(&self.problem.items) {
            self.samples.push(design.sample(product.demand_process(), &levels, item.unit));
        }
    }

    pub fn paths(&self) -> usize {
        self.samples[0].paths()
    }

    pub fn never_short(&self, item: usize) -> Cut {
        Cut::never_short(&self.samples[item], &self.problem.items[item].economics)
    }

    /// One item's results, before machine costs. `production` is its own.
    pub fn simulate(&self, item: usize, production: &[f64]) -> SampleMeans {
        simulate(&self.samples[item], &self.problem.items[item].economics, production)
    }

    /// The plant's mean profit, without the bonuses that fill-rate constraints add.
    pub fn profit(&self, decisions: &Matrix) -> f64 {
        let production = self.problem.production(decisions);
        self.problem.objective(decisions, |i| {
            let economics = Economics { service_bonus: 0.0, ..self.problem.items[i].economics.clone() };
            simulate(&self.samples[i], &economics, production.row(i)).profit
        })
    }

    /// The objective on each path.
    pub fn path_profits(&self, decisions: &Matrix) -> Vec<f64> {
        let production = self.problem.production(decisions);
        let mut profits = vec![self.problem.objective(decisions, |_| 0.0); self.paths()];
        for (i, item) in self.problem.items.iter().enumerate() {
            add_path_profits(&self.samples[i], &item.economics, production.row(i), item.weight, &mut profits);
        }
        profits
    }
}
