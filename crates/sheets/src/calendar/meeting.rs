//! Where a history's periods meet the scenario's, which may be written otherwise.

use super::buckets::{Buckets, grain};
use crate::dates::{self, Stamp};
use chrono::Datelike;
use hedgeplan_import::{Bucket, DateOrder};

/// How long the scenario's periods are, if their labels tell.
pub(crate) fn scenario_bucket(labels: &[String]) -> Option<Bucket> {
    let stamps: Option<Vec<Stamp>> = labels.iter().map(|label| dates::parse(label, DateOrder::DayFirst)).collect();
    let by_name = dates::period_length(labels.first()?).filter(|length| *length != Bucket::Day);
    stamps.filter(|stamps| stamps.len() > 1).map(|stamps| grain(&stamps)).or(by_name)
}

/// Whether a period of a history is the `planned` one, of a scenario whose periods have this length.
pub(crate) fn is_same_period(label: &str, planned: &str, length: Option<Bucket>) -> bool {
    let stamp = |label: &str| dates::parse(label, DateOrder::DayFirst);
    match (stamp(label), stamp(planned), dates::month_named(planned)) {
        _ if label == planned => true,
        (Some(past), Some(planned), _) => {
            let number = |stamp: Stamp| Buckets::of(past.length).number(stamp.start);
            past.length == length.unwrap_or(planned.length) && number(past) == number(planned)
        }
        (Some(past), None, Some(month)) => past.start.month() == month,
        (None, _, month) => month.is_some() && dates::month_named(label) == month,
        _ => false,
    }
}
