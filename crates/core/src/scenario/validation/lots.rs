//! Set-ups, minimum lots and multiples, and whether any plan could keep them.

use super::checker::{Allowed, Checker, without_negative_zero};
use crate::math::round_to_digits;
use crate::model::{Lots, Plant, is_breach};
use crate::scenario::fault::Fault;
use crate::scenario::fault_kind::FaultKind;
use crate::scenario::field::{Field, Owner};
use crate::scenario::spec::ProductSpec;
use std::collections::{HashMap, HashSet};

/// Of the amounts that messages give.
const SHOWN_DIGITS: i32 = 6;

impl Checker<'_> {
    pub(super) fn lots(&mut self, spec: &ProductSpec, whole_units: bool, machines: &HashMap<&str, usize>) -> Lots {
        Lots {
            setup_cost: self.by_period_unless_zero(spec.setup_cost.as_ref()),
            setup_time: self.setup_times(spec, machines),
            min_lot: without_negative_zero(spec.min_lot.unwrap_or(0.0)),
            multiple: without_negative_zero(spec.lot_multiple.unwrap_or(f64::from(whole_units))),
        }
    }

    fn setup_times(&mut self, spec: &ProductSpec, machines: &HashMap<&str, usize>) -> Vec<(usize, f64)> {
        let (mut times, mut seen) = (Vec::new(), HashSet::new());
        for (name, time) in &spec.setup_time.0 {
            self.for_machine(name, |check| {
                let time = check.number(Field::SetupTime, None, *time, Allowed::NotNegative);
                let is_used = spec.all_steps().iter().flat_map(|step| &step.0).any(|(machine, _)| machine == name);
                match machines.get(name.as_str()) {
                    None => check.reject(Field::SetupTime, None, FaultKind::UnknownMachine),
                    Some(_) if !is_used => check.reject(Field::SetupTime, None, FaultKind::MachineCannotMake),
                    Some(&machine) if seen.insert(machine) => times.extend((time > 0.0).then_some((machine, time))),
                    Some(_) => check.reject(Field::SetupTime, None, FaultKind::RepeatedMachine),
                }
            });
        }
        times.sort_by_key(|(machine, _)| *machine);
        times
    }
}

/// These need every figure to be right. A machine that is shut throughout is no fault, with lots or without.
pub(super) fn faults_in_lots(plant: &Plant) -> Vec<Fault> {
    let (mut faults, largest) =
        (Vec::new(), |of: &dyn Fn(usize) -> f64| (0..plant.horizon()).map(of).fold(0.0, f64::max));
    for (i, product) in plant.products.iter().enumerate().filter(|(_, own)| !own.lots.is_none()) {
        let (lots, fault) =
            (&product.lots, |field, kind| Fault::of_kind(Owner::Product(i), &product.name, field, kind));
        for &(m, time) in &lots.setup_time {
            let capacity = largest(&|t| plant.machines[m].limit(t));
            if capacity > 0.0 && time >= capacity {
                let machine = Some(plant.machines[m].name.clone());
                faults.push(Fault { machine, ..fault(Field::SetupTime, FaultKind::SetupTooLong { time, capacity }) });
            }
        }
        let (lot, most) = (round_to_digits(lots.least_lot(), SHOWN_DIGITS), largest(&|t| plant.most_started_in(i, t)));
        if most > 0.0 && is_breach(lots.least_lot(), most) {
            let field = if lots.min_lot > 0.0 { Field::MinLot } else { Field::LotMultiple };
            faults.push(fault(field, FaultKind::LotTooLarge { lot, most: round_to_digits(most, SHOWN_DIGITS) }));
        }
        for (t, lock) in product.sourcing.locked.iter().enumerate() {
            let kind = match lock.filter(|lock| !lots.allows(*lock)) {
                Some(lock) if lock < lots.min_lot => FaultKind::LockBelowMinLot { lock, min_lot: lots.min_lot },
                Some(lock) => FaultKind::LockNotAMultiple { lock, multiple: lots.multiple },
                None => continue,
            };
            faults.push(Fault { period: Some(t), ..fault(Field::Locked, kind) });
        }
    }
    faults
}
