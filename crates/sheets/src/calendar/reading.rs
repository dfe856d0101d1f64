//! Reading a file's dates together, since one alone may not show its order of day and month, or what it counts.

use super::buckets::{Buckets, grain};
use super::periods::PERIODS_IN_A_YEAR;
use super::weeks;
use super::written::Distinct;
use crate::dates::{self, Numbered, Stamp};
use crate::faults::Fault;
use crate::vocabulary::columns::WEEK;
use chrono::Datelike;
use hedgeplan_import::{Bucket, DateOrder, Mapping, Obstacle, Preview, Question};
use std::collections::HashSet;

/// One date that reads only in the other order is a slip, if this many read only in this one.
const CLEAR_MAJORITY: usize = 5;

/// For each date, `None` if it is left out.
pub(super) enum Timeline {
    Stamps(Vec<Option<Stamp>>),
    /// Periods since the year 0, at thirteen to a year.
    Thirteen(Vec<Option<i32>>),
    /// They are not dates.
    Labels,
}

fn are_most<T>(read: &[Option<T>]) -> bool {
    2 * read.iter().flatten().count() >= read.len()
}

pub(super) fn read_dates(dates: &Distinct, mapping: &Mapping, preview: &mut Preview) -> Result<Timeline, Obstacle> {
    let texts = &dates.texts;
    let numbered: Vec<Option<Numbered>> = texts.iter().map(|text| dates::year_and_number(text)).collect();
    if are_most(&numbered) && are_weeks(&numbered, dates) {
        report_unreadable(&numbered, dates, preview)?;
        if numbered.iter().flatten().all(|own| !own.says_week) {
            preview.notices.push(format!("Periods such as \"{}\" were read as a year and a week.", texts[0]));
        }
        return Ok(Timeline::Stamps(weeks::stamps(&numbered, dates, mapping, preview)));
    }
    if are_most(&numbered) && are_thirteen(&numbered) {
        let count = |own: &Option<Numbered>| {
            own.filter(|own| (1..=PERIODS_IN_A_YEAR).contains(&own.number))
                .map(|own| own.year * PERIODS_IN_A_YEAR + own.number - 1)
        };
        let counts: Vec<Option<i32>> = numbered.iter().map(count).collect();
        report_unreadable(&counts, dates, preview)?;
        preview.notices.push(format!("Periods such as \"{}\" were read as thirteen periods a year.", texts[0]));
        return Ok(Timeline::Thirteen(counts));
    }
    let month = |own: &Option<Numbered>| {
        dates::parse(&format!("{}-{}", own.as_ref()?.year, own.as_ref()?.number), DateOrder::DayFirst)
    };
    let in_digits: Vec<Option<Stamp>> = texts.iter().map(|text| dates::parse_number(text)).collect();
    let stamps = if are_most(&in_digits) {
        // Among Excel's day counts, some dates may have been typed as text.
        texts.iter().zip(in_digits).map(|(text, stamp)| stamp.or_else(|| dates::unambiguous(text))).collect()
    } else if numbered.iter().all(Option::is_some) && !are_days_without_a_year(texts) {
        numbered.iter().map(month).collect()
    } else if 2 * texts.iter().filter(|text| dates::is_date(text)).count() < texts.len()
        || are_days_without_a_year(texts)
    {
        return Ok(Timeline::Labels);
    } else {
        in_one_order(dates, mapping, preview)?
    };
    report_unreadable(&stamps, dates, preview)?;
    if mapping.date_order.is_none() && has_doubtful_years(texts, &stamps) {
        let cause = format!(
            "{} has no clear year; write dates with all four digits of it, or confirm that it comes last",
            dates.quoted(0)
        );
        return Err(Obstacle::asking(Question::DateOrder, cause));
    }
    Ok(Timeline::Stamps(stamps))
}

pub(super) fn report_unreadable<T>(
    read: &[Option<T>],
    dates: &Distinct,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let bad = || (0..read.len()).filter(|k| read[*k].is_none());
    let Some(first) = bad().next() else { return Ok(()) };
    let cause = format!("{}: \"{}\" is not a date", dates.place(first), dates.texts[first]);
    Fault::Unreadable.tolerate(bad().map(|k| dates.lines[k]).sum(), dates.of_line.len(), &cause, preview)
}

fn are_weeks(numbered: &[Option<Numbered>], dates: &Distinct) -> bool {
    let beyond = |last: i32| numbered.iter().flatten().filter(|own| own.number > last).count();
    let says_period = numbered.iter().flatten().any(|own| own.says_period);
    let says_week = dates.written.heading.is_of(WEEK) || numbered.iter().flatten().any(|own| own.says_week);
    says_week || (!says_period && beyond(13) > 0 && beyond(12) > 1)
}

/// A thirteenth period that only some years have is a slip, or the accountants' own.
fn are_thirteen(numbered: &[Option<Numbered>]) -> bool {
    let present: HashSet<(i32, i32)> = numbered.iter().flatten().map(|own| (own.year, own.number)).collect();
    let skips_it = |year: i32| present.contains(&(year + 1, 1)) && !present.contains(&(year, PERIODS_IN_A_YEAR));
    present.iter().any(|own| own.1 == PERIODS_IN_A_YEAR) && !present.iter().any(|own| own.1 == 12 && skips_it(own.0))
}

