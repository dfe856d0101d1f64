//! What each of a column's times is counted in: as its cell says, or a column of units, or the mapping.

use crate::measures::{parse_time, span_named, without_unit};
use crate::table::{Region, mixes_units_of_time};
use hedgeplan_import::{ClockUnit, Mapping, Role, Unit};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stated {
    Nothing,
    Unit(ClockUnit),
    /// One that cannot be turned into hours, since it depends on the plant how many a day has.
    Other,
}

impl From<Option<Unit>> for Stated {
    fn from(unit: Option<Unit>) -> Self {
        match unit {
            None | Some(Unit::AsCapacity) => Self::Nothing,
            Some(unit) => unit.clock().map_or(Self::Other, Self::Unit),
        }
    }
}

impl Stated {
    /// For each row, of the number that its cell is read as. `units` is the role of a column of units for it alone.
    pub fn in_rows(region: &Region, column: usize, units: Role, mapping: &Mapping) -> Vec<Self> {
        let is_mixed = mixes_units_of_time(region, column);
        let units = mapping.column(units).or(mapping.column(Role::TimeUnit));
        let word =
            |text: &str| if text.is_empty() { Self::Nothing } else { Self::from(span_named(text)).or(Self::Other) };
        let stated = |&row: &usize| {
            let text = region.grid.text(row, column);
            let beside = units.map_or(Self::Nothing, |units| word(region.grid.text(row, units)));
            match word(without_unit(text).1) {
                _ if parse_time(text).is_some() => Self::Unit(ClockUnit::Hours),
                Self::Unit(_) if is_mixed => Self::Unit(ClockUnit::Hours),
                in_cell => in_cell.or(beside).or(mapping.unit(column).into()),
            }
        };
        region.rows.iter().map(stated).collect()
    }

    pub fn or(self, other: Self) -> Self {
        if self == Self::Nothing { other } else { self }
    }

    pub fn clock(self) -> Option<ClockUnit> {
        match self {
            Self::Unit(clock) => Some(clock),
            _ => None,
        }
    }
}
