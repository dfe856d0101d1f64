//! From the dates in a file to consecutive periods.

use super::date_column::{has_doubtful_years, read_dates};
use crate::dates::{self, Stamp, bucket_label, bucket_number, bucket_start};
use chrono::{Datelike, Days, NaiveDate, Weekday};
use hedgeplan_core::scenario::Periods;
use hedgeplan_editor::import::{Bucket, Choices, Obstacle, Preview, Purpose, Question};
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
            Some(stamps) if choices.date_order.is_none() && has_doubtful_years(&distinct, &stamps) => {
                let cause = format!(
                    "\"{}\" ({}) has no clear year; write dates with all four digits of it, or confirm that it comes last",
                    texts[0],
                    place(0)
                );
                return Err(Obstacle::asking(Question::DateOrder, cause));
            }
            Some(stamps) => Self::from_dates(&stamps, are_orders, choices, purpose, preview)?,
            None if are_orders && texts[0].len() > 4 && texts[0].bytes().all(|byte| byte.is_ascii_digit()) => {
                let cause =
                    format!("\"{}\" ({}) is not a date that can be read; write it as 2026-01-31", texts[0], place(0));
                return Err(Obstacle::new(cause));
            }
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
            // Weeks 51, 52, 1, 2 run over the new year, and the rest of the year is not in the file.
            let (begins, ends) = (numbers[0], numbers[numbers.len() - 1]);
            let wraps = [12, 13, 52, 53].contains(&last)
                && first == 1
                && begins > ends + 1
                && numbers.iter().all(|number| !(ends + 1..begins).contains(number));
            let all: Vec<usize> =
                if wraps { (begins..=last).chain(1..=ends).collect() } else { (first..=last).collect() };
            let period_of = numbers.iter().map(|number| all.iter().position(|own| own == number)).collect();
            return Self {
                labels: all.iter().map(|number| format!("{stem}{number}")).collect(),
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
            // A few orders can miss a weekend by chance.
            let is_closed_on =
                |weekday| (!are_orders || stamps.len() >= 15) && days().all(|day| day.weekday() != weekday);
            let closed: Vec<Weekday> =
                [Weekday::Sat, Weekday::Sun].into_iter().filter(|weekday| is_closed_on(*weekday)).collect();
            let is_uncovered = |from: NaiveDate, to: NaiveDate| {
                from.iter_days().take_while(|day| *day < to).any(|day| !closed.contains(&day.weekday()))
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
