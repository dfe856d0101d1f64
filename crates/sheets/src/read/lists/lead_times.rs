//! Lead times, from days or weeks to whole periods.

use crate::calendar::{DAYS_IN_A_MONTH, days_in_a_period};
use crate::faults::{Fault, left_out};
use crate::measures::lead_time_unit;
use crate::table::Region;
use crate::words::means_missing;
use hedgeplan_core::scenario::limits::LONGEST_LEAD_TIME;
use hedgeplan_editor::numbers::parse_written;
use hedgeplan_import::{ClockUnit, Mapping, Obstacle, Preview, Purpose, Question, Role, Unit};

/// So that arithmetic cannot push an exact number of periods up to the next.
const SLACK_IN_PERIODS: f64 = 1e-9;

/// A number, and any unit that stands beside it: `14`, `2 weeks`, `3W`.
fn read_cell(region: &Region, row: usize, column: usize) -> Option<(f64, Option<Unit>)> {
    let text = region.grid.text(row, column);
    let (digits, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    // No lead time in days reaches the thousands, so a comma is a decimal mark.
    let written = || parse_written(&digits.replace(',', "."));
    let number = region.grid.native_number(row, column).or_else(written).filter(|number| *number >= 0.0)?;
    let is_one_unit = !unit.contains(char::is_numeric);
    if unit.is_empty() {
        Some((number, None))
    } else {
        Some((number, Some(lead_time_unit(unit).filter(|_| is_one_unit)?)))
    }
}

/// Only to compare with others of its column.
pub(super) fn written_lead_time(region: &Region, row: usize, column: usize) -> Option<f64> {
    let (number, unit) = read_cell(region, row, column)?;
    unit.and_then(|unit| in_days(number, unit)).or(Some(number))
}

/// For each row, its whole periods. What is made takes the time for making, and what is bought that for buying.
pub(super) fn read_lead_times(
    region: &Region,
    are_made: &[Option<bool>],
    mapping: &Mapping,
    purpose: &Purpose,
    preview: &mut Preview,
) -> Result<Vec<Option<f64>>, Obstacle> {
    let mut example = None;
    let mut read =
        |role: Role| read_longest(region, &mapping.columns_of(role), &mut example, (mapping, purpose), preview);
    let to_buy = read(Role::LEAD_TIME)?;
    let to_make = read(Role::MakeLeadTime)?;
    preview.notices.extend(example.map(|example| format!("Lead times were rounded up to whole periods: {example}.")));
    if mapping.columns_of(Role::LEAD_TIME).len() > 1 {
        preview.notices.push("A product with several lead times was given the longest.".into());
    }
    let time = |k: usize| match (are_made[k], to_buy[k], to_make[k]) {
        (Some(true), _, Some(time)) => Some(time),
        (Some(false), Some(time), _) if time > 0.0 => Some(time),
        (_, to_buy, to_make) => to_buy.into_iter().chain(to_make).reduce(f64::max),
    };
    Ok((0..region.rows.len()).map(time).collect())
}

/// The obstacle has a question if only the unit or the periods' length is missing.
fn read_longest(
    region: &Region,
    columns: &[usize],
    example: &mut Option<String>,
    (mapping, purpose): (&Mapping, &Purpose),
    preview: &mut Preview,
) -> Result<Vec<Option<f64>>, Obstacle> {
    let grid = region.grid;
    let period = days_in_a_period(&purpose.periods, mapping);
    let mut times = vec![None; region.rows.len()];
    let mut bad = Vec::new();
    for &column in columns {
        let title = region.title(column);
        for (time, &row) in
            times.iter_mut().zip(&region.rows).filter(|(_, row)| !means_missing(grid.text(**row, column)))
        {
            let Some((number, in_cell)) = read_cell(region, row, column) else {
                bad.push((row, column));
                continue;
            };
            if number == 0.0 {
                time.get_or_insert(0.0);
                continue;
            }
            let beside = || lead_time_unit(grid.text(row, mapping.column(Role::LeadTimeUnit)?));
            let unit = in_cell.or_else(beside).or(mapping.unit(column)).ok_or_else(|| {
                Obstacle::asking(
                    Question::LeadTimeUnit,
                    format!("\"{title}\" does not say whether it is in days, weeks or periods"),
                )
            })?;
            let periods = match in_days(number, unit) {
                Some(days) => period.map(|period| days / period).ok_or_else(|| {
                    let cause = format!(
                        "\"{title}\" is in {}, but the scenario's periods do not say how long they are",
                        unit.name()
                    );
                    Obstacle::asking(Question::PeriodLength, cause)
                })?,
                None => number,
            };
            let periods = (periods - SLACK_IN_PERIODS).ceil();
            if periods > LONGEST_LEAD_TIME as f64 {
                bad.push((row, column));
                continue;
            }
            if unit != Unit::Periods || periods != number {
                example.get_or_insert(format!("{number} {} became {periods}", unit.name()));
            }
            *time = Some(time.map_or(periods, |other: f64| other.max(periods)));
        }
    }
    if let Some(&(row, column)) = bad.first() {
        let cause = format!("{}: \"{}\" is not a lead time", grid.place(row, column), grid.text(row, column));
        let refusal = Fault::Unreadable.refusal(bad.len(), region.rows.len() * columns.len(), &cause);
        // Seconds that were taken for days are all too long.
        refusal.map_err(|obstacle| Obstacle::asking(Question::LeadTimeUnit, obstacle.cause))?;
        preview.notices.push(left_out(bad.len(), "value", &cause));
    }
    Ok(times)
}

/// `None` for periods.
fn in_days(number: f64, unit: Unit) -> Option<f64> {
    Some(match unit {
        Unit::Days => number,
        Unit::WorkingDays => number * 7.0 / 5.0,
        Unit::Weeks => number * 7.0,
        Unit::Months => number * DAYS_IN_A_MONTH,
        _ => number * unit.clock()?.measured_in(ClockUnit::Hours) / 24.0,
    })
}
