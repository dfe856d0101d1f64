//! Periods that have a number or a month's name, but no year: 3, Week 18, May.

use crate::dates::{monday_of_week, month_named};
use crate::words::plain;
use chrono::NaiveDate;
use hedgeplan_import::Bucket;

/// A larger number is a year or a date.
const LARGEST_COUNT: u32 = 999;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Yearless {
    /// `None` for a bare number, or a "period".
    pub length: Option<Bucket>,
    pub number: u32,
    /// Whether it is plainly numbered within a year. "Week 1" and "Month 3" may only count the plan's own periods.
    pub is_in_calendar: bool,
}

impl Yearless {
    pub fn parse(text: &str) -> Option<Self> {
        let text = plain(text);
        if let Some(number) = month_named(&text) {
            return Some(Self { length: Some(Bucket::Month), number, is_in_calendar: true });
        }
        let (stem, digits) = text.split_at(text.trim_end_matches(|c: char| c.is_ascii_digit()).len());
        let length = match stem.trim_end() {
            "" | "p" | "t" | "period" | "periode" => None,
            "d" | "day" => Some(Bucket::Day),
            "w" | "wk" | "week" | "kw" | "cw" => Some(Bucket::Week),
            "m" | "month" => Some(Bucket::Month),
            "q" | "quarter" => Some(Bucket::Quarter),
            _ => return None,
        };
        let number = digits.parse().ok().filter(|number| *number <= LARGEST_COUNT)?;
        Some(Self { length, number, is_in_calendar: length == Some(Bucket::Week) && (2..=53).contains(&number) })
    }

    /// The first, if each of the others follows the one before it.
    pub fn of_labels(labels: &[String]) -> Option<Self> {
        let all: Vec<Self> = labels.iter().map(|label| Self::parse(label)).collect::<Option<_>>()?;
        let follows = |pair: &[Self]| {
            let ends_year = pair[0].in_a_year().is_some_and(|last| pair[0].number >= last);
            pair[0].length == pair[1].length
                && (pair[1].number == pair[0].number + 1 || (ends_year && pair[1].number == 1))
        };
        all.first().copied().filter(|_| all.windows(2).all(follows))
    }

    pub fn is_month_name(self) -> bool {
        self.is_in_calendar && self.length == Some(Bucket::Month)
    }

    pub fn in_a_year(self) -> Option<u32> {
        match self.length? {
            Bucket::Week => Some(52),
            Bucket::Month => Some(12),
            Bucket::Quarter => Some(4),
            _ => None,
        }
    }

    /// Its first day in a year.
    pub fn first_day_in(self, year: i32) -> Option<NaiveDate> {
        match self.length.filter(|_| self.is_in_calendar)? {
            Bucket::Month => NaiveDate::from_ymd_opt(year, self.number, 1),
            Bucket::Week => monday_of_week(year, self.number as i32),
            _ => None,
        }
    }
}
