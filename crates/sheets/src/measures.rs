//! Numbers that carry a unit: `30%`, `12 kg`, `0:06:00`.

use hedgeplan_editor::names::folded;
pub(crate) use hedgeplan_editor::rates::clock_unit;
use hedgeplan_import::ClockUnit;

/// Only these count in text, where any other word after a number makes it a name.
const UNITS: &[&str] = &[
    "pc", "pcs", "piece", "pieces", "ea", "each", "unit", "units", "nos", "st", "stk", "stück", "szt", "шт", "box",
    "boxes", "case", "cases", "cs", "ctn", "pallet", "pallets", "kg", "g", "t", "lb", "lbs", "l", "hl", "m", "day",
    "days",
];

const PIECES: [&str; 12] = ["pc", "pcs", "piece", "pieces", "ea", "each", "unit", "units", "nos", "st", "stk", "stück"];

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

/// Without the noise that arithmetic leaves in its last digits, so that 3 × 1.1 shows as 3.3.
pub(crate) fn tidy(value: f64) -> f64 {
    format!("{value:.13e}").parse().unwrap_or(value)
}
