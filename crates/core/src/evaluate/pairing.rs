//! Comparing the reports of two versions of a plant on the same demand, so that chance cancels out of their difference.

use super::report::Report;
use crate::math::Estimate;
use crate::model::{Method, Plant};
use std::collections::HashMap;

/// For each product of `earlier`, the random numbers that it has in `later`. A product is known by its name, or if it
/// was renamed by its position. One that is gone keeps numbers of its own.
fn streams_in(later: &Plant, earlier: &Plant) -> Vec<u64> {
    let by_name = |plant| HashMap::<_, _>::from_iter(Plant::streams_by_name(plant));
    let (in_later, in_earlier) = (by_name(later), by_name(earlier));
    let last_in_later = in_later.values().copied().max().unwrap_or(0);
    let unused = in_earlier.values().copied().fold(last_in_later, u64::max) + 1;
    let stream = |(position, (name, own)): (usize, (&str, u64))| {
        let renamed = later.products.get(position).filter(|there| !in_earlier.contains_key(there.name.as_str()));
        let gone = if own > last_in_later { own } else { unused + position as u64 };
        in_later.get(name).copied().or(renamed.map(|there| there.stream)).unwrap_or(gone)
    };
    earlier.streams_by_name().enumerate().map(stream).collect()
}

impl Plant {
    fn streams_by_name(&self) -> impl Iterator<Item = (&str, u64)> {
        self.products.iter().map(|product| (product.name.as_str(), product.stream))
    }
}

impl Report {
    /// Its plant, changed only so that it is scored on the random numbers that `later` was.
    pub(crate) fn plant_paired_with(&self, later: &Self) -> Plant {
        let mut paired = Plant::clone(&self.plant);
        (paired.options.seed, paired.options.scoring_paths) = (later.plant.options.seed, Some(later.scoring_paths));
        for (product, stream) in paired.products.iter_mut().zip(streams_in(&later.plant, &self.plant)) {
            product.stream = stream;
        }
        paired
    }

    /// Whether both reports' plans met the same draws of demand. [`Comparison::paired`](crate::Comparison::paired) makes
    /// that so.
    pub fn is_paired_with(&self, earlier: &Self) -> bool {
        let draws = |report: &Self| (report.plant.options.seed, report.scoring_paths);
        let streams = earlier.plant.products.iter().map(|product| product.stream);
        draws(self) == draws(earlier) && streams.eq(streams_in(&self.plant, &earlier.plant))
    }

    /// How much more a method earns here than in an earlier version of the plant. `None` if either lacks the method, if
    /// they are for other periods, or if they are not [paired](Self::is_paired_with).
    pub fn gain_since(&self, earlier: &Self, method: Method) -> Option<Estimate> {
        let (now, before) = (self.result(method)?, earlier.result(method)?);
        (self.plant.periods == earlier.plant.periods && self.is_paired_with(earlier))
            .then(|| now.score.gain_over(&before.score, &self.plant))
    }
}
