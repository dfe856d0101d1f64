//! Rolling dates up into buckets. Only buckets that the file covers whole are kept.

use super::buckets::{Buckets, first_days};
use super::periods::{Calendar, Naming, Shares};
use super::written::Distinct;
use crate::dates::Stamp;
use chrono::{Datelike, Days, NaiveDate, Weekday};
use hedgeplan_import::{Bucket, Obstacle, Preview, Question};
use std::ops::{Range, RangeInclusive};

const MOST_PERIODS: i32 = 40_000;
/// Fewer order dates than this can miss a weekend by chance.
const FEWEST_TO_SHOW_CLOSED_DAYS: usize = 15;

/// What each date stands for.
#[derive(Clone, Copy)]
pub(super) enum Extent {
    Bucket(Bucket),
    /// This many days, over which its quantity is spread evenly.
    Days(u64),
}

fn days_in(span: Range<NaiveDate>) -> impl Iterator<Item = NaiveDate> {
    span.start.iter_days().take_while(move |day| *day < span.end)
}

/// The days that a date stands for.
fn span_of(stamp: Stamp, extent: Extent, dates: &Distinct, text: &str) -> Range<NaiveDate> {
    let whole = |length| {
        let (buckets, number) = (Buckets::of(length), Buckets::of(length).number(stamp.start));
        buckets.start(number)..buckets.start(number + 1)
    };
    let marks_ends =
        || dates.written.heading.marks_period_ends().or(crate::words::Heading::new(text).marks_period_ends());
    match extent {
        Extent::Bucket(length) => whole(length),
        Extent::Days(days) => match marks_ends().filter(|_| stamp.length == Bucket::Day) {
            Some(true) => stamp.start - Days::new(days - 1)..stamp.start + Days::new(1),
            None if days == 7 => whole(Bucket::Week),
            _ => stamp.start..stamp.start + Days::new(days),
        },
    }
}

pub(super) fn roll_up(
    stamps: &[Option<Stamp>],
    extent: Extent,
    buckets: Buckets,
    dates: &Distinct,
    preview: &mut Preview,
) -> Result<Calendar, Obstacle> {
    let days = first_days(stamps.iter().flatten());
    let (first_day, last_day) = (days[0], days[days.len() - 1]);
    let mut kept = buckets.number(first_day)..=buckets.number(last_day);
    if kept.end() - kept.start() > MOST_PERIODS {
        return Err(Obstacle::new(format!(
            "the dates run from {first_day} to {last_day}, which is too long; is one mistyped?"
        )));
    }
    let spans: Vec<Option<Range<NaiveDate>>> =
        stamps.iter().zip(&dates.texts).map(|(stamp, text)| Some(span_of((*stamp)?, extent, dates, text))).collect();
    if !matches!(extent, Extent::Bucket(length) if length >= buckets.length) {
        kept = whole_buckets(&spans, extent, buckets, dates, preview);
    }
    if kept.is_empty() {
        let cause = format!("the dates, {first_day} to {last_day}, do not cover one whole {}", buckets.length.name());
        return Err(Obstacle::asking(Question::Bucket, cause));
    }
    let shares = |(stamp, span): (&Option<Stamp>, Option<Range<NaiveDate>>)| -> Shares {
        let numbers: Vec<i32> = match extent {
            Extent::Days(_) => span.into_iter().flat_map(days_in).map(|day| buckets.number(day)).collect(),
            Extent::Bucket(_) => stamp.iter().map(|stamp| buckets.number(stamp.start)).collect(),
        };
        let runs = numbers.chunk_by(|a, b| a == b).filter(|run| kept.contains(&run[0]));
        runs.map(|run| ((run[0] - kept.start()) as usize, run.len() as f64 / numbers.len() as f64)).collect()
    };
    let shares = stamps.iter().zip(spans).map(shares).collect();
    Ok(Calendar::named(Naming::Buckets(buckets, *kept.start()), kept.clone().count(), shares))
}

fn whole_buckets(
    spans: &[Option<Range<NaiveDate>>],
    extent: Extent,
    buckets: Buckets,
    dates: &Distinct,
    preview: &mut Preview,
) -> RangeInclusive<i32> {
    let mut spans: Vec<Range<NaiveDate>> = spans.iter().flatten().cloned().collect();
    spans.sort_unstable_by_key(|span| span.start);
    let (begins, ends, are_orders) = (spans[0].start, spans[spans.len() - 1].end, dates.written.are_orders);
    let are_days = matches!(extent, Extent::Bucket(Bucket::Day));
    let is_closed_on = |weekday: &Weekday| {
        are_days
            && (!are_orders || dates.written.are_an_update || spans.len() >= FEWEST_TO_SHOW_CLOSED_DAYS)
            && spans.iter().all(|span| span.start.weekday() != *weekday)
    };
    let closed: Vec<Weekday> = [Weekday::Sat, Weekday::Sun].into_iter().filter(is_closed_on).collect();
    let open_days = |span| days_in(span).filter(|day| !closed.contains(&day.weekday())).count();
    let name = buckets.length.name();
    if let Extent::Days(days) = extent {
        preview
            .notices
            .push(format!("Each figure was spread evenly over its {days} days, and those were summed by {name}."));
    }
    let absent: usize = spans.windows(2).map(|pair| open_days(pair[0].end..pair[1].start)).sum();
    if absent > 0 && !are_orders {
        preview
            .notices
            .push(format!("Days that the file does not list ({absent} in all) add nothing to their {name}."));
    }
    let (mut first, mut last) = (buckets.number(begins), buckets.number(ends - Days::new(1)));
    let mut partial = Vec::new();
    if open_days(buckets.start(first)..begins) > 0 {
        partial.push(buckets.label(first));
        first += 1;
    }
    if last >= first && open_days(ends..buckets.start(last + 1)) > 0 {
        partial.push(buckets.label(last));
        last -= 1;
    }
    if !partial.is_empty() {
        preview.notices.push(format!("Left out as only partly covered: {name} {}.", partial.join(" and ")));
    }
    first..=last
}
