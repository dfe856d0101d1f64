//! The days that the open scenario's periods cover.

use super::buckets::Buckets;
use super::yearless::Yearless;
use crate::dates::{self, Stamp};
use chrono::{Datelike, Days, Months, NaiveDate};
use hedgeplan_import::{Bucket, DateOrder, Mapping, Obstacle, Question};

pub(crate) const DAYS_IN_A_MONTH: f64 = 365.25 / 12.0;
/// Dates up to five weeks apart are a calendar of weeks, such as 4-4-5, however uneven.
const LONGEST_IN_WEEKS: i64 = 35;

/// Where something that is due falls.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Slot {
    Overdue,
    In(usize),
    Beyond,
}

impl Slot {
    /// From a position that counts the first period as 0.
    pub(super) fn at(position: i64, periods: usize) -> Self {
        match usize::try_from(position) {
            Err(_) => Self::Overdue,
            Ok(period) if period < periods => Self::In(period),
            Ok(_) => Self::Beyond,
        }
    }
}

pub(crate) struct Horizon {
    /// Each period's first day, and then the day after the last period.
    edges: Vec<NaiveDate>,
}

impl Horizon {
    /// From the first day that the user gave, or else from labels that are dates.
    pub(super) fn stated(labels: &[String], mapping: &Mapping) -> Result<Option<Self>, Obstacle> {
        let Some(text) = mapping.first_day.as_deref() else {
            let is_overruled = mapping.bucket.is_some_and(|bucket| Some(bucket) != length_named(labels));
            return Ok(Self::of_labels(labels).filter(|_| !is_overruled));
        };
        let unclear =
            || Obstacle::asking(Question::FirstDay, format!("\"{text}\" is no clear date; write it as 2026-01-31"));
        let first = dates::unambiguous(text).ok_or_else(unclear)?;
        let length = mapping.bucket.or(length_named(labels)).or(Some(first.length).filter(|own| *own > Bucket::Day));
        let length = length.ok_or_else(|| {
            Obstacle::asking(Question::PeriodLength, "the scenario's periods do not say how long they are")
        })?;
        Self::starting(first.start, length, labels.len()).map(Some).ok_or_else(unclear)
    }

    pub(super) fn starting(first: NaiveDate, length: Bucket, periods: usize) -> Option<Self> {
        let edge = |k: u32| match length {
            Bucket::Day => first.checked_add_days(Days::new(k.into())),
            Bucket::Week => first.checked_add_days(Days::new(7 * u64::from(k))),
            Bucket::Month => first.checked_add_months(Months::new(k)),
            _ => first.checked_add_months(Months::new(3 * k)),
        };
        Some(Self { edges: (0..=periods as u32).map(edge).collect::<Option<_>>()? })
    }

    /// `None` unless they are consecutive periods of the calendar, in only one order of day and month.
    pub fn of_labels(labels: &[String]) -> Option<Self> {
        let is_fiscal = |label: &String| {
            label.to_lowercase().contains("fy") || dates::year_and_number(label).is_some_and(|own| own.says_period)
        };
        if labels.iter().any(is_fiscal) {
            return None;
        }
        let read = |order: DateOrder| {
            let stamp = |label: &String| dates::parse(label, order).or_else(|| dates::parse_number(label));
            Self::of_stamps(&labels.iter().map(stamp).collect::<Option<Vec<_>>>()?)
        };
        let mut horizon = match [DateOrder::DayFirst, DateOrder::MonthFirst].map(read) {
            [Some(one), Some(other)] if one.edges != other.edges => None,
            [one, other] => one.or(other),
        }?;
        if labels[0].to_lowercase().starts_with("w/e") {
            horizon.edges.iter_mut().for_each(|edge| *edge = *edge - Days::new(6));
        }
        Some(horizon)
    }

