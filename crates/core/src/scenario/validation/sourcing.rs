//! One product's components, lead time, yield, orders and locks.

use super::checker::{Allowed, Checker, without_negative_zero};
use crate::model::{Component, Sourcing};
use crate::scenario::fault_kind::FaultKind;
use crate::scenario::field::Field;
use crate::scenario::spec::ProductSpec;
use std::collections::{HashMap, HashSet};

impl Checker<'_> {
    /// Its plain fields have been checked.
    pub(super) fn sourcing(&mut self, spec: &ProductSpec, products: &HashMap<&str, usize>) -> Sourcing {
        let has_locks = spec.locked.iter().any(Option::is_some);
        let locks = spec.locked.iter().map(|lock| lock.map(without_negative_zero));
        Sourcing {
            components: self.components(spec, products),
            lead_time: spec.lead_time.unwrap_or(0.0) as usize,
            yield_share: spec.yield_share.unwrap_or(1.0),
            unit_cost: self.by_period_unless_zero(spec.unit_cost.as_ref()),
            receipts: self.by_period_unless_zero(spec.receipts.as_ref()),
            locked: if has_locks { locks.collect() } else { Vec::new() },
            has_steps: !spec.steps.is_empty(),
        }
    }

    fn components(&mut self, spec: &ProductSpec, products: &HashMap<&str, usize>) -> Vec<Component> {
        let mut components = Vec::new();
        let mut seen = HashSet::new();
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
}
