//! From the dates in a file to consecutive periods.

use crate::dates::{self, Stamp, bucket_label, bucket_number, bucket_start};
use chrono::{Datelike, Days, NaiveDate};
use hedgeplan_core::scenario::Periods;
use hedgeplan_formats::import::{Bucket, Choices, DateOrder, Obstacle, Preview, Purpose, Question};
use std::collections::{HashMap, HashSet};

pub(super) struct Calendar {
    pub labels: Vec<String>,
    /// The kind of bucket and the first one's number, where periods are dated.
    dated: Option<(Bucket, i32)>,
    /// For each date given, its period; `None` if that was left out.
    pub period_of: Vec<Option<usize>>,
}

const MOST_PERIODS: i32 = 40_000;

impl Calendar {
    /// `texts` are the dates as written, and `place` says where each stands.
    pub fn new(
        texts: &[&str],
        place: &dyn Fn(usize) -> String,
        are_orders: bool,
        choices: &Choices,
        purpose: &Purpose,
        preview: &mut Preview,
    ) -> Result<Self, Obstacle> {
        let mut index = HashMap::new();
        let mut firsts = Vec::new();
        let mut distinct_index = |(k, text): (usize, &&str)| {
            let known = *index.entry(String::from(*text)).or_insert(firsts.len());
            firsts.extend((known == firsts.len()).then_some(k));
            known
        };
        let distinct_of: Vec<usize> = texts.iter().enumerate().map(&mut distinct_index).collect();
        let distinct: Vec<&str> = firsts.iter().map(|k| texts[*k]).collect();
        let needs_order = are_orders || choices.bucket.is_some();
        let mut calendar = match read_dates(&distinct, &|k| place(firsts[k]), needs_order, choices, preview)? {
            Some(stamps) if has_doubtful_years(&distinct, &stamps) => {
                let cause = format!(
                    "\"{}\" ({}) has no clear year; write dates with all four digits of it",
                    texts[0],
                    place(0)
                );
                return Err(Obstacle::new(cause));
            }
            Some(stamps) => Self::from_dates(&stamps, are_orders, choices, purpose, preview)?,
            None if choices.bucket.is_some() => {
                return Err(Obstacle::asking(
                    Question::Bucket,
                    format!("periods such as \"{}\" are not dates, so they cannot be rolled up", texts[0]),
                ));
            }
            // Jan to Dec may come round again, and each time is a period of its own.
            None if !are_orders => {
                return Ok(Self {
                    labels: texts.iter().map(|text| (*text).to_owned()).collect(),
                    dated: None,
                    period_of: (0..texts.len()).map(Some).collect(),
                });
            }
            None => Self::from_labels(&distinct, preview),
        };
        calendar.period_of = distinct_of.into_iter().map(|k| calendar.period_of[k]).collect();
        Ok(calendar)
    }

    /// For order lines without dates. Numbered periods that no line mentions had no demand.
    fn from_labels(labels: &[&str], preview: &mut Preview) -> Self {
        let stem = labels[0].trim_end_matches(|c: char| c.is_ascii_digit());
        let numbers: Option<Vec<usize>> = labels.iter().map(|label| label.strip_prefix(stem)?.parse().ok()).collect();
        let ends = numbers.as_ref().and_then(|numbers| Some((*numbers.iter().min()?, *numbers.iter().max()?)));
        if let Some((numbers, (first, last))) = numbers.zip(ends).filter(|(_, (first, last))| last - first < 1000) {
            let period_of = numbers.into_iter().map(|number| Some(number - first)).collect();
            return Self {
                labels: (first..=last).map(|number| format!("{stem}{number}")).collect(),
                dated: None,
                period_of,
            };
        }
        preview.notices.push(format!(
            "Periods such as \"{}\" are not dates, so only those that have an order line are counted.",
            labels[0]
        ));
        Self {
            labels: labels.iter().map(|label| (*label).to_owned()).collect(),
            dated: None,
            period_of: (0..labels.len()).map(Some).collect(),
        }
    }

