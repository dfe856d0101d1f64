//! The label of the period after the last.

use super::shapes::Periods;
use chrono::{Datelike, Month, Months, NaiveDate, Weekday};

impl Periods {
    /// The label that a planner would expect after these: Dec, Jan; W09, W10; 2026-12, 2027-01.
    pub fn label_after(labels: &[String]) -> String {
        let last = labels.last().map_or("", String::as_str);
        next_date(labels)
            .or_else(|| next_month_name(last))
            .or_else(|| next_numbered(last))
            .unwrap_or_else(|| format!("{last} +1"))
    }

    /// How many such periods make a year, if their labels tell.
    pub(super) fn in_a_year(labels: &[String]) -> Option<usize> {
        let last = labels.last()?;
        let days = |label: &String| NaiveDate::parse_from_str(label, "%Y-%m-%d").ok();
        let step =
            days(last).zip(labels.iter().rev().nth(1).and_then(days)).map(|(last, before)| (last - before).num_days());
        match (step, last.trim_end_matches(|c: char| c.is_ascii_digit()).get(4..)) {
            (Some(7), _) | (None, Some("-W")) => Some(52),
            (Some(28..=31), _) | (None, Some("-")) => Some(12),
            (None, Some("-Q" | " Q")) => Some(4),
            _ => next_month_name(last).map(|_| 12),
        }
    }
}

/// Dates step by a day, or by the gap between the last two: a week, say, or a month.
fn next_date(labels: &[String]) -> Option<String> {
    let date = |label: &String| {
        NaiveDate::parse_from_str(label, "%Y-%m-%d").ok().filter(|date| (1000..10_000).contains(&date.year()))
    };
    let last = date(labels.last()?)?;
    let next = match labels.iter().rev().nth(1).and_then(date).filter(|before| *before < last) {
        Some(before) if before.day() == last.day() => {
            last.checked_add_months(Months::new(((last - before).num_days() as u32 + 15) / 30))
        }
        Some(before) => last.checked_add_signed(last - before),
        None => last.succ_opt(),
    }?;
    Some(next.to_string())
}

fn next_month_name(label: &str) -> Option<String> {
    let (word, year) = label.split_at(label.find(|c: char| !c.is_alphabetic()).unwrap_or(label.len()));
    let next = word.parse::<Month>().ok()?.succ();
    let next_year = next_numbered(year).filter(|_| next == Month::January);
    let (name, year) = (next.name(), next_year.as_deref().unwrap_or(year));
    Some(format!("{}{year}", if word.len() == 3 { &name[..3] } else { name }))
}

fn next_numbered(label: &str) -> Option<String> {
    let (stem, digits) = label.split_at(label.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let number: u32 = digits.parse().ok()?;
    let year = stem.get(..4).and_then(|year| year.parse::<u32>().ok());
    let last_of_year = match stem.get(4..) {
        Some("-") => Some(12),
        Some("-Q" | " Q") => Some(4),
        Some("-W") => {
            year.map(|year| 52 + u32::from(NaiveDate::from_isoywd_opt(year as i32, 53, Weekday::Mon).is_some()))
        }
        _ => None,
    };
    let width = digits.len();
    Some(match year {
        Some(year) if last_of_year == Some(number) => format!("{}{}{:0width$}", year + 1, &stem[4..], 1),
        _ => format!("{stem}{:0width$}", u64::from(number) + 1),
    })
}
