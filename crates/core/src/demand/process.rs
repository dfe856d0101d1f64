//! One product's demand over the horizon.

use super::distribution::Demand;
use super::quantile::Levels;

/// Enough that an expectation below a floor is right to a few parts in a hundred thousand.
const FLOOR_SLICES: usize = 512;

/// With the random stream that its draws come from.
#[derive(Clone, Copy)]
pub(crate) struct DemandProcess<'a> {
    /// The last holds for all later periods too.
    pub by_period: &'a [Demand],
    /// By period, or empty: a lower draw counts as this.
    pub floors: &'a [f64],
    pub stream: u64,
}

impl<'a> DemandProcess<'a> {
    pub fn at(self, period: usize) -> &'a Demand {
        &self.by_period[period.min(self.by_period.len() - 1)]
    }

    pub fn floor(self, period: usize) -> f64 {
        self.floors.get(period).copied().unwrap_or(0.0)
    }

    /// `E max(D, floor) = E D + E (floor - D)⁺`, whose last term has no tail to miss.
    pub fn expected(self, period: usize) -> f64 {
        let (demand, floor) = (self.at(period), self.floor(period));
        if floor == 0.0 {
            return demand.expected();
        }
        let outcomes = demand.outcomes().unwrap_or_else(|| {
            let middles = Vec::from_iter((0..FLOOR_SLICES).map(|slice| (slice as f64 + 0.5) / FLOOR_SLICES as f64));
            demand.quantiles(&middles).into_iter().map(|value| (value, 1.0 / FLOOR_SLICES as f64)).collect()
        });
        demand.expected() + outcomes.iter().map(|(value, chance)| chance * (floor - value).max(0.0)).sum::<f64>()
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
