//! One product's components, lead time, yield, orders and locks.

use super::checker::{Allowed, Checker};
use crate::model::{Component, Sourcing};
use crate::scenario::fault_kind::FaultKind;
use crate::scenario::field::Field;
use crate::scenario::limits;
use crate::scenario::spec::ProductSpec;
use std::collections::{HashMap, HashSet};

impl Checker<'_> {
    pub(super) fn sourcing(&mut self, spec: &ProductSpec, products: &HashMap<&str, usize>) -> Sourcing {
        Sourcing {
            components: self.components(spec, products),
            lead_time: self.lead_time(spec.lead_time.unwrap_or(0.0)),
            yield_share: self.yield_share(spec.yield_share.unwrap_or(1.0)),
            unit_cost: self.series_unless_zero(Field::UnitCost, spec.unit_cost.as_ref()),
            receipts: self.series_unless_zero(Field::Receipts, spec.receipts.as_ref()),
            locked: self.locks(&spec.locked),
            has_steps: !spec.steps.is_empty(),
        }
    }

    fn components(&mut self, spec: &ProductSpec, products: &HashMap<&str, usize>) -> Vec<Component> {
        let (mut components, mut seen) = (Vec::new(), HashSet::new());
        for (name, quantity) in &spec.components.0 {
            self.for_component(name, |check| {
                let quantity = check.number(Field::Components, None, *quantity, Allowed::Positive);
                match products.get(name.as_str()) {
                    None => check.reject(Field::Components, None, FaultKind::UnknownComponent),
                    Some(&product) if seen.insert(product) => components.push(Component { product, quantity }),
                    Some(_) => check.reject(Field::Components, None, FaultKind::RepeatedComponent),
                }
            });
        }
        components.sort_by_key(|component| component.product);
        components
    }

    fn lead_time(&mut self, periods: f64) -> usize {
        let periods = self.number(Field::LeadTime, None, periods, Allowed::NotNegative);
        if periods.fract() != 0.0 {
            self.reject(Field::LeadTime, None, FaultKind::NotWhole(periods));
        }
        self.within(Field::LeadTime, Some(periods), 0.0, limits::LONGEST_LEAD_TIME as f64);
        (periods as usize).min(limits::LONGEST_LEAD_TIME)
    }

    fn yield_share(&mut self, share: f64) -> f64 {
        let share = self.number(Field::Yield, None, share, Allowed::Any);
        if share > 0.0 && share <= 1.0 {
            return share;
        }
        self.reject(Field::Yield, None, FaultKind::NotAYield(share));
        1.0
    }

    fn locks(&mut self, locked: &[Option<f64>]) -> Vec<Option<f64>> {
        if locked.iter().all(Option::is_none) || !self.has_a_value_per_period(Field::Locked, locked.len()) {
            return Vec::new();
        }
        let lock = |(t, lock): (usize, &Option<f64>)| {
            Some(self.number(Field::Locked, Some(t), (*lock)?, Allowed::NotNegative))
        };
        locked.iter().enumerate().map(lock).collect()
    }
}
