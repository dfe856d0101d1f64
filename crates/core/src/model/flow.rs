//! How supply flows: from a start to its arrival, into the starts that use it, and on to customers. The plan has first
//! claim on a component.
//!
//! ```text
//! arrival[t]  = receipts[t] + yield * start[t - lead time]
//! free[t]     = opening stock + all that has arrived - all that starts have taken, up to t
//! released[t] = the least free[u] over u >= t
//! reserved[t] = free[t] - released[t]
//! ```
//!
//! What customers are offered is then certain, so each product's sales can be simulated alone. The rules hold in any
//! units, and allocate nothing, since the searches apply them in their inner loops.

use crate::math::Amount;

/// Starts may take this share more than has come in, which is only the rounding of sums.
const OVERDRAFT: f64 = 1e-11;

/// What becomes of a start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pipeline {
    pub lead_time: usize,
    pub yield_share: f64,
}

/// What a start in the first period has come to, one period on.
pub(crate) enum AfterOnePeriod {
    Arrived(f64),
    /// It is a receipt, `due` periods after the new first one.
    Open {
        due: usize,
        units: f64,
    },
}

impl Pipeline {
    /// The period of the start that arrives in this one.
    #[inline]
    pub fn start_for(self, period: usize) -> Option<usize> {
        period.checked_sub(self.lead_time)
    }

    /// What these starts bring in a period.
    #[inline]
    pub fn arrival(self, period: usize, starts: &[f64]) -> f64 {
        self.start_for(period).map_or(0.0, |start| self.yield_share * starts[start])
    }

    pub fn after_one_period(self, started: f64) -> AfterOnePeriod {
        let units = self.yield_share * started;
        match self.lead_time.checked_sub(1) {
            None => AfterOnePeriod::Arrived(units),
            Some(due) => AfterOnePeriod::Open { due, units },
        }
    }
}

/// By period. It is negative where the plan cannot be run. `opening` is the position, in which waiting orders are no stock.
#[inline]
pub(crate) fn free_stock(
    opening: f64,
    arrivals: impl IntoIterator<Item = f64>,
    taken: &[f64],
) -> impl Iterator<Item = f64> {
    let stock = opening.greatest(0.0);
    arrivals.into_iter().zip(taken).scan((stock, stock), |(free, come_in), (arrived, taken)| {
        *come_in += arrived;
        *free += arrived - taken;
        Some(if *free < -OVERDRAFT * *come_in { *free } else { free.greatest(0.0) })
    })
}

/// Turns [`free_stock`] into what is released. `reserve` is given each period, last first, and its free stock less that.
#[inline]
pub(crate) fn release(stock: &mut [f64], mut reserve: impl FnMut(usize, f64)) {
    let mut least = f64::INFINITY;
    for (t, free) in stock.iter_mut().enumerate().rev() {
        least = least.least(free.greatest(0.0));
        reserve(t, *free - least);
        *free = least;
    }
}

/// Turns what is released into what joins customers' stock in each period. The first is negative if some opening stock
/// is reserved.
#[inline]
pub(crate) fn offer(opening: f64, released: &mut [f64]) {
    let mut before = opening.greatest(0.0);
    for total in released {
        *total -= std::mem::replace(&mut before, *total);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stock_that_a_later_start_needs_is_kept_from_customers() {
        let pipeline = Pipeline { lead_time: 1, yield_share: 0.5 };
        let arrivals = (0..3).map(|t| pipeline.arrival(t, &[8.0, 20.0, 99.0]));
        let mut stock = Vec::from_iter(free_stock(10.0, arrivals, &[1.0, 11.0, 0.0]));
        assert_eq!(stock, [9.0, 2.0, 12.0]);
        let mut reserved = [0.0; 3];
        release(&mut stock, |t, units| reserved[t] = units);
        offer(10.0, &mut stock);
        assert_eq!((stock, reserved), (vec![-8.0, 0.0, 10.0], [7.0, 0.0, 0.0]));
    }

    #[test]
    fn only_a_rounding_of_what_came_in_may_be_overdrawn() {
        let free = |taken: f64| free_stock(0.0, [0.3], &[taken]).sum::<f64>();
        assert_eq!(free(0.1 + 0.2), 0.0);
        assert!(free(0.3 + 1e-9) < 0.0);
    }
}
