//! Histories. They do not go into the plant, but must be fit to forecast from.

use super::checker::{Allowed, Checker};
use crate::scenario::fault_kind::FaultKind;
use crate::scenario::field::Field;
use crate::scenario::history::{History, ProductHistory};
use crate::scenario::limits;

impl Checker<'_> {
    pub(super) fn history(&mut self, history: &History) {
        self.within(Field::History, history.cycle.map(f64::from), 1.0, limits::LONGEST_CYCLE as f64);
    }

    /// A product's history is one field, so only its first fault is told.
    pub(super) fn product_history(&mut self, own: &ProductHistory, history: Option<&History>) {
        let Some(periods) = history.map(|history| history.periods.len()) else {
            return self.reject(Field::History, None, FaultKind::HistoryWithoutPeriods);
        };
        let before = self.faults.len();
        let lengths =
            [own.demand.len()].into_iter().chain((!own.out_of_stock.is_empty()).then_some(own.out_of_stock.len()));
        for entries in lengths.filter(|entries| *entries != periods) {
            self.reject(Field::History, None, FaultKind::WrongLength { entries, periods });
        }
        for value in own.demand.iter().flatten().chain(&own.planned_on) {
            self.number(Field::History, None, *value, Allowed::Any);
        }
        for share in &own.out_of_stock {
            self.within(Field::History, Some(*share), 0.0, 1.0);
        }
        for series in own.mean.iter().chain(&own.cv) {
            self.series(Field::History, series);
        }
        self.faults.truncate(before + 1);
    }
}
