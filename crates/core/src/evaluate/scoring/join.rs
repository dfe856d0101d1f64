//! From the parts' scores to the whole plant's.

use super::batches::Batches;
use super::part::{PartScore, PlanPart};
use super::score::{ProductScore, Score};
use crate::math::{Estimate, percentile};
use crate::model::{Plant, Solution};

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
        let (batches, mut whole) = (Batches::of(plant), PartScore::default());
        parts.iter().for_each(|part| whole.add(part));
        let PartScore { plans, demand } = whole;
        let gains = |a: &PlanPart| plans.iter().map(|b| batches.difference(&a.profit, &b.profit)).collect();
        let differences = plans.iter().map(gains).collect();
        let score = |(mut own, solution): (PlanPart, &Solution)| {
            own.path_profits.sort_unstable_by(f64::total_cmp);
            let per_period = |series: fn(&ProductScore) -> &Vec<f64>| {
                own.products.iter().flat_map(series).sum::<f64>() / plant.horizon() as f64
            };
            Score {
                profit: batches.mean(&own.profit),
                fill_rate: batches.fill_rate(&own.short, &demand),
                average_stock: per_period(|product| &product.stock),
                average_lost_sales: per_period(|product| &product.lost_sales),
                load: solution.plan.load(plant),
                percentiles: (1..100)
                    .map(|percent| percentile(&own.path_profits, f64::from(percent) / 100.0))
                    .collect(),
                products: own.products,
                batch_profits: own.profit,
            }
        };
        Self {
            scores: plans.into_iter().zip(solutions).map(score).collect(),
            differences,
            paths: batches.total_paths(),
        }
    }
}

impl Score {
    /// Its profit less that of `other`, path by path. Both must have met the demand that `plant` is scored on.
    pub(in crate::evaluate) fn gain_over(&self, other: &Self, plant: &Plant) -> Estimate {
        Batches::of(plant).difference(&self.batch_profits, &other.batch_profits)
    }
}
