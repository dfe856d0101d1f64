//! One unit of time for a machine's capacity, and for every usage and set-up time on it.

use crate::draft::cells::{Draft, Figure, Record};
use crate::numbers::{parse_quickly, tidy};
use crate::rates::clock_of_machine;
use crate::time_units::ClockUnit;
use std::sync::Arc;

impl Draft {
    /// `None` if the machine has no unit, or counts something other than time.
    pub fn clock_of(&self, machine: usize) -> Option<ClockUnit> {
        clock_of_machine(self.machines.get(machine)?.text(Figure::Unit, 0))
    }

    /// Notes the unit of a machine that has none, so that a later file in another can be converted. Returns a warning
    /// if the machine does not count time.
    pub(super) fn count_in(&mut self, machine: usize, clock: ClockUnit) -> Option<String> {
        let record = &self.machines[machine];
        let unit = record.text(Figure::Unit, 0);
        if !unit.trim().is_empty() {
            let name = record.text(Figure::Name, 0);
            return (self.clock_of(machine).is_none())
                .then(|| format!("\"{name}\" is counted in {unit}, but the file's times are in {}", clock.name()));
        }
        if !self.is_stand_in(machine) {
            Arc::make_mut(&mut self.machines[machine]).put(Figure::Unit, vec![clock.name().into()]);
        }
        None
    }

    /// From the unit given to the machine's.
    pub(super) fn convert_time(&self, machine: usize, from: ClockUnit, time: &mut String) {
        if let Some(to) = self.clock_of(machine).filter(|to| *to != from) {
            scale(time, from.measured_in(to));
        }
    }

    /// Has a machine count in this unit from now on. Returns what was done, if it counted in another.
    pub(super) fn recount(&mut self, machine: usize, to: ClockUnit) -> Option<String> {
        let Some(from) = self.clock_of(machine).filter(|from| *from != to) else { return self.count_in(machine, to) };
        let factor = from.measured_in(to);
        let is_time_on_it = |figure: Figure| figure.machine() == Some(machine) && !figure.is_own_plan();
        for product in self.products.iter_mut().filter(|product| product.machines().contains(&machine)) {
            Arc::make_mut(product).scale(is_time_on_it, factor);
        }
        let record = Arc::make_mut(&mut self.machines[machine]);
        record.scale(|figure| matches!(figure, Figure::Capacity | Figure::Overtime), factor);
        record.scale(|figure| matches!(figure, Figure::Cost | Figure::OvertimeCost), factor.recip());
        record.put(Figure::Unit, vec![to.name().into()]);
        Some(format!(
            "times on \"{}\" were turned from {} into {}",
            record.text(Figure::Name, 0),
            from.name(),
            to.name()
        ))
    }
}

impl Record {
    fn scale(&mut self, is_scaled: impl Fn(Figure) -> bool, factor: f64) {
        let rows = self.0.iter_mut().filter(|(figure, _)| is_scaled(*figure));
        rows.flat_map(|(_, row)| row).for_each(|text| scale(text, factor));
    }
}

/// A rate such as `120/h` names its own unit, and stays.
fn scale(text: &mut String, factor: f64) {
    if let Some(number) = parse_quickly(text) {
        *text = tidy(number * factor).to_string();
    }
}
