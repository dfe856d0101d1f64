//! One product's demand over the horizon.

use super::distribution::Demand;
use super::quantile::Levels;

/// With the random stream that its draws come from.
#[derive(Clone, Copy)]
pub(crate) struct DemandProcess<'a> {
    /// The last holds for all later periods too.
    pub by_period: &'a [Demand],
    pub stream: u64,
}

impl<'a> DemandProcess<'a> {
    pub fn at(self, period: usize) -> &'a Demand {
        &self.by_period[period.min(self.by_period.len() - 1)]
    }

    /// For each period: the first of the run of periods whose quantiles are proportional to its own, and the factor.
    /// Quantiles are slow to find, so such periods share them.
    pub(super) fn proportional_runs(self, periods: usize) -> impl Iterator<Item = (usize, f64)> {
        (0..periods).scan(0, move |first, t| {
            let multiple = self.at(t).multiple_of(self.at(*first));
            *first = multiple.map_or(t, |_| *first);
            Some((*first, multiple.unwrap_or(1.0)))
        })
    }

    /// Gives `visit` each period, a table, and the factor that makes that its quantiles.
    pub(super) fn for_each_table(self, levels: &Levels, periods: usize, mut visit: impl FnMut(usize, &[f64], f64)) {
        let mut quantiles = Vec::new();
        for (t, (first, multiple)) in self.proportional_runs(periods).enumerate() {
            if first == t {
                quantiles = self.at(t).quantiles_at(levels);
            }
            visit(t, &quantiles, multiple);
        }
    }
}