    fn of_stamps(stamps: &[Stamp]) -> Option<Self> {
        let (first, days) = (stamps.first()?, Vec::from_iter(stamps.iter().map(|stamp| stamp.start)));
        let fits = |days: &[NaiveDate], length| {
            Self::starting(days[0], length, days.len()).filter(|own| own.edges[..days.len()] == *days)
        };
        if first.length > Bucket::Day {
            return fits(&days, first.length);
        }
        let gaps: Vec<i64> = days.windows(2).map(|pair| (pair[1] - pair[0]).num_days()).collect();
        let last_gap = *gaps.last()?;
        // A month's last day stands for that month.
        if days.iter().all(|day| (*day + Days::new(1)).day() == 1) {
            let firsts = |length| {
                Vec::from_iter(days.iter().map(|day| Buckets::of(length).start(Buckets::of(length).number(*day))))
            };
            return [Bucket::Month, Bucket::Quarter].into_iter().find_map(|length| fits(&firsts(length), length));
        }
        let is_regular =
            gaps.iter().all(|gap| *gap > 0 && (*gap == last_gap || (gap % 7 == 0 && *gap <= LONGEST_IN_WEEKS)));
        fits(&days, Bucket::Month).or_else(|| fits(&days, Bucket::Quarter)).or_else(|| {
            let end = days[days.len() - 1].checked_add_days(Days::new(last_gap.try_into().ok()?))?;
            is_regular.then(|| Self { edges: [&days[..], &[end]].concat() })
        })
    }

    pub fn slot(&self, day: NaiveDate) -> Slot {
        Slot::at(self.edges.partition_point(|edge| *edge <= day) as i64 - 1, self.edges.len() - 1)
    }

    pub(super) fn first_day(&self) -> NaiveDate {
        self.edges[0]
    }

    pub(super) fn first_days(&self) -> &[NaiveDate] {
        &self.edges[..self.edges.len() - 1]
    }

    pub(super) fn last_day(&self) -> NaiveDate {
        self.edges[self.edges.len() - 1] - Days::new(1)
    }

    pub(super) fn days_in_a_period(&self) -> f64 {
        (self.edges[self.edges.len() - 1] - self.edges[0]).num_days() as f64 / (self.edges.len() - 1).max(1) as f64
    }
}

pub(crate) fn days_in(length: Bucket) -> f64 {
    match length {
        Bucket::Day => 1.0,
        Bucket::Week => 7.0,
        Bucket::Month => DAYS_IN_A_MONTH,
        _ => 3.0 * DAYS_IN_A_MONTH,
    }
}

/// Months differ from their average by less than this share, and four weeks by more.
const UNEVEN_MONTHS: f64 = 0.05;

/// How long periods with these labels are, if they tell and it is one of the usual lengths.
pub(super) fn length_named(labels: &[String]) -> Option<Bucket> {
    let first = labels.first()?;
    if let Some(length) = dates::period_length(first).filter(|own| *own > Bucket::Day && labels.len() == 1) {
        return Some(length);
    }
    match Horizon::of_labels(labels) {
        Some(horizon) => [Bucket::Day, Bucket::Week, Bucket::Month, Bucket::Quarter]
            .into_iter()
            .find(|length| (horizon.days_in_a_period() / days_in(*length) - 1.0).abs() < UNEVEN_MONTHS),
        None => Yearless::of_labels(labels)?.length,
    }
}

/// The length of the scenario's periods in days, as the user gave it or as their labels show.
pub(crate) fn days_in_a_period(labels: &[String], mapping: &Mapping) -> Option<f64> {
    let unusual = || Some(Horizon::of_labels(labels)?.days_in_a_period());
    mapping.bucket.or(length_named(labels)).map(days_in).or_else(unusual)
}

/// The day on which the scenario begins, as the user gave it or as its labels show.
pub(crate) fn first_day_of(labels: &[String], mapping: &Mapping) -> Option<NaiveDate> {
    let said = mapping.first_day.as_deref().and_then(dates::unambiguous).map(|stamp| stamp.start);
    said.or_else(|| Some(Horizon::of_labels(labels)?.first_day()))
}
