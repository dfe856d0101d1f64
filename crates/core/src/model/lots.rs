//! What each run of a product takes, and which quantities a run may have.

use serde::{Deserialize, Serialize};

/// A quantity within this share of an allowed one is that one, whatever rounding made of it.
const LOT_TOLERANCE: f64 = 1e-9;
/// That is never more than this share of one multiple.
const MOST_SLACK: f64 = 1e-4;

/// The default is a product of which any quantity can be started, at no cost for the start itself.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Lots {
    /// By period, or empty: paid if any is started.
    pub setup_cost: Vec<f64>,
    /// Positions in the plant's machines, each with the capacity that it loses in a period in which it makes any.
    pub setup_time: Vec<(usize, f64)>,
    /// A period's start is 0 or at least this.
    pub min_lot: f64,
    /// A period's start is a multiple of this, unless it is 0.
    pub multiple: f64,
}

fn slack(count: f64) -> f64 {
    (LOT_TOLERANCE * count).min(MOST_SLACK)
}

impl Lots {
    /// What a run in this period costs, besides the capacity that it takes.
    pub fn setup_cost_in(&self, period: usize) -> f64 {
        self.setup_cost.get(period).copied().unwrap_or(0.0)
    }

    /// The capacity that a run takes from this machine, whatever its size.
    pub fn setup_time_on(&self, machine: usize) -> f64 {
        self.setup_time.iter().find(|(own, _)| *own == machine).map_or(0.0, |(_, time)| *time)
    }

    /// Whether a run takes money or time.
    pub fn has_setups(&self) -> bool {
        !self.setup_cost.is_empty() || !self.setup_time.is_empty()
    }

    /// Whether it matters in which periods there are runs, beyond rounding their quantities.
    pub(crate) fn has_runs_to_choose(&self) -> bool {
        self.has_setups() || self.min_lot > 0.0
    }

    /// Whether it has no set-ups, and allows any quantity.
    pub fn is_none(&self) -> bool {
        !self.has_setups() && self.least_lot() == 0.0
    }

    /// The smallest start above 0 that is allowed, or 0 if any is.
    pub fn least_lot(&self) -> f64 {
        self.on_multiples(self.min_lot, |count| (count - slack(count)).ceil().max(1.0))
    }

    /// Whether a period may start this quantity.
    pub fn allows(&self, quantity: f64) -> bool {
        (self.round_up(quantity) - quantity).abs() <= LOT_TOLERANCE * quantity
    }

    /// The least allowed start that is not below `quantity`.
    pub(crate) fn round_up(&self, quantity: f64) -> f64 {
        if quantity <= 0.0 {
            return 0.0;
        }
        self.on_multiples(quantity.max(self.min_lot), |count| (count - slack(count)).ceil())
    }

    /// The largest allowed start that is not above `quantity`.
    pub(crate) fn round_down(&self, quantity: f64) -> f64 {
        let lot = self.on_multiples(quantity, |count| (count + slack(count)).floor());
        if lot < self.min_lot * (1.0 - LOT_TOLERANCE) { 0.0 } else { lot.max(self.min_lot) }
    }

    /// The allowed start that is nearest to `quantity`.
    pub(crate) fn round(&self, quantity: f64) -> f64 {
        let (below, above) = (self.round_down(quantity), self.round_up(quantity));
        if quantity - below < above - quantity { below } else { above }
    }

    fn on_multiples(&self, quantity: f64, whole: impl Fn(f64) -> f64) -> f64 {
        if self.multiple > 0.0 { whole(quantity / self.multiple) * self.multiple } else { quantity }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantities_round_to_allowed_lots() {
        let pallets = Lots { min_lot: 50.0, multiple: 20.0, ..Lots::default() };
        let rounded = |units: f64| [pallets.round_down(units), pallets.round(units), pallets.round_up(units)];
        assert_eq!(pallets.least_lot(), 60.0);
        assert_eq!(
            [0.0, 29.0, 55.0, 71.0].map(rounded),
            [[0.0; 3], [0.0, 0.0, 60.0], [0.0, 60.0, 60.0], [60.0, 80.0, 80.0]]
        );
        let tenths = Lots { multiple: 0.1, ..Lots::default() };
        assert!(tenths.allows(0.3) && tenths.allows(0.0) && !tenths.allows(0.35));
        assert_eq!(tenths.round_down(0.3), 3.0 * 0.1);
    }
}