    fn from_dates(
        stamps: &[Stamp],
        are_orders: bool,
        choices: &Choices,
        purpose: &Purpose,
        preview: &mut Preview,
    ) -> Result<Self, Obstacle> {
        let days = || stamps.iter().map(|stamp| stamp.start);
        let (first_day, last_day) = (days().min().unwrap_or_default(), days().max().unwrap_or_default());
        let grain = dates::grain(stamps);
        let bucket = choices.bucket.unwrap_or(match (last_day - first_day).num_days() {
            _ if grain != Bucket::Day || !purpose.prefers_planning_periods => grain,
            540.. => Bucket::Month,
            56.. => Bucket::Week,
            _ => Bucket::Day,
        });
        preview.found.bucket = Some(bucket);
        // An order dated to the day belongs to that day, whatever pattern the dates make.
        let finest = if are_orders { stamps.iter().map(|stamp| stamp.length).max().unwrap_or(grain) } else { grain };
        if bucket < finest || (finest == Bucket::Week && bucket > finest) {
            return Err(Obstacle::asking(
                Question::Bucket,
                format!(
                    "the file has a figure for each {}, which cannot be divided into {}s",
                    finest.name(),
                    bucket.name()
                ),
            ));
        }
        let (mut first, mut last) = (bucket_number(first_day, bucket), bucket_number(last_day, bucket));
        if last - first > MOST_PERIODS {
            return Err(Obstacle::new(format!(
                "the dates run from {first_day} to {last_day}, which is too long; is one mistyped?"
            )));
        }
        if bucket > grain {
            let skips_weekends = !are_orders && days().all(|day| day.weekday().number_from_monday() < 6);
            let is_uncovered = |from: NaiveDate, to: NaiveDate| {
                from.iter_days()
                    .take_while(|day| *day < to)
                    .any(|day| !skips_weekends || day.weekday().number_from_monday() < 6)
            };
            let (begins, ends) = match grain {
                Bucket::Month => (
                    bucket_start(bucket_number(first_day, grain), grain),
                    bucket_start(bucket_number(last_day, grain) + 1, grain),
                ),
                _ => (first_day, last_day + Days::new(1)),
            };
            let present: HashSet<NaiveDate> = days().collect();
            let is_absent = |day: &NaiveDate| !present.contains(day) && is_uncovered(*day, *day + Days::new(1));
            let absent = first_day.iter_days().take_while(|day| *day < last_day).filter(is_absent).count();
            if absent > 0 && grain == Bucket::Day && !are_orders {
                preview.notices.push(format!(
                    "Days that the file does not list ({absent} in all) add nothing to their {}.",
                    bucket.name()
                ));
            }
            let mut partial = Vec::new();
            if is_uncovered(bucket_start(first, bucket), begins) {
                partial.push(bucket_label(first, bucket));
                first += 1;
            }
            if last >= first && is_uncovered(ends, bucket_start(last + 1, bucket)) {
                partial.push(bucket_label(last, bucket));
                last -= 1;
            }
            if last < first {
                return Err(Obstacle::asking(
                    Question::Bucket,
                    format!("the dates, {first_day} to {last_day}, do not cover one whole {}", bucket.name()),
                ));
            }
            if !partial.is_empty() {
                preview.notices.push(format!(
                    "Left out as only partly covered: {} {}.",
                    bucket.name(),
                    partial.join(" and ")
                ));
            }
        }
        let period = |day| {
            Some(bucket_number(day, bucket))
                .filter(|number| (first..=last).contains(number))
                .map(|number| (number - first) as usize)
        };
        Ok(Self {
            labels: (first..=last).map(|number| bucket_label(number, bucket)).collect(),
            dated: Some((bucket, first)),
            period_of: days().map(period).collect(),
        })
    }

    pub fn cycle(&self) -> Option<usize> {
        match self.dated {
            Some((Bucket::Day, _)) => Some(7),
            Some((Bucket::Week, _)) => Some(52),
            Some((Bucket::Month, _)) => Some(12),
            Some(_) => Some(4),
            None => self.labels.iter().all(|label| dates::month_named(label).is_some()).then_some(12),
        }
    }

    /// Labels for the periods after the last.
    pub fn following(&self, count: usize) -> Vec<String> {
        let mut labels = self.labels.clone();
        for _ in 0..count {
            labels.push(match self.dated {
                Some((bucket, first)) => bucket_label(first + labels.len() as i32, bucket),
                None if dates::is_period(&self.labels[0]) || self.labels[0].parse::<u32>().is_ok() => {
                    Periods::label_after(&labels)
                }
                None => (labels.len() + 1 - self.labels.len()).to_string(),
            });
        }
        labels.split_off(self.labels.len())
    }
}

