//! Which calendar a file's dates are in, and which periods they are counted by.

use super::buckets::{Buckets, first_days, grain};
use super::fiscal::{self, Rhythm};
use super::labels::from_labels;
use super::periods::{Calendar, Naming};
use super::reading::{Timeline, read_dates};
use super::roll_up::{Extent, roll_up};
use super::weeks::mend_years;
use super::written::{Distinct, Written};
use crate::dates::Stamp;
use crate::faults::{Fault, left_out};
use hedgeplan_import::{Bucket, Mapping, Obstacle, Preview, Purpose, Question};

/// A date this many days from all the rest is a placeholder, such as 1900-01-01, or a slip of the hand.
const FAR_OFF: i64 = 10 * 365;
/// Where the page chooses, this many days of history are counted by the month, and this many by the week.
const DAYS_FOR_MONTHS: i64 = 540;
const DAYS_FOR_WEEKS: i64 = 56;

pub(crate) fn build_calendar(
    mut written: Written,
    mapping: &Mapping,
    purpose: &Purpose,
    preview: &mut Preview,
) -> Result<Calendar, Obstacle> {
    mend_years(&mut written, preview);
    let dates = Distinct::of(&written);
    let first = dates.texts[0];
    let cannot_roll_up = |what: &str| {
        Err(Obstacle::asking(
            Question::Bucket,
            format!("periods such as \"{first}\" {what}, so they cannot be rolled up"),
        ))
    };
    let mut calendar = match read_dates(&dates, mapping, preview)? {
        Timeline::Stamps(stamps) => from_stamps(stamps, &dates, mapping, purpose, preview)?,
        Timeline::Thirteen(_) if mapping.bucket.is_some() => return cannot_roll_up("are thirteen to a year"),
        Timeline::Thirteen(counts) => Calendar::counted(&counts, Naming::Thirteen),
        Timeline::Labels
            if written.are_orders && first.len() > 4 && first.bytes().all(|byte| byte.is_ascii_digit()) =>
        {
            return Err(Obstacle::new(format!(
                "{} is not a date that can be read; write it as 2026-01-31",
                dates.quoted(0)
            )));
        }
        Timeline::Labels if mapping.bucket.is_some() => return cannot_roll_up("are not dates"),
        Timeline::Labels if written.are_orders => from_labels(&dates.texts, preview),
        // Jan to Dec may come round again, and each time is a period of its own.
        Timeline::Labels => {
            let lines = 0..written.texts.len();
            let mut calendar =
                Calendar::labelled(written.texts.iter().map(|text| text.to_string()).collect(), lines.clone());
            calendar.of_line = lines.map(|line| line as u32).collect();
            return Ok(calendar);
        }
    };
    calendar.of_line = dates.of_line;
    Ok(calendar)
}

fn from_stamps(
    mut stamps: Vec<Option<Stamp>>,
    dates: &Distinct,
    mapping: &Mapping,
    purpose: &Purpose,
    preview: &mut Preview,
) -> Result<Calendar, Obstacle> {
    if stamps.iter().all(Option::is_none) {
        return Err(Obstacle::new("the dates do not cover one whole period"));
    }
    leave_out_strays(&mut stamps, dates, preview);
    fiscal::to_calendar_years(&mut stamps, dates, mapping, preview)?;
    // An order dated to the day belongs to that day or week, whatever pattern the dates make.
    let is_finer_than_months = mapping.bucket.is_some_and(|bucket| bucket < Bucket::Month);
    let rhythm = fiscal::rhythm(&stamps).filter(|_| !(dates.written.are_orders && is_finer_than_months));
    if rhythm == Some(Rhythm::FourFourFive) {
        fiscal::to_months(&mut stamps, dates, preview);
    }
    let (days, grain) = (first_days(stamps.iter().flatten()), grain(stamps.iter().flatten()));
    if let (Some(Rhythm::Every(step)), None) = (rhythm, mapping.bucket) {
        preview.notices.push(format!("The dates are {step} days apart, and each was read as a period of that length."));
        let count =
            |stamp: &Option<Stamp>| stamp.map(|stamp| ((stamp.start - days[0]).num_days() / step as i64) as i32);
        return Ok(Calendar::counted(&stamps.iter().map(count).collect::<Vec<_>>(), |_| Naming::Every(step, days[0])));
    }
    let bucket = mapping.bucket.unwrap_or(match (days[days.len() - 1] - days[0]).num_days() {
        _ if grain != Bucket::Day || !purpose.prefers_planning_periods => grain,
        DAYS_FOR_MONTHS.. => Bucket::Month,
        DAYS_FOR_WEEKS.. => Bucket::Week,
        _ => Bucket::Day,
    });
    preview.mapping.bucket = Some(bucket);
    let longest = stamps.iter().flatten().map(|stamp| stamp.length).max().unwrap_or(grain);
    let finest = if dates.written.are_orders { longest } else { grain };
    let undividable = |length: &str| {
        let cause = format!("the file has a figure for each {length}, which cannot be divided into {}s", bucket.name());
        Err(Obstacle::asking(Question::Bucket, cause))
    };
    let extent = match rhythm {
        Some(Rhythm::Every(step)) if is_finer_than_months => return undividable(&format!("{step} days")),
        Some(Rhythm::Every(step)) => Extent::Days(step),
        _ if bucket < finest => return undividable(finest.name()),
        _ if grain == Bucket::Week && bucket > grain => Extent::Days(7),
        _ => Extent::Bucket(grain),
    };
    roll_up(&stamps, extent, Buckets::of(bucket).with_year_starting_in(mapping.year_starts), dates, preview)
}

/// Keeps the dates around the middle one, up to a long gap on either side, if those are nearly all.
fn leave_out_strays(stamps: &mut [Option<Stamp>], dates: &Distinct, preview: &mut Preview) {
    let days = first_days(stamps.iter().flatten());
    let runs = days.chunk_by(|a, b| (*b - *a).num_days() < FAR_OFF);
    let Some(&[first, _, .., last]) = runs.max_by_key(|run| run.len()) else { return };
    let is_stray = |k: &usize| stamps[*k].is_some_and(|stamp| !(first..=last).contains(&stamp.start));
    let strays: Vec<usize> = (0..stamps.len()).filter(is_stray).collect();
    let lines = strays.iter().map(|k| dates.lines[*k]).sum();
    if let Some(&k) = strays.first().filter(|_| Fault::Unreadable.is_rare(lines, dates.of_line.len())) {
        let cause = format!("{}: \"{}\" is over ten years from the other dates", dates.place(k), dates.texts[k]);
        preview.notices.push(left_out(lines, "line", &cause));
        strays.into_iter().for_each(|k| stamps[k] = None);
    }
}
