//! Fiscal calendars: years that start in any month, and months of four or five weeks.

use super::buckets::{Buckets, first_days};
use super::written::Distinct;
use crate::dates::{Stamp, year_and_number};
use crate::vocabulary::columns::FISCAL;
use chrono::{Datelike, Month, NaiveDate};
use hedgeplan_import::{Bucket, Mapping, Obstacle, Preview, Question};

/// Fewer dates than this fall into a rhythm by chance.
const FEWEST_IN_A_RHYTHM: usize = 4;
const DAYS_IN_A_MONTH: f64 = 364.0 / 12.0;

fn month_name(month: u32) -> &'static str {
    Month::try_from(month as u8).map_or("", |month| month.name())
}

/// Moves months that stand beside a fiscal year into their calendar years.
pub(super) fn to_calendar_years(
    stamps: &mut [Option<Stamp>],
    dates: &Distinct,
    mapping: &Mapping,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let months = Buckets::of(Bucket::Month);
    let says_fiscal = dates.written.years.as_ref().is_some_and(|years| years.has_any(FISCAL))
        || dates.texts[0].to_lowercase().contains("fy");
    let are_counted = year_and_number(dates.texts[0]).is_some_and(|own| own.says_period);
    let has_own_year = dates.written.years.is_some() || says_fiscal || are_counted || mapping.year_starts.is_some();
    if !has_own_year || stamps.iter().flatten().any(|stamp| stamp.length != Bucket::Month) {
        return Ok(());
    }
    let written: Vec<NaiveDate> = stamps.iter().flatten().map(|stamp| stamp.start).collect();
    let first_month = match mapping.year_starts.or_else(|| first_month_by_order(&written)) {
        Some(month) => month,
        None if says_fiscal && !are_counted && written.len() > 1 => {
            return Err(Obstacle::asking(
                Question::YearStart,
                "the years are fiscal, but it is not clear in which month they start",
            ));
        }
        None => 1,
    };
    if says_fiscal || are_counted || first_month != 1 {
        preview.mapping.year_starts = Some(first_month);
        preview.notices.push(match first_month {
            1 => "The fiscal year was taken to start in January.".into(),
            _ => format!(
                "The year was taken to start in {}, and to be named after the year in which it ends.",
                month_name(first_month)
            ),
        });
    }
    for stamp in stamps.iter_mut().flatten().filter(|_| first_month > 1) {
        let shift = match are_counted {
            true => first_month as i32 - 13,
            false if stamp.start.month() >= first_month => -12,
            false => 0,
        };
        stamp.start = months.start(months.number(stamp.start) + shift);
    }
    Ok(())
}

/// The month in which the year changes, if the months come one after another and all agree on that.
fn first_month_by_order(months: &[NaiveDate]) -> Option<u32> {
    let follow_on = |first_month: u32, step: i32| {
        let count = |date: NaiveDate| 12 * date.year() + (date.month() as i32 - first_month as i32).rem_euclid(12);
        months.windows(2).all(|pair| count(pair[1]) - count(pair[0]) == step)
    };
    // Where several would do, January is the likeliest, and then the month that the file starts with.
    let candidates = [1, months.first()?.month()].into_iter().chain(2..=12);
    candidates.into_iter().find(|month| follow_on(*month, 1) || follow_on(*month, -1))
}

/// How days that all fall on one weekday are spaced.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rhythm {
    /// Two or four weeks apart.
    Every(u64),
    /// Four or five weeks apart, and twelve to a year.
    FourFourFive,
}

pub(super) fn rhythm(stamps: &[Option<Stamp>]) -> Option<Rhythm> {
    let days = first_days(stamps.iter().flatten());
    let gaps: Vec<i64> = days.windows(2).map(|pair| (pair[1] - pair[0]).num_days()).collect();
    if days.len() < FEWEST_IN_A_RHYTHM || stamps.iter().flatten().any(|stamp| stamp.length != Bucket::Day) {
        return None;
    }
    // A longer gap is a period without lines.
    let are_mostly = |lengths: &[i64]| 4 * gaps.iter().filter(|gap| lengths.contains(gap)).count() >= 3 * gaps.len();
    let every = |days: i64| {
        (are_mostly(&[days]) && gaps.iter().all(|gap| gap % days == 0)).then_some(Rhythm::Every(days as u64))
    };
    let are_whole_weeks = gaps.iter().all(|gap| gap % 7 == 0 && *gap >= 28);
    // Thirteen periods have a fifth week only every five or six years.
    let has_long_months = 6 * gaps.iter().filter(|gap| **gap == 35).count() > gaps.len();
    every(14)
        .or_else(|| every(28))
        .or((are_whole_weeks && are_mostly(&[28, 35]) && has_long_months).then_some(Rhythm::FourFourFive))
}

/// Names each month of a 4-4-5 calendar after the calendar month that has most of its days.
pub(super) fn to_months(stamps: &mut [Option<Stamp>], dates: &Distinct, preview: &mut Preview) {
    let (days, months) = (first_days(stamps.iter().flatten()), Buckets::of(Bucket::Month));
    let are_late_in_the_month = 2 * days.iter().filter(|day| day.day() > 15).count() > days.len();
    let are_ends = dates.written.heading.marks_period_ends().unwrap_or(are_late_in_the_month);
    let first = months.number(days[0] + chrono::TimeDelta::days(if are_ends { -14 } else { 14 }));
    for stamp in stamps.iter_mut().flatten() {
        let months_on = ((stamp.start - days[0]).num_days() as f64 / DAYS_IN_A_MONTH).round() as i32;
        *stamp = Stamp { start: months.start(first + months_on), length: Bucket::Month };
    }
    preview.notices.push(format!(
        "The dates are four or five weeks apart, as in a 4-4-5 calendar. Each was read as the {} day of a fiscal month.",
        if are_ends { "last" } else { "first" }
    ));
}
