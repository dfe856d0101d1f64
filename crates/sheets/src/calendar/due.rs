//! From the dates on which lines are due to the open scenario's periods.

use super::horizon::{Horizon, Slot, days_in, length_named};
use super::reading::{Timeline, read_dates, report_unreadable};
use super::written::{Distinct, Written};
use super::yearless::Yearless;
use crate::dates::Stamp;
use crate::vocabulary::columns::{MONTH, QUARTER, WEEK};
use chrono::Datelike;
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Bucket, Mapping, Obstacle, Preview, Question, Role};
use std::collections::BTreeSet;

/// A date this many days before the first period is a placeholder, such as 1900-01-01, and not an overdue order.
const LONG_AGO: i64 = 10 * 365;
/// A date stands for more than a period if it covers this many of them. Months are a little uneven.
const COARSER: f64 = 1.5;

/// For each line, where it falls. `None` for those that were left out, of which the preview tells.
pub(crate) fn place_in_periods(
    written: &Written,
    labels: &[String],
    mapping: &Mapping,
    preview: &mut Preview,
) -> Result<Vec<Option<Slot>>, Obstacle> {
    let dates = Distinct::of(written);
    let keys: Vec<String> = labels.iter().map(|label| folded(label)).collect();
    let by_label: Vec<Option<Slot>> =
        dates.texts.iter().map(|text| keys.iter().position(|key| *key == folded(text)).map(Slot::In)).collect();
    let counted: Vec<Option<Yearless>> = dates.texts.iter().map(|text| Yearless::parse(text)).collect();
    let are_most = |count: usize| 2 * count >= dates.texts.len();
    let slots = if by_label.iter().all(Option::is_some) && mapping.first_day.is_none() {
        by_label
    } else if are_most(counted.iter().flatten().count()) {
        report_unreadable(&counted, &dates, preview)?;
        by_number(&counted, &dates, labels, preview)?
    } else {
        match read_dates(&dates, mapping, preview)? {
            Timeline::Stamps(stamps) => by_date(&stamps, &dates, labels, mapping, preview)?,
            _ => report_unreadable(&by_label, &dates, preview).map(|()| by_label)?,
        }
    };
    Ok(dates.of_line.iter().map(|k| slots[*k as usize]).collect())
}

fn by_date(
    stamps: &[Option<Stamp>],
    dates: &Distinct,
    labels: &[String],
    mapping: &Mapping,
    preview: &mut Preview,
) -> Result<Vec<Option<Slot>>, Obstacle> {
    preview.mapping.bucket = mapping.bucket.or(length_named(labels));
    let Some(horizon) = Horizon::stated(labels, mapping)?.or_else(|| in_the_files_year(stamps, labels, mapping)) else {
        preview.offers.extend(preview.mapping.bucket.is_none().then_some(Question::PeriodLength));
        let earliest = stamps.iter().flatten().map(|stamp| stamp.start).min().unwrap_or_default();
        let cause = format!(
            "the file has dates from {earliest} on, but it is not clear on which day period \"{}\" begins",
            labels[0]
        );
        return Err(Obstacle::asking(Question::FirstDay, cause));
    };
    let (first, last) = (horizon.first_day(), horizon.last_day());
    preview.mapping.first_day = Some(first.to_string());
    preview.notices.push(format!("The scenario's periods were taken to run from {first} to {last}."));
    let is_coarse =
        |stamp: &Option<Stamp>| stamp.is_some_and(|own| days_in(own.length) > COARSER * horizon.days_in_a_period());
    if let Some(k) = stamps.iter().position(is_coarse) {
        let example = dates.quoted(k);
        preview.notices.push(format!("Dates such as {example} cover several periods, and count as their first day."));
    }
    let is_plausible = |stamp: &Option<Stamp>| stamp.is_none_or(|own| (first - own.start).num_days() < LONG_AGO);
    report_unreadable(&Vec::from_iter(stamps.iter().map(|own| is_plausible(own).then_some(()))), dates, preview)?;
    Ok(stamps.iter().map(|stamp| Some(horizon.slot(stamp.filter(|_| is_plausible(stamp))?.start))).collect())
}

