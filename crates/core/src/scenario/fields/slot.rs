//! Where a product or a machine keeps a field's value.

use super::definition::Definition;
use crate::scenario::shapes::Series;

/// One row of the table.
pub type Row<Spec> = (&'static Definition, Slot<Spec>);

pub struct Access<Spec, Value> {
    pub get: fn(&Spec) -> &Value,
    pub get_mut: fn(&mut Spec) -> &mut Value,
}

pub enum Slot<Spec> {
    Text(Access<Spec, String>),
    Number(Access<Spec, Option<f64>>),
    Series(Access<Spec, Option<Series>>),
    RequiredSeries(Access<Spec, Series>),
    /// Empty, or for each period a number or none.
    Sparse(Access<Spec, Vec<Option<f64>>>),
}

impl<Spec> Slot<Spec> {
    pub fn is_given_in(&self, spec: &Spec) -> bool {
        match self {
            Self::Text(access) => !(access.get)(spec).is_empty(),
            Self::Number(access) => (access.get)(spec).is_some(),
            Self::Series(access) => (access.get)(spec).is_some(),
            Self::RequiredSeries(_) => true,
            Self::Sparse(access) => !(access.get)(spec).is_empty(),
        }
    }
}

/// `slot!(Series, margin)` is the [`Slot::Series`] of the struct's field `margin`.
macro_rules! slot {
    ($kind:ident, $name:ident) => {
        Slot::$kind(Access { get: |spec| &spec.$name, get_mut: |spec| &mut spec.$name })
    };
}

pub(super) use slot;
