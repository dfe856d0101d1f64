//! From the parts' scores to the whole plant's.

use super::part::{PartScore, PlanPart, scoring_paths};
use super::score::{ProductScore, Score};
use crate::math::{Estimate, Z95, percentile};
use crate::model::{Plan, Plant, Solution};

pub(in crate::evaluate) struct Scores {
    /// By plan.
    pub scores: Vec<Score>,
    /// `[a][b]`: plan a's profit less plan b's, paired.
    pub differences: Vec<Vec<Estimate>>,
    pub paths: usize,
}

impl Scores {
    /// The parts are in product order.
    pub fn join(plant: &Plant, solutions: &[Solution], parts: &[&PartScore]) -> Self {
        let (paths, plans) = (scoring_paths(plant), 0..solutions.len());
        let score = |k: usize| score(plant, &solutions[k].plan, sum(parts.iter().map(|part| &part.plans[k])), paths);
        let scores: Vec<Score> = plans.clone().map(score).collect();
        let difference = |a: usize, b: usize| {
            let variance =
                if a == b { 0.0 } else { parts.iter().map(|part| part.difference_variance[a.max(b)][a.min(b)]).sum() };
            interval(scores[a].profit.mean - scores[b].profit.mean, variance, paths)
        };
        let differences = plans.clone().map(|a| plans.clone().map(|b| difference(a, b)).collect()).collect();
        Self { scores, differences, paths }
    }
}

fn interval(mean: f64, variance: f64, paths: usize) -> Estimate {
    Estimate { mean, half_width: Z95 * (variance / paths as f64).sqrt() }
}

fn sum<'a>(parts: impl Iterator<Item = &'a PlanPart>) -> PlanPart {
    let mut whole = PlanPart::default();
    for part in parts {
        whole.products.extend_from_slice(&part.products);
        whole.variance += part.variance;
        whole.service.add(&part.service);
        whole.path_profits.resize(part.path_profits.len(), 0.0);
        for (total, profit) in whole.path_profits.iter_mut().zip(&part.path_profits) {
            *total += profit;
        }
    }
    whole
}

fn score(plant: &Plant, plan: &Plan, whole: PlanPart, paths: usize) -> Score {
    let PlanPart { products, variance, service, mut path_profits } = whole;
    path_profits.sort_unstable_by(f64::total_cmp);
    let per_period =
        |series: fn(&ProductScore) -> &Vec<f64>| products.iter().flat_map(series).sum::<f64>() / plant.horizon() as f64;
    Score {
        profit: interval(products.iter().map(|product| product.profit.mean).sum(), variance, paths),
        fill_rate: service.fill_rate(paths),
        average_stock: per_period(|product| &product.stock),
        average_lost_sales: per_period(|product| &product.lost_sales),
        load: plan.load(plant),
        percentiles: (1..100).map(|percent| percentile(&path_profits, f64::from(percent) / 100.0)).collect(),
        products,
    }
}
