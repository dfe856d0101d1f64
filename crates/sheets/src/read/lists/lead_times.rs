//! Lead times, from days or weeks to whole periods.

use crate::calendar::{DAYS_IN_A_MONTH, days_in_a_period};
use crate::faults::{Fault, left_out};
use crate::table::Region;
use crate::words::{Heading, means_missing};
use hedgeplan_core::scenario::fields::LEAD_TIME;
use hedgeplan_core::scenario::limits::LONGEST_LEAD_TIME;
use hedgeplan_editor::numbers::parse_written;
use hedgeplan_import::{Choices, Obstacle, Preview, Purpose, Question, TimeUnit};

/// "Working days" comes before "days", which it contains.
const UNITS: [(TimeUnit, &[&str]); 5] = [
    (TimeUnit::WorkingDays, &["working", "work", "business", "workdays", "wd", "arbeitstage", "werktage"]),
    (TimeUnit::Days, &["days", "day", "d", "tage", "tagen", "jours"]),
    (TimeUnit::Weeks, &["weeks", "week", "wks", "wk", "w", "wochen", "semaines"]),
    (TimeUnit::Months, &["months", "month", "mo", "m", "monate", "mois"]),
    (TimeUnit::Periods, &["periods", "period"]),
];
/// So that arithmetic cannot push an exact number of periods up to the next.
const ROUNDING: f64 = 1e-9;

fn unit_in(text: &str) -> Option<TimeUnit> {
    let words = Heading::new(text).in_full();
    UNITS.iter().find(|own| words.has_any(own.1)).map(|own| own.0)
}

/// A product master may have one for buying and one for making, of which each row fills its own.
pub(super) fn lead_time_columns(region: &Region, candidates: &[usize]) -> Vec<usize> {
    let others = [
        "safety",
        "cumulative",
        "total",
        "customer",
        "sales",
        "variance",
        "sd",
        "deviation",
        "demand",
        "min",
        "max",
        "offset",
    ];
    let is_lead_time = |own: &usize| {
        let (heading, profile) = (region.heading(*own), region.profile(*own));
        let has_digits = profile.holds(|row| region.grid.text(row, *own).contains(char::is_numeric));
        heading.has_any(LEAD_TIME.synonyms)
            && !heading.has_any(&others)
            && has_digits
            && !profile.dates
            && !profile.times
    };
    candidates.iter().copied().filter(is_lead_time).collect()
}

/// A number, and any unit that stands beside it: `14`, `2 weeks`, `3W`.
fn read_cell(region: &Region, row: usize, column: usize) -> Option<(f64, Option<TimeUnit>)> {
    let text = region.grid.text(row, column);
    let (digits, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    // No lead time reaches the thousands, so a comma is a decimal mark.
    let written = || parse_written(&digits.replace(',', "."));
    let number = region.grid.native_number(row, column).or_else(written).filter(|number| *number >= 0.0)?;
    let is_one_unit = !unit.contains(char::is_numeric);
    if unit.is_empty() { Some((number, None)) } else { Some((number, Some(unit_in(unit).filter(|_| is_one_unit)?))) }
}

/// For each row, its whole periods. The obstacle has a question if only the unit or the periods' length is missing.
pub(super) fn read_lead_times(
    region: &Region,
    columns: &[usize],
    choices: &Choices,
    purpose: &Purpose,
    preview: &mut Preview,
) -> Result<Vec<Option<f64>>, Obstacle> {
    let (grid, period) = (region.grid, days_in_a_period(&purpose.periods, choices));
    let unit_column = region
        .headed(|heading| heading.has_any(LEAD_TIME.synonyms) && heading.has_any(&["unit", "uom"]))
        .filter(|own| !columns.contains(own));
    let (mut times, mut bad, mut example) = (vec![None; region.rows.len()], Vec::new(), None);
    for &column in columns {
        let (title, headed) = (region.title(column), unit_in(region.top(column)));
        for (time, &row) in times.iter_mut().zip(&region.rows).filter(|own| !means_missing(grid.text(*own.1, column))) {
            let Some((number, in_cell)) = read_cell(region, row, column) else {
                bad.push((row, column));
                continue;
            };
            if number == 0.0 {
                time.get_or_insert(0.0);
                continue;
            }
            let beside = || unit_in(grid.text(row, unit_column?));
            let Some(unit) = in_cell.or_else(beside).or(choices.lead_time_unit).or(headed) else {
                return Err(Obstacle::asking(
                    Question::LeadTimeUnit,
                    format!("\"{title}\" does not say whether it is in days, weeks or periods"),
                ));
            };
            preview.found.lead_time_unit = choices.lead_time_unit.or(headed);
            let Some(periods) = in_periods(number, unit, period) else {
                let cause = format!(
                    "\"{title}\" is in {}, but the scenario's periods do not say how long they are",
                    unit.name()
                );
                return Err(Obstacle::asking(Question::PeriodLength, cause));
            };
            if periods > LONGEST_LEAD_TIME as f64 {
                bad.push((row, column));
                continue;
            }
            if unit != TimeUnit::Periods || periods != number {
                example.get_or_insert(format!("{number} {} became {periods}", unit.name()));
            }
            *time = Some(time.map_or(periods, |other: f64| other.max(periods)));
        }
    }
    if let Some(&(row, column)) = bad.first() {
        let cause = format!("{}: \"{}\" is not a lead time", grid.place(row, column), grid.text(row, column));
        Fault::Unreadable.refusal(bad.len(), region.rows.len() * columns.len(), &cause)?;
        preview.notices.push(left_out(bad.len(), "value", &cause));
    }
    preview.notices.extend(example.map(|example| format!("Lead times were rounded up to whole periods: {example}.")));
    if columns.len() > 1 {
        preview.notices.push("A product with several lead times was given the longest.".into());
    }
    Ok(times)
}

/// `period` is in days, if that is known.
fn in_periods(number: f64, unit: TimeUnit, period: Option<f64>) -> Option<f64> {
    let periods = match unit {
        TimeUnit::Days => number / period?,
        TimeUnit::WorkingDays => number * 7.0 / 5.0 / period?,
        TimeUnit::Weeks => number * 7.0 / period?,
        TimeUnit::Months => number * DAYS_IN_A_MONTH / period?,
        _ => number,
    };
    Some((periods - ROUNDING).ceil())
}