/// `None` if the texts are labels rather than dates.
fn read_dates(
    texts: &[&str],
    place: &dyn Fn(usize) -> String,
    needs_order: bool,
    choices: &Choices,
    preview: &mut Preview,
) -> Result<Option<Vec<Stamp>>, Obstacle> {
    if let Some(stamps) = texts.iter().map(|text| dates::parse_number(text)).collect() {
        return Ok(Some(stamps));
    }
    if 2 * texts.iter().filter(|text| dates::is_date(text)).count() < texts.len() || are_days_without_a_year(texts) {
        return Ok(None);
    }
    let reading = |order| {
        texts
            .iter()
            .enumerate()
            .map(|(k, text)| dates::parse(text, order).ok_or(k))
            .collect::<Result<Vec<Stamp>, usize>>()
    };
    let quoted = |k: usize| format!("\"{}\" ({})", texts[k], place(k));
    let (day_first, month_first) = (reading(DateOrder::DayFirst), reading(DateOrder::MonthFirst));
    if let Some(k) = texts.iter().position(|text| !dates::is_date(text)) {
        return Err(Obstacle::new(format!("{} is not a date", quoted(k))));
    }
    let order = match (choices.date_order, &day_first, &month_first) {
        (_, Ok(one), Ok(other)) if one == other => return Ok(day_first.ok()),
        (Some(order), ..) => order,
        (_, Ok(_), Err(_)) => DateOrder::DayFirst,
        (_, Err(_), Ok(_)) => DateOrder::MonthFirst,
        (_, Err(one), Err(other)) => {
            return Err(Obstacle::new(format!(
                "the dates mix two orders: {} has the month first, {} the day",
                quoted(*one),
                quoted(*other)
            )));
        }
        // Nobody writes the month first with dots.
        _ if texts.iter().all(|text| text.matches('.').count() == 2) => DateOrder::DayFirst,
        (_, Ok(one), Ok(other)) => {
            let example = quoted((0..texts.len()).find(|k| one[*k] != other[*k]).unwrap_or(0));
            match (is_unbroken(one), is_unbroken(other)) {
                (true, false) if texts.len() > 4 => DateOrder::DayFirst,
                (false, true) if texts.len() > 4 => DateOrder::MonthFirst,
                // Either way the periods are the same in the same order, and only their names differ.
                (true, true) if !needs_order => {
                    preview
                        .notices
                        .push(format!("Dates such as {example} could be days or months; they were taken as months."));
                    if dates::grain(one) > dates::grain(other) { DateOrder::DayFirst } else { DateOrder::MonthFirst }
                }
                _ => {
                    return Err(Obstacle::asking(
                        Question::DateOrder,
                        format!("dates such as {example} could have the day or the month first"),
                    ));
                }
            }
        }
    };
    preview.found.date_order = Some(order);
    let stamps = if order == DateOrder::DayFirst { day_first } else { month_first };
    stamps
        .map(Some)
        .map_err(|k| Obstacle::asking(Question::DateOrder, format!("{} is not a date in the order chosen", quoted(k))))
}

/// Two-digit "years" that change from nearly one date to the next are days: 24-01-15, or Jan 15.
fn has_doubtful_years(texts: &[&str], stamps: &[Stamp]) -> bool {
    let has_full_year = |text: &&str| text.split(|c: char| !c.is_ascii_digit()).any(|digits| digits.len() >= 4);
    let years: HashSet<i32> = stamps.iter().map(|stamp| stamp.start.year()).collect();
    let span = years.iter().max().zip(years.iter().min()).map_or(0, |(last, first)| last - first) as usize;
    let fills_the_years = is_unbroken(stamps) || stamps.len() > 12 * span;
    !texts.iter().any(has_full_year) && years.len() > 2 && !fills_the_years
}

/// Jan-01, Jan-02, Jan-03 are days, where Jan-98, Feb-98 are months.
fn are_days_without_a_year(texts: &[&str]) -> bool {
    let month = |text: &str| {
        dates::parse(text, DateOrder::DayFirst)
            .filter(|stamp| stamp.length == Bucket::Month)
            .map(|stamp| stamp.start.month())
    };
    2 * texts.windows(2).filter(|pair| month(pair[0]).is_some() && month(pair[0]) == month(pair[1])).count()
        > texts.len()
}

/// Whether the dates fill every period from the first to the last.
fn is_unbroken(stamps: &[Stamp]) -> bool {
    let grain = dates::grain(stamps);
    let mut numbers: Vec<i32> = stamps.iter().map(|stamp| bucket_number(stamp.start, grain)).collect();
    numbers.sort_unstable();
    numbers.windows(2).all(|pair| pair[1] - pair[0] <= 1)
}

/// Refuses a table of products by periods that would not fit in memory.
pub(super) fn check_size(products: usize, calendar: &Calendar) -> Result<(), Obstacle> {
    const MOST_VALUES: usize = 8_000_000;
    let periods = calendar.labels.len();
    if products.saturating_mul(periods) > MOST_VALUES {
        let span = format!("{} to {}", calendar.labels[0], calendar.labels[periods - 1]);
        return Err(Obstacle::asking(
            Question::Bucket,
            format!(
                "{products} products by {periods} periods ({span}) are more than the limit of {MOST_VALUES} values"
            ),
        ));
    }
    Ok(())
}