/// Settles whether the day or the month comes first.
fn in_one_order(dates: &Distinct, mapping: &Mapping, preview: &mut Preview) -> Result<Vec<Option<Stamp>>, Obstacle> {
    use DateOrder::*;
    let texts = &dates.texts;
    let [day_first, month_first]: [Vec<Option<Stamp>>; 2] =
        [DayFirst, MonthFirst].map(|order| texts.iter().map(|text| dates::parse(text, order)).collect());
    let Some(example) = (0..texts.len()).find(|k| day_first[*k] != month_first[*k]) else { return Ok(day_first) };
    let only_in = |one: &[Option<Stamp>], other: &[Option<Stamp>]| -> Vec<usize> {
        (0..texts.len()).filter(|k| one[*k].is_some() && other[*k].is_none()).collect()
    };
    let (need_day_first, need_month_first) = (only_in(&day_first, &month_first), only_in(&month_first, &day_first));
    let needs_order = dates.written.are_orders || mapping.bucket.is_some();
    let order = match (mapping.date_order, need_day_first.len(), need_month_first.len()) {
        (Some(order), ..) => order,
        // Nobody writes the month first with dots.
        (_, 0, 0) if texts[example].matches('.').count() == 2 => DayFirst,
        (_, 0, 0) => match (is_unbroken(&day_first), is_unbroken(&month_first)) {
            (true, false) if texts.len() > 4 => DayFirst,
            (false, true) if texts.len() > 4 => MonthFirst,
            // Either way the periods are the same in the same order, and only their names differ.
            (true, true) if !needs_order => {
                let example = dates.quoted(example);
                preview
                    .notices
                    .push(format!("Dates such as {example} could be days or months; they were taken as months."));
                if grain(day_first.iter().flatten()) > grain(month_first.iter().flatten()) {
                    DayFirst
                } else {
                    MonthFirst
                }
            }
            _ => {
                let cause = format!("dates such as {} could have the day or the month first", dates.quoted(example));
                return Err(Obstacle::asking(Question::DateOrder, cause));
            }
        },
        (_, _, 0) | (_, CLEAR_MAJORITY.., 1) => DayFirst,
        (_, 0, _) | (_, 1, CLEAR_MAJORITY..) => MonthFirst,
        _ => {
            let (one, other) = (dates.quoted(need_month_first[0]), dates.quoted(need_day_first[0]));
            return Err(Obstacle::new(format!("the dates mix two orders: {one} has the month first, {other} the day")));
        }
    };
    preview.mapping.date_order = Some(order);
    let (stamps, agree, disagree) = match order {
        DayFirst => (day_first, need_day_first, need_month_first),
        MonthFirst => (month_first, need_month_first, need_day_first),
    };
    match disagree.first().filter(|_| disagree.len() > 1 || agree.len() < CLEAR_MAJORITY) {
        Some(k) => Err(Obstacle::asking(
            Question::DateOrder,
            format!("{} is not a date in the order chosen", dates.quoted(*k)),
        )),
        None => Ok(stamps),
    }
}

/// Two-digit "years" that change from nearly one date to the next are days: 24-01-15, or Jan 15.
fn has_doubtful_years(texts: &[&str], stamps: &[Option<Stamp>]) -> bool {
    let has_full_year = |text: &&str| {
        text.to_lowercase().contains("fy")
            || text.split(|c: char| !c.is_numeric()).any(|digits| digits.chars().count() >= 4)
    };
    let years: HashSet<i32> = stamps.iter().flatten().map(|stamp| stamp.start.year()).collect();
    let span = years.iter().max().zip(years.iter().min()).map_or(0, |(last, first)| last - first) as usize;
    years.len() > 2 && !texts.iter().any(has_full_year) && !is_unbroken(stamps) && stamps.len() <= 12 * span
}

/// Jan-01, Jan-02, Jan-03 are days, where Jan-98, Feb-98 are months.
fn are_days_without_a_year(texts: &[&str]) -> bool {
    let month = |text: &str| {
        let stamp = dates::parse(text, DateOrder::DayFirst).filter(|stamp| stamp.length == Bucket::Month)?;
        (!text.contains(&stamp.start.year().to_string())).then_some(stamp.start.month())
    };
    2 * texts.windows(2).filter(|pair| month(pair[0]).is_some() && month(pair[0]) == month(pair[1])).count()
        > texts.len()
}

/// Whether the dates fill every period from the first to the last.
fn is_unbroken(stamps: &[Option<Stamp>]) -> bool {
    let buckets = Buckets::of(grain(stamps.iter().flatten()));
    let mut numbers: Vec<i32> = stamps.iter().flatten().map(|stamp| buckets.number(stamp.start)).collect();
    numbers.sort_unstable();
    numbers.windows(2).all(|pair| pair[1] - pair[0] <= 1)
}
