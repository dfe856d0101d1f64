//! From the dates in a file to consecutive periods.

mod buckets;
mod build;
mod fiscal;
mod labels;
mod periods;
mod reading;
mod roll_up;
mod weeks;
mod written;

pub(crate) use buckets::{Buckets, grain};
pub(crate) use build::build_calendar;
pub(crate) use periods::Calendar;
pub(crate) use written::Written;
