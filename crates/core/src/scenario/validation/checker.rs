//! The checks that any field may need.

use crate::scenario::fault::Fault;
use crate::scenario::fault_kind::FaultKind;
use crate::scenario::field::{Field, Owner};
use crate::scenario::limits;
use crate::scenario::shapes::Series;
use std::collections::HashSet;

/// Takes the place of a bad number. Every range allows it.
pub(super) const STAND_IN: f64 = 1.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Allowed {
    Any,
    NotNegative,
    Positive,
}

/// Collects faults. Each check returns a harmless stand-in for a bad value, so that one pass finds them all.
pub(super) struct Checker<'a> {
    pub faults: Vec<Fault>,
    owner: Owner,
    name: &'a str,
    pub periods: usize,
}

impl<'a> Checker<'a> {
    pub fn new(periods: usize) -> Self {
        Self { faults: Vec::new(), owner: Owner::Scenario, name: "", periods }
    }

    pub fn reject(&mut self, field: Field, period: Option<usize>, kind: FaultKind) {
        self.faults.push(Fault { period, ..Fault::of_kind(self.owner, self.name, field, kind) });
    }

    /// Moves on to a machine or product. `seen` has the names of its kind so far.
    pub fn enter(&mut self, owner: Owner, name: &'a str, seen: &mut HashSet<&'a str>) {
        (self.owner, self.name) = (owner, name);
        if name.trim().is_empty() {
            self.reject(Field::Name, None, FaultKind::MissingName);
        } else if !seen.insert(name) {
            self.reject(Field::Name, None, FaultKind::DuplicateName(name.to_owned()));
        }
    }

    pub fn number(&mut self, field: Field, period: Option<usize>, value: f64, allowed: Allowed) -> f64 {
        let kind = if !value.is_finite() {
            FaultKind::NotFinite
        } else if value.abs() > limits::LARGEST_NUMBER {
            FaultKind::TooLarge { value, limit: limits::LARGEST_NUMBER }
        } else if value != 0.0 && value.abs() < limits::SMALLEST_NUMBER {
            FaultKind::TooSmall { value, limit: limits::SMALLEST_NUMBER }
        } else if allowed == Allowed::Positive && value <= 0.0 {
            FaultKind::NotPositive(value)
        } else if allowed == Allowed::NotNegative && value < 0.0 {
            FaultKind::Negative(value)
        } else {
            return without_negative_zero(value);
        };
        self.reject(field, period, kind);
        STAND_IN
    }

    /// Without the spaces around it.
    pub fn label(&mut self, field: Field, text: &str, limit: usize) -> String {
        let length = text.trim().chars().count();
        if length > limit {
            self.reject(field, None, FaultKind::TooLong { length, limit });
        }
        text.trim().to_owned()
    }

    pub fn has_a_value_per_period(&mut self, field: Field, given: usize) -> bool {
        if given != self.periods {
            self.reject(field, None, FaultKind::WrongLength { entries: given, periods: self.periods });
        }
        given == self.periods
    }

    pub fn series(&mut self, field: Field, series: &Series) -> Vec<f64> {
        match series {
            Series::All(value) => vec![self.number(field, None, *value, Allowed::NotNegative); self.periods],
            Series::Each(values) if self.has_a_value_per_period(field, values.len()) => (values.iter().zip(0..))
                .map(|(value, t)| self.number(field, Some(t), *value, Allowed::NotNegative))
                .collect(),
            Series::Each(_) => vec![STAND_IN; self.periods],
        }
    }

    pub fn within(&mut self, field: Field, value: Option<f64>, low: f64, high: f64) -> Option<f64> {
        let value = value?;
        if !(low..=high).contains(&value) {
            self.reject(field, None, FaultKind::OutOfRange { value, low, high });
        }
        Some(value)
    }

    /// Of a series that has been checked.
    pub fn by_period(&self, series: &Series) -> Vec<f64> {
        match series {
            Series::All(value) => vec![without_negative_zero(*value); self.periods],
            Series::Each(values) => values.iter().copied().map(without_negative_zero).collect(),
        }
    }

    /// Of a series that has been checked. Empty if it is not given, or is 0 throughout.
    pub fn by_period_unless_zero(&self, series: Option<&Series>) -> Vec<f64> {
        let values = series.map(|series| self.by_period(series));
        values.filter(|values| values.iter().any(|value| *value > 0.0)).unwrap_or_default()
    }

    /// Runs checks whose faults concern one machine's entry.
    pub fn for_machine<T>(&mut self, machine: &str, checks: impl FnOnce(&mut Self) -> T) -> T {
        self.marking(|fault| fault.machine = Some(machine.to_owned()), checks)
    }

    pub fn for_step<T>(&mut self, step: usize, checks: impl FnOnce(&mut Self) -> T) -> T {
        self.marking(|fault| fault.step = Some(step), checks)
    }

    pub fn for_component<T>(&mut self, component: &str, checks: impl FnOnce(&mut Self) -> T) -> T {
        self.marking(|fault| fault.component = Some(component.to_owned()), checks)
    }

    fn marking<T>(&mut self, mark: impl Fn(&mut Fault), checks: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.faults.len();
        let value = checks(self);
        self.faults[before..].iter_mut().for_each(mark);
        value
    }
}

pub(super) fn without_negative_zero(value: f64) -> f64 {
    value + 0.0
}
