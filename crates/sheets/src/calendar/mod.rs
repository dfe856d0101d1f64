//! From the dates in a file to consecutive periods, or to those of the open scenario.

mod buckets;
mod build;
mod due;
mod fiscal;
mod horizon;
mod labels;
mod meeting;
mod periods;
mod reading;
mod roll_up;
mod weeks;
mod written;
mod yearless;

pub(crate) use build::build_calendar;
pub(crate) use due::place_in_periods;
pub(crate) use horizon::{DAYS_IN_A_MONTH, Horizon, Slot, days_in_a_period, first_day_of};
pub(crate) use meeting::{is_same_period, scenario_bucket};
pub(crate) use periods::Calendar;
pub(crate) use written::Written;