/// Periods such as "May" or "Week 18" are in the only year that puts any of the dates within them.
fn in_the_files_year(stamps: &[Option<Stamp>], labels: &[String], mapping: &Mapping) -> Option<Horizon> {
    let first =
        Yearless::of_labels(labels).filter(|own| mapping.bucket.is_none_or(|bucket| own.length == Some(bucket)))?;
    let days = || stamps.iter().flatten().map(|stamp| stamp.start);
    let years: BTreeSet<i32> = days().flat_map(|day| day.year() - 1..=day.year() + 1).collect();
    let mut possible = (years.into_iter())
        .filter_map(|year| Horizon::starting(first.first_day_in(year)?, first.length?, labels.len()))
        .filter(|horizon| days().any(|day| matches!(horizon.slot(day), Slot::In(_))));
    possible.next().filter(|_| possible.next().is_none())
}

/// The number that each period has within its year, or within the plan, and the first period.
fn numbers_of(labels: &[String]) -> Option<(Yearless, Vec<u32>)> {
    if let Some(first) = Yearless::of_labels(labels) {
        return Some((first, labels.iter().filter_map(|label| Some(Yearless::parse(label)?.number)).collect()));
    }
    let (horizon, length) = (Horizon::of_labels(labels)?, length_named(labels)?);
    let number = |day: chrono::NaiveDate| match length {
        Bucket::Week => Some(day.iso_week().week()),
        Bucket::Month => Some(day.month()),
        Bucket::Quarter => Some(day.month0() / 3 + 1),
        _ => None,
    };
    let numbers: Vec<u32> = horizon.first_days().iter().copied().map(number).collect::<Option<_>>()?;
    Some((Yearless { length: Some(length), number: numbers[0], is_in_calendar: true }, numbers))
}

fn by_number(
    counted: &[Option<Yearless>],
    dates: &Distinct,
    labels: &[String],
    preview: &mut Preview,
) -> Result<Vec<Option<Slot>>, Obstacle> {
    let lengths = [(WEEK, Bucket::Week), (MONTH, Bucket::Month), (QUARTER, Bucket::Quarter)];
    let headed = lengths.into_iter().find(|own| dates.written.heading.has_any(own.0)).map(|own| own.1);
    let (periods, all) = (labels.len(), || counted.iter().flatten());
    let length = all().find_map(|own| own.length).or(headed);
    let example = dates.quoted(counted.iter().position(Option::is_some).unwrap_or(0));
    let unclear = || {
        let cause =
            format!("it is not clear where {example} falls among periods such as \"{}\"; give dates", labels[0]);
        Err(Obstacle::asking(Question::Column(Role::Date), cause))
    };
    let has_month_names = all().any(|own| own.is_month_name());
    let own_numbers = match (numbers_of(labels), length) {
        (Some((first, _)), _) if has_month_names && !first.is_month_name() => return unclear(),
        (Some((first, numbers)), _) if first.length.is_none() || first.length == length => Some((first, numbers)),
        (_, Some(_)) => return unclear(),
        // Beside "Week 18", period 18 is that week and period 1 is the first; a file that could mean both is refused.
        (Some((first, numbers)), None)
            if first.number > 1 && Yearless::parse(labels[0].as_str()).is_some_and(|own| !own.is_month_name()) =>
        {
            match (all().any(|own| numbers.contains(&own.number)), all().any(|own| own.number as usize <= periods)) {
                (true, true) => return unclear(),
                (are_named, _) => are_named.then_some((first, numbers)),
            }
        }
        _ => None,
    };
    let slot = |own: Yearless| match &own_numbers {
        Some((first, numbers)) => by_own_number(own.number, *first, numbers),
        None => Slot::at(i64::from(own.number) - 1, periods),
    };
    let first_number = own_numbers.as_ref().map_or(1, |own| own.0.number);
    preview.notices.push(format!("Periods were read by their numbers, with {first_number} as \"{}\".", labels[0]));
    Ok(counted.iter().map(|own| own.map(slot)).collect())
}

/// A week or month outside the periods is overdue if, round the year, it is nearer to their start than to their end.
fn by_own_number(number: u32, first: Yearless, numbers: &[u32]) -> Slot {
    if let Some(period) = numbers.iter().position(|own| *own == number) {
        return Slot::In(period);
    }
    let [number, start, end] = [number, first.number, numbers[numbers.len() - 1]].map(i64::from);
    let is_before = match first.in_a_year().filter(|_| first.is_in_calendar).map(i64::from) {
        Some(year) => (start - number).rem_euclid(year) < (number - end).rem_euclid(year),
        None => number < start,
    };
    if is_before { Slot::Overdue } else { Slot::Beyond }
}
