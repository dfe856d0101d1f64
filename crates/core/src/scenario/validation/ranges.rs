//! Checking the plain fields against their ranges in the table of fields.

use super::checker::{Allowed, Checker, STAND_IN};
use crate::scenario::fault_kind::FaultKind;
use crate::scenario::fields::{Access, Definition, Range, Row, Slot};
use crate::scenario::shapes::Series;
use std::borrow::Cow;

impl Checker<'_> {
    /// The product or machine with a stand-in for each bad value, so that its part of the plant can be built unchecked.
    pub(super) fn plain_fields<'s, Spec: Clone>(&mut self, spec: &'s Spec, table: &[Row<Spec>]) -> Cow<'s, Spec> {
        let mut checked = Cow::Borrowed(spec);
        for (definition, slot) in table {
            match slot {
                Slot::Text(access) => self.mend(&mut checked, access, |check, text| check.text(definition, text)),
                Slot::Number(access) => self.mend(&mut checked, access, |check, number| {
                    number.map(|number| check.in_range(definition, None, number))
                }),
                Slot::Series(access) => self.mend(&mut checked, access, |check, series| {
                    series.as_ref().map(|series| check.series_in_range(definition, series))
                }),
                Slot::RequiredSeries(access) => {
                    self.mend(&mut checked, access, |check, series| check.series_in_range(definition, series))
                }
                Slot::Sparse(access) => {
                    self.mend(&mut checked, access, |check, values| check.sparse_in_range(definition, values))
                }
            }
        }
        checked
    }

    /// Puts what `check` returns in the value's place if it found a fault. A spec without one is never copied.
    fn mend<Spec: Clone, Value>(
        &mut self,
        spec: &mut Cow<Spec>,
        access: &Access<Spec, Value>,
        check: impl FnOnce(&mut Self, &Value) -> Value,
    ) {
        let faults_before = self.faults.len();
        let value = check(self, (access.get)(spec));
        if self.faults.len() > faults_before {
            *(access.get_mut)(spec.to_mut()) = value;
        }
    }

    pub(super) fn in_range(&mut self, definition: &Definition, period: Option<usize>, value: f64) -> f64 {
        let mut number = |allowed| self.number(definition.field, period, value, allowed);
        let kind = match definition.range {
            Range::Any | Range::Characters(_) => return number(Allowed::Any),
            Range::NotNegative => return number(Allowed::NotNegative),
            Range::Share if (0.0..=1.0).contains(&value) => return value,
            Range::Share => FaultKind::NotAShare,
            Range::PositiveShare => match number(Allowed::Any) {
                share if share > 0.0 && share <= 1.0 => return share,
                share => FaultKind::NotAYield(share),
            },
            Range::WholeUpTo(most) => match number(Allowed::NotNegative) {
                value if value.fract() != 0.0 => FaultKind::NotWhole(value),
                value if value > most as f64 => FaultKind::OutOfRange { value, low: 0.0, high: most as f64 },
                value => return value,
            },
        };
        self.reject(definition.field, period, kind);
        STAND_IN
    }

    fn text(&mut self, definition: &Definition, text: &str) -> String {
        match definition.range {
            Range::Characters(most) => self.label(definition.field, text, most),
            _ => text.to_owned(),
        }
    }

    fn series_in_range(&mut self, definition: &Definition, series: &Series) -> Series {
        match series {
            Series::All(value) => Series::All(self.in_range(definition, None, *value)),
            Series::Each(values) if self.has_a_value_per_period(definition.field, values.len()) => Series::Each(
                values.iter().zip(0..).map(|(value, t)| self.in_range(definition, Some(t), *value)).collect(),
            ),
            Series::Each(_) => Series::All(STAND_IN),
        }
    }

    fn sparse_in_range(&mut self, definition: &Definition, values: &[Option<f64>]) -> Vec<Option<f64>> {
        if values.iter().all(Option::is_none) || !self.has_a_value_per_period(definition.field, values.len()) {
            return Vec::new();
        }
        values.iter().zip(0..).map(|(value, t)| Some(self.in_range(definition, Some(t), (*value)?))).collect()
    }
}
