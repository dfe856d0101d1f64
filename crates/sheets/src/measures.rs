//! Numbers that carry a unit: `30%`, `12 kg`, `0:06:00`.

use crate::vocabulary::supply::OPERATION;
use crate::vocabulary::units::{PIECES, UNITS, WORKING_SPANS};
use crate::words::{Heading, plain};
use hedgeplan_editor::names::folded;
use hedgeplan_editor::numbers::parse_written;
pub(crate) use hedgeplan_editor::rates::clock_unit;
use hedgeplan_import::{ClockUnit, Unit};

/// "Boxes" and "box" are one unit, and so are all the words for a piece.
pub(crate) fn unit_named(text: &str) -> String {
    let unit = folded(text);
    let unit = unit.trim_end_matches('.').trim_end_matches("(s)");
    match unit.strip_suffix("xes") {
        _ if PIECES.contains(&unit) => "piece".into(),
        Some(stem) => format!("{stem}x"),
        None => unit.strip_suffix('s').filter(|stem| stem.len() > 1).unwrap_or(unit).into(),
    }
}

/// The number's own text, and the unit after it, which may be empty.
pub(crate) fn without_unit(text: &str) -> (&str, &str) {
    if let Some(number) = text.strip_suffix('%') {
        return (number.trim_end(), "%");
    }
    if text.ends_with(|c: char| c.is_ascii_digit()) {
        return (text, "");
    }
    let is_known = |unit: &str| {
        let unit = unit.trim_end_matches('.').to_lowercase();
        UNITS.contains(&unit.as_str()) || hours_in(&unit).is_some()
    };
    text.rsplit_once(char::is_whitespace).filter(|(_, unit)| is_known(unit)).unwrap_or((text, ""))
}

/// Whether a cell has a number other than 0, in whatever notation.
pub(crate) fn is_not_zero(text: &str) -> bool {
    text.contains(|digit| matches!(digit, '1'..='9' | '１'..='９'))
}

/// How many hours there are in a unit of time.
pub(crate) fn hours_in(unit: &str) -> Option<f64> {
    clock_unit(unit).map(|unit| unit.measured_in(ClockUnit::Hours))
}

/// `0:06`, `36:30:00` or `12:06:00 AM`, in hours. As in Excel, the first figure is always the hour.
pub(crate) fn parse_time(text: &str) -> Option<f64> {
    let (clock, half_of_day) = text.split_once(' ').unwrap_or((text, ""));
    let (hours, rest) = clock.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':').unwrap_or((rest, "0"));
    let (hours, minutes) = (hours.parse::<u32>().ok()?, minutes.parse::<u8>().ok().filter(|minutes| *minutes < 60)?);
    let seconds = seconds.replace(',', ".").parse::<f64>().ok().filter(|seconds| (0.0..60.0).contains(seconds))?;
    let hours = match half_of_day.to_ascii_lowercase().as_str() {
        "" | "h" => hours,
        "am" => hours % 12,
        "pm" => hours % 12 + 12,
        _ => return None,
    };
    Some((3600.0 * f64::from(hours) + 60.0 * f64::from(minutes) + seconds) / 3600.0)
}

/// A length of time as [`parse_time`] reads it, to the millisecond.
pub(crate) fn time_text(seconds: f64) -> String {
    let milliseconds = (seconds * 1000.0).round() as u64;
    let (minutes, rest) = (milliseconds / 60_000, milliseconds % 60_000);
    let fraction = if rest % 1000 == 0 { String::new() } else { format!(".{:03}", rest % 1000) };
    format!("{}:{:02}:{:02}{fraction}", minutes / 60, minutes % 60, rest / 1000)
}

/// Units that convert into each other, each with its size.
#[rustfmt::skip]
const FAMILIES: [&[(&[&str], f64)]; 4] = [
    &[(&["piece"], 1.0), (&["pair"], 2.0), (&["dozen", "dz", "doz"], 12.0)],
    &[
        (&["mg"], 1e-3), (&["g", "gr", "gram", "gramm"], 1.0), (&["kg", "kilo", "kilogram"], 1e3), (&["t", "tonne"], 1e6),
        (&["oz", "ounce"], 28.349523125), (&["lb", "pound"], 453.59237),
    ],
    &[(&["ml"], 1.0), (&["cl"], 10.0), (&["l", "ltr", "litre", "liter"], 1e3), (&["hl"], 1e5), (&["m3"], 1e6)],
    &[
        (&["mm"], 1.0), (&["cm"], 10.0), (&["m", "meter", "metre"], 1e3), (&["km"], 1e6), (&["in", "inch"], 25.4),
        (&["ft", "foot", "feet"], 304.8),
    ],
];

/// How many of `to` there are in one of `from`, if that is the same everywhere.
pub(crate) fn conversion(from: &str, to: &str) -> Option<f64> {
    let [from, to] = [from, to].map(unit_named);
    let size = |family: &[(&[&str], f64)], unit: &str| {
        family.iter().find(|(names, _)| names.contains(&unit)).map(|(_, size)| *size)
    };
    (from == to)
        .then_some(1.0)
        .or_else(|| FAMILIES.iter().find_map(|family| Some(size(family, &from)? / size(family, &to)?)))
}

/// The unit of a run or set-up time that a word names. Days stand for every span that is no number of hours.
pub(crate) fn span_named(word: &str) -> Option<Unit> {
    let is_a_span = WORKING_SPANS.iter().any(|span| span.eq_ignore_ascii_case(word));
    clock_unit(word.trim_end_matches('.')).map(Unit::from).or(is_a_span.then_some(Unit::Days))
}

/// "Working days" comes before "days", which it contains.
const LEAD_TIME_UNITS: [(Unit, &[&str]); 7] = [
    (Unit::WorkingDays, &["working", "work", "business", "workdays", "wd", "arbeitstage", "werktage"]),
    (Unit::Days, &["days", "day", "d", "tage", "tagen", "jours"]),
    (Unit::Weeks, &["weeks", "week", "wks", "wk", "w", "wochen", "semaines"]),
    (Unit::Months, &["months", "month", "mo", "m", "monate", "mois"]),
    (Unit::Periods, &["periods", "period"]),
    (Unit::Hours, &["hours", "hrs", "h"]),
    (Unit::Seconds, &["seconds", "sec"]),
];

/// In a heading or a cell.
pub(crate) fn lead_time_unit(text: &str) -> Option<Unit> {
    let words = Heading::new(text).in_full();
    LEAD_TIME_UNITS.iter().find(|(_, names)| words.has_any(names)).map(|(unit, _)| *unit)
}

/// `10`, `0010` or `Op 10`, in thousandths, so that an operation 15.5 can be put between two others.
pub(crate) fn operation_number(text: &str) -> Option<u64> {
    let digits = text.trim_start_matches(|c: char| c.is_alphabetic() || " -#".contains(c));
    let is_prefix = OPERATION.contains(&plain(&text[..text.len() - digits.len()]).as_str());
    let number = parse_written(digits).filter(|number| *number >= 0.0 && (is_prefix || digits.len() == text.len()))?;
    Some((number * 1000.0).round() as u64)
}
