//! Days, weeks, months and quarters, numbered so that consecutive ones have consecutive numbers.

use crate::dates::Stamp;
use chrono::{Datelike, Days, Months, NaiveDate};
use hedgeplan_import::Bucket;

/// Weeks start on Monday.
#[derive(Clone, Copy)]
pub(crate) struct Buckets {
    pub length: Bucket,
    /// By how many months a quarter starts later than the calendar's.
    quarter_offset: i32,
}

impl Buckets {
    pub fn of(length: Bucket) -> Self {
        Self { length, quarter_offset: 0 }
    }

    pub fn with_year_starting_in(self, month: Option<u32>) -> Self {
        Self { quarter_offset: (month.unwrap_or(1) as i32 - 1).rem_euclid(3), ..self }
    }

    /// Of the bucket that holds a day.
    pub fn number(self, date: NaiveDate) -> i32 {
        let month = date.year() * 12 + date.month0() as i32;
        match self.length {
            Bucket::Day => date.num_days_from_ce(),
            Bucket::Week => (date.num_days_from_ce() - 1) / 7,
            Bucket::Month => month,
            _ => (month - self.quarter_offset) / 3,
        }
    }

    pub fn start(self, number: i32) -> NaiveDate {
        let month = |count: i32| NaiveDate::from_ymd_opt(0, 1, 1)?.checked_add_months(Months::new(count as u32));
        let start = match self.length {
            Bucket::Day => NaiveDate::from_num_days_from_ce_opt(number),
            Bucket::Week => NaiveDate::from_num_days_from_ce_opt(7 * number + 1),
            Bucket::Month => month(number),
            _ => month(3 * number + self.quarter_offset),
        };
        start.unwrap_or_default()
    }

    pub fn label(self, number: i32) -> String {
        let start = self.start(number);
        match self.length {
            Bucket::Day => start.to_string(),
            Bucket::Week => format!("{}-W{:02}", start.iso_week().year(), start.iso_week().week()),
            Bucket::Month => format!("{}-{:02}", start.year(), start.month()),
            _ => format!("{}-Q{}", start.year(), start.month0() / 3 + 1),
        }
    }
}

/// Each once, in order.
pub(super) fn first_days<'a>(stamps: impl IntoIterator<Item = &'a Stamp>) -> Vec<NaiveDate> {
    let mut days: Vec<NaiveDate> = stamps.into_iter().map(|stamp| stamp.start).collect();
    days.sort_unstable();
    days.dedup();
    days
}

/// The period that dates stand for. Days that all start or end a month, or all fall on one weekday, stand for more.
pub(crate) fn grain<'a>(stamps: impl IntoIterator<Item = &'a Stamp> + Clone) -> Bucket {
    let days = first_days(stamps.clone());
    let all = |test: &dyn Fn(&NaiveDate) -> bool| days.len() > 1 && days.iter().all(test);
    let is_monthly = all(&|day| day.day() == days[0].day()) || all(&|day| (*day + Days::new(1)).day() == 1);
    let has_neighbours = |length| {
        let number = |day| Buckets::of(length).number(day);
        2 * days.windows(2).filter(|pair| number(pair[1]) - number(pair[0]) == 1).count() >= days.len() - 1
    };
    let is_quarterly = days.len() > 3 && all(&|day| day.month() % 3 == days[0].month() % 3);
    match stamps.into_iter().map(|stamp| stamp.length).min().unwrap_or(Bucket::Day) {
        Bucket::Day if is_monthly && is_quarterly => Bucket::Quarter,
        Bucket::Day if is_monthly && (has_neighbours(Bucket::Month) || days[0].day() == 1) => Bucket::Month,
        Bucket::Day if all(&|day| day.weekday() == days[0].weekday()) && has_neighbours(Bucket::Week) => Bucket::Week,
        length => length,
    }
}
