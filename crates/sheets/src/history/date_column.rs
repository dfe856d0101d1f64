//! Reading a file's dates together, since one alone may not show its order of day and month.

use crate::dates::{self, Stamp, bucket_number};
use chrono::Datelike;
use hedgeplan_editor::import::{Bucket, Choices, DateOrder, Obstacle, Preview, Question};
use std::collections::HashSet;

/// `None` if the texts are labels rather than dates.
pub(super) fn read_dates(
    texts: &[&str],
    place: &dyn Fn(usize) -> String,
    needs_order: bool,
    choices: &Choices,
    preview: &mut Preview,
) -> Result<Option<Vec<Stamp>>, Obstacle> {
    if let Some(stamps) = texts.iter().map(|text| dates::parse_number(text)).collect() {
        return Ok(Some(stamps));
    }
    let weeks: Option<Vec<Stamp>> = texts.iter().map(|text| dates::parse_year_and_week(text)).collect();
    if weeks.is_some() && texts.iter().filter(|text| text[text.len() - 2..] > *"12").count() > 1 {
        preview.notices.push(format!("Periods such as \"{}\" were read as a year and a week.", texts[0]));
        return Ok(weeks);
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
pub(super) fn has_doubtful_years(texts: &[&str], stamps: &[Stamp]) -> bool {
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
