//! A usage typed as a rate, such as `120/h` or `120 per hour`.

use crate::names::folded;
use crate::numbers::read_typed;
use crate::time_units::ClockUnit;

#[rustfmt::skip]
const CLOCK: [(&[&str], ClockUnit); 3] = [
    (&["h", "hr", "hrs", "hour", "hours", "std", "stunde", "stunden", "heure", "heures", "hora", "horas"], ClockUnit::Hours),
    (&["min", "mins", "minute", "minutes", "minuten", "minutos", "minuti"], ClockUnit::Minutes),
    (&["s", "sec", "secs", "second", "seconds", "sek", "sekunden", "secondes", "segundos"], ClockUnit::Seconds),
];
/// What may stand between the number and the slash.
const COUNTED: [&str; 4] = ["units", "unit", "pieces", "pcs"];

/// The unit of time that a word names.
pub fn clock_unit(word: &str) -> Option<ClockUnit> {
    CLOCK.iter().find(|(names, _)| names.iter().any(|name| name.eq_ignore_ascii_case(word))).map(|own| own.1)
}

/// The time that a machine's unit counts, as "machine hours" does and "kg per hour" does not.
pub(crate) fn clock_of_machine(unit: &str) -> Option<ClockUnit> {
    let last_word = unit.trim().trim_end_matches('.').rsplit([' ', '-']).next()?;
    clock_unit(last_word).filter(|_| !is_rate(unit))
}

/// The two sides of a rate: `120` and `h`.
fn sides(text: &str) -> Option<(&str, &str)> {
    let per = |at: usize| (&text[..at], &text[at + " per ".len()..]);
    let (count, span) = text.to_ascii_lowercase().rfind(" per ").map(per).or_else(|| text.rsplit_once('/'))?;
    let (count, span) = (count.trim(), span.trim().trim_end_matches(['.', ',']));
    let count = COUNTED.iter().find_map(|word| count.strip_suffix(word)).unwrap_or(count);
    (!span.is_empty() && span.chars().all(char::is_alphabetic)).then_some((count.trim(), span))
}

pub fn is_rate(text: &str) -> bool {
    sides(text).is_some()
}

/// The capacity that one unit takes, on a machine whose capacity is counted in `unit`. A machine with no unit is taken
/// to count hours, but only for a rate by the hour.
pub fn read_usage(text: &str, unit: &str) -> Result<f64, String> {
    let Some((count, span)) = sides(text) else { return read_typed(text) };
    let count = read_typed(count)?;
    if count <= 0.0 {
        return Err("a rate must be above 0; leave it blank if this machine cannot make it".into());
    }
    let singular = |word: &str| folded(word).trim_end_matches('s').to_owned();
    let capacity_in_span = match (clock_unit(span), clock_of_machine(unit), unit.trim()) {
        (Some(span), Some(unit), _) => span.measured_in(unit),
        (Some(ClockUnit::Hours), _, "") => 1.0,
        (.., "") => return Err(format!("for a rate per {span}, first enter the machine's unit under Machines")),
        (.., unit) if singular(span) == singular(unit) => 1.0,
        (.., unit) => {
            return Err(format!(
                "a rate per {span} does not fit this machine, whose capacity is in {unit}; \
                 enter how much of that one unit takes, or change the machine's unit"
            ));
        }
    };
    Ok(capacity_in_span / count)
}
