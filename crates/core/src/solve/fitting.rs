//! The sample-average problem (3.12), which both engines solve.

use super::problem::{Item, Problem};
use crate::demand::{Design, Sample};
use crate::kernel::{Cut, Outcome, Terms, simulate};
use crate::math::{Purpose, generator};
use crate::model::Plant;
use rand::RngExt;

pub(crate) struct Fitting {
    pub problem: Problem,
    pub samples: Vec<Sample>,
}

/// When to stop work on one sample.
#[derive(Clone, Copy)]
pub(crate) struct Goal {
    pub tolerance: f64,
    pub max_steps: usize,
}

/// Each product's own gap may be this many times the plant's tolerance, however small the product.
pub(crate) const ITEM_ALLOWANCE: f64 = 10.0;

impl Fitting {
    pub fn new(plant: &Plant, problem: Problem, purpose: Purpose, paths: usize) -> Self {
        let design = Design::new(plant.options.seed, purpose, paths, plant.horizon());
        let levels = design.levels();
        let samples = plant
            .products
            .iter()
            .zip(&problem.items)
            .map(|(product, item)| design.sample(product.demand_process(), &levels, item.unit));
        Self { samples: samples.collect(), problem }
    }

    pub fn paths(&self) -> usize {
        self.samples[0].paths()
    }

    pub fn never_short(&self, item: usize) -> Cut {
        Cut::never_short(&self.samples[item], &self.problem.items[item].terms)
    }

    /// One item's results, before machine costs.
    pub fn outcome(&self, item: usize, decisions: &[f64]) -> Outcome {
        let mut production = vec![0.0; self.problem.periods];
        self.problem.production(item, decisions, &mut production);
        simulate(&self.samples[item], &self.problem.items[item].terms, &production, None)
    }

    /// The plant's mean profit in real money: without the bonuses that fill-rate targets add.
    pub fn profit(&self, decisions: &[f64]) -> f64 {
        let problem = &self.problem;
        let mut production = vec![0.0; problem.periods];
        let item_profit = |(i, item): (usize, &Item)| {
            problem.production(i, decisions, &mut production);
            let terms = Terms { bonus: 0.0, ..item.terms.clone() };
            item.weight
                * (simulate(&self.samples[i], &terms, &production, None).profit - problem.machine_cost(i, decisions))
        };
        problem.items.iter().enumerate().map(item_profit).sum()
    }

    /// The plant's profit on each path.
    pub fn path_profits(&self, decisions: &[f64]) -> Vec<f64> {
        let problem = &self.problem;
        let cost: f64 =
            problem.items.iter().zip(0..).map(|(item, i)| item.weight * problem.machine_cost(i, decisions)).sum();
        let (mut profits, mut production) = (vec![-cost; self.paths()], vec![0.0; problem.periods]);
        for (i, item) in problem.items.iter().enumerate() {
            problem.production(i, decisions, &mut production);
            simulate(&self.samples[i], &item.terms, &production, Some((&mut profits, item.weight)));
        }
        profits
    }
}
