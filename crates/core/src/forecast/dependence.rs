//! The two correlations, matched to how much past errors' sums varied: over time, and over products.

use super::spread::{Record, Spread};
use crate::demand::Correlation;

/// Sums are over this many periods, about as long as stock is held.
const SPAN: usize = 6;
/// Estimates near 1 come from too few errors to be believed.
const HIGHEST: f64 = 0.9;
/// With fewer sums, demand is taken as independent.
const FEWEST_SUMS: usize = 3;
/// Skewed demands are less correlated than their normal scores. For gamma demand the factor is close to
/// 1 / (1 + this × cv²).
const LOSS_TO_SKEW: f64 = 0.21;

pub(super) struct Evidence<'a> {
    pub record: &'a Record,
    pub spread: Spread,
    /// Of its next period.
    pub cv: f64,
}

/// One product's errors from one origin, added up.
struct Sum {
    origin: usize,
    weight: f64,
    error: f64,
    /// In standard deviations: the errors' sum, and the sum of their squares.
    standard: f64,
    squares: f64,
}

impl Evidence<'_> {
    fn sums(&self, span: usize) -> impl Iterator<Item = Sum> {
        self.record.misses.iter().filter_map(move |misses| {
            let mut sum = Sum { origin: misses.origin, weight: misses.weight, error: 0.0, standard: 0.0, squares: 0.0 };
            for lead in 0..span {
                let (error, size) = misses.by_lead[lead]?;
                let standard = error / Some(self.spread.variance_at_size(size, lead)).filter(|own| *own > 0.0)?.sqrt();
                sum = Sum {
                    error: sum.error + error,
                    standard: sum.standard + standard,
                    squares: sum.squares + standard * standard,
                    ..sum
                };
            }
            Some(sum)
        })
    }
}

pub(super) fn estimate(products: &[Evidence], periods: usize, leads: usize) -> Correlation {
    let span = SPAN.min(leads).min(periods / 3).max(2);
    let (mut over_time, mut squares, mut kept, mut total_weight) = (0.0, 0.0, 0.0, 0.0);
    // By origin: the plant's error, the sum of its products' squares, and of their usual errors and those squared.
    let (mut plant, mut count) = (vec![[0.0; 4]; periods], 0);
    for product in products {
        let sums = Vec::from_iter(product.sums(span));
        let weight: f64 = sums.iter().map(|sum| sum.weight).sum();
        let usual = (sums.iter().map(|sum| sum.weight * sum.error * sum.error).sum::<f64>() / weight).sqrt();
        let own_squares: f64 = sums.iter().map(|sum| sum.weight * sum.squares).sum();
        if own_squares == 0.0 {
            continue;
        }
        // The products with the largest errors decide the plant's risk.
        over_time += usual * sums.iter().map(|sum| sum.weight * sum.standard * sum.standard).sum::<f64>() / own_squares;
        (squares, count) = (squares + usual, count.max(sums.len()));
        (kept, total_weight) = (kept + usual / (1.0 + LOSS_TO_SKEW * product.cv * product.cv), total_weight + usual);
        for sum in sums {
            let terms = [sum.error, sum.error * sum.error, usual, usual * usual];
            plant[sum.origin].iter_mut().zip(terms).for_each(|(total, term)| *total += term);
        }
    }
    if count < FEWEST_SUMS || squares == 0.0 {
        return Correlation::default();
    }
    let discounted =
        |term: fn(&[f64; 4]) -> f64| plant.iter().fold(0.0, |sum, own| super::spread::DISCOUNT * sum + term(own));
    let (shared, possible) = (discounted(|own| own[0] * own[0] - own[1]), discounted(|own| own[2] * own[2] - own[3]));
    let together = if possible > 0.0 { shared / possible * total_weight / kept } else { 0.0 };
    let tidy = |value: f64| (100.0 * value.clamp(0.0, HIGHEST)).round() / 100.0;
    Correlation::new(tidy(persistence(over_time / squares, span, kept / total_weight)), tidy(together))
}

/// The one at which a sum of `span` errors varies `inflation` times as much as independent ones would.
fn persistence(inflation: f64, span: usize, kept_by_skew: f64) -> f64 {
    let at = |persistence: f64| {
        // Skew takes less from a correlation the nearer that is to 1.
        let seen = |scores: f64| scores * (kept_by_skew + (1.0 - kept_by_skew) * scores);
        1.0 + (1..span)
            .map(|lag| 2.0 * (1.0 - lag as f64 / span as f64) * seen(persistence.powi(lag as i32)))
            .sum::<f64>()
    };
    (0..100).map(|percent| f64::from(percent) / 100.0).find(|own| at(*own) >= inflation).unwrap_or(1.0)
}
