//! The plain fields of a machine.

use super::definition::{Definition, Place, Range, Shape, format};
use super::feature::Feature;
use super::slot::{Access, Row, Slot, slot};
use crate::scenario::field::Field;
use crate::scenario::limits;
use crate::scenario::spec::MachineSpec;

/// In the order of the grid's columns.
pub static OF_MACHINES: &[Row<MachineSpec>] = &[
    (&CAPACITY, slot!(RequiredSeries, capacity)),
    (&COST, slot!(Series, cost)),
    (&OVERTIME, slot!(Series, overtime)),
    (&OVERTIME_COST, slot!(Series, overtime_cost)),
    (&UNIT, slot!(Text, unit)),
];

pub static CAPACITY: Definition = Definition {
    help: "Capacity: how much the machine can do in a period. 0 for a shutdown.",
    synonyms: &["capacity", "kapazität", "maximum", "max", "hours", "available", "available hours"],
    ..Definition::new(Field::Capacity, Shape::Series, "Capacity", format::FIRST)
};

pub static COST: Definition = Definition {
    help: "Cost of each unit of capacity used, such as an hour's wages and energy.",
    when_blank: "0",
    gaps_are_zero: true,
    synonyms: &["cost", "cost per hour"],
    ..Definition::new(Field::Cost, Shape::Series, "Cost per unit used", format::FIRST)
};

pub static OVERTIME: Definition = Definition {
    help: "Overtime: more capacity that the plan may use in a period, if it pays.",
    when_blank: "0",
    gaps_are_zero: true,
    synonyms: &["overtime", "overtime hours"],
    feature: Some(Feature::Overtime),
    ..Definition::new(Field::Overtime, Shape::Series, "Overtime", format::STAGES)
};

pub static OVERTIME_COST: Definition = Definition {
    help: "Overtime premium: what a unit of overtime costs on top of the usual cost.",
    when_blank: "0",
    gaps_are_zero: true,
    synonyms: &["overtime premium", "overtime cost"],
    feature: Some(Feature::Overtime),
    ..Definition::new(Field::OvertimeCost, Shape::Series, "Overtime premium", format::STAGES)
};

pub static UNIT: Definition = Definition {
    range: Range::Characters(limits::LONGEST_UNIT),
    help: "Unit: what its capacity is counted in, such as hours, minutes or kg.",
    synonyms: &["unit", "capacity unit"],
    place: Place::Last,
    ..Definition::new(Field::Unit, Shape::Text, "Unit", format::LABELS)
};
