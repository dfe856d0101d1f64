//! Names for periods from the day on which the first begins.
//!
//! They are those that an imported history gives, so that `Periods::label_after` continues them and open orders find
//! their period.

use crate::time_units::Bucket;
use chrono::{Datelike, Days, Months, NaiveDate, Weekday};

/// Any other is a year that is still being typed.
const YEARS: std::ops::RangeInclusive<i32> = 1990..=2099;
const DAYS_IN_EVERY_MONTH: u32 = 28;

/// `first_day` is written as 2027-01-31. Periods of the calendar are named as such, and others by their first day.
pub fn period_names(first_day: &str, length: Bucket, count: usize) -> Result<Vec<String>, String> {
    let first = NaiveDate::parse_from_str(first_day.trim(), "%Y-%m-%d").ok().filter(|day| YEARS.contains(&day.year()));
    let first = first.ok_or_else(|| format!("enter a date from {} to {}", YEARS.start(), YEARS.end()))?;
    if length >= Bucket::Month && first.day() > DAYS_IN_EVERY_MONTH {
        return Err(format!("not every month has a day {}; begin on day 1 to {DAYS_IN_EVERY_MONTH}", first.day()));
    }
    let start = |period: u32| match length {
        Bucket::Day => first + Days::new(period.into()),
        Bucket::Week => first + Days::new(7 * u64::from(period)),
        Bucket::Month => first + Months::new(period),
        Bucket::Quarter => first + Months::new(3 * period),
    };
    let name = |day: NaiveDate| match length {
        Bucket::Week if day.weekday() == Weekday::Mon => {
            format!("{}-W{:02}", day.iso_week().year(), day.iso_week().week())
        }
        Bucket::Month if day.day() == 1 => format!("{}-{:02}", day.year(), day.month()),
        Bucket::Quarter if day.day() == 1 && day.month0().is_multiple_of(3) => {
            format!("{}-Q{}", day.year(), day.month0() / 3 + 1)
        }
        _ => day.to_string(),
    };
    Ok((0..).take(count).map(start).map(name).collect())
}
