//! The column that says when.

use super::scores::{best, is_complete};
use super::times::propose_unit;
use crate::dates::{is_period, parse_number, year_and_number, year_named};
use crate::table::Region;
use crate::vocabulary::columns::{DATE, MONTH, OTHER_EVENT, PERIOD, QUARTER, WEEK};
use crate::words::Heading;
use chrono::Datelike;
use hedgeplan_import::{Mapping, Role, Unit};
use std::cmp::Reverse;

/// Under a heading that says nothing, 20250131 is a date only if all its column are dates of these years.
const USUAL_YEARS: std::ops::Range<i32> = 1990..2060;

/// How exactly a column places a line in time.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precision {
    /// A year, or periods that are only counted.
    Vague,
    QuarterOrPeriod,
    Month,
    Week,
    /// With its year.
    Date,
}

/// `None` if the column holds neither dates nor periods.
fn precision(region: &Region, column: usize) -> Option<Precision> {
    let (heading, profile) = (region.heading(column), region.profile(column));
    let text = |row: usize| region.grid.text(row, column);
    let says_so =
        (heading.names(DATE) || heading.names(WEEK)) && !is_period(&heading.text) && !heading.names_quantity();
    if (heading.names_product() && !says_so) || profile.times {
        return None;
    }
    // Under "Year", 2023/24 is no week.
    if heading.is_of_years() && holds_years(region, column) {
        return Some(Precision::Vague);
    }
    let is_usual_date = |row: &usize| {
        text(*row).len() > 5 && parse_number(text(*row)).is_some_and(|stamp| USUAL_YEARS.contains(&stamp.start.year()))
    };
    let is_in_digits = || match says_so {
        true => profile.holds(|row| parse_number(text(row)).is_some() || year_and_number(text(row)).is_some()),
        false => {
            profile.distinct > 2
                && !heading.names_quantity()
                && !heading.is_aside()
                && profile.rows.iter().all(is_usual_date)
        }
    };
    if profile.dates || is_in_digits() {
        return Some(Precision::Date);
    }
    let parts_of_a_year = [
        (WEEK, Precision::Week),
        (MONTH, Precision::Month),
        (QUARTER, Precision::QuarterOrPeriod),
        (PERIOD, Precision::QuarterOrPeriod),
    ];
    let is_first = column == region.columns[0];
    match parts_of_a_year.into_iter().find(|(names, _)| heading.is_of(names)) {
        Some((_, precision)) if !profile.is_empty() => Some(precision),
        _ if profile.month_names && region.repeats(column) => Some(Precision::Month),
        _ => ((profile.periods && (is_first || says_so)) || (says_so && is_first)).then_some(Precision::Vague),
    }
}

/// Every column that holds dates or periods.
pub(super) fn date_columns(region: &Region) -> Vec<usize> {
    region.columns_with(|column| precision(region, column).is_some())
}

pub(super) fn date_column(region: &Region, mapping: &Mapping) -> Option<usize> {
    let is_taken = |column: &usize| mapping.at(*column).is_some();
    let candidates: Vec<usize> = date_columns(region).into_iter().filter(|column| !is_taken(column)).collect();
    let score = |column: usize| {
        let (heading, own) = (region.heading(column), precision(region, column));
        let equals: Vec<usize> = candidates.iter().copied().filter(|other| precision(region, *other) == own).collect();
        let (is_of_demand, varies) = (!heading.has_any(OTHER_EVENT), region.profile(column).distinct > 1);
        Some((own, is_of_demand, varies, is_complete(region, column, &equals), heading.rank(DATE).map(Reverse)))
    };
    mapping
        .column(Role::Date)
        .or_else(|| best(&candidates[..candidates.len().min(MOST_COMPARED)], score).first().copied())
}

/// A table has only a few columns of dates; this keeps a sheet of nothing else from taking long.
const MOST_COMPARED: usize = 24;

fn holds_years(region: &Region, column: usize) -> bool {
    region.profile(column).holds(|row| year_named(region.grid.text(row, column)).is_some())
}

pub(super) fn year_column(region: &Region) -> Option<usize> {
    region.columns.iter().copied().find(|column| region.heading(*column).is_of_years() && holds_years(region, *column))
}

/// A week, month or quarter is joined to its year, where that has a column of its own.
pub(super) fn propose_year(region: &Region, date: usize, mapping: &mut Mapping) {
    mapping.offer(Role::Year, year_column(region).filter(|_| precision(region, date) != Some(Precision::Date)));
    let counted = [(WEEK, Unit::Weeks), (QUARTER, Unit::Quarters), (PERIOD, Unit::Periods)];
    let headed = |heading: &Heading| counted.iter().find(|(names, _)| heading.is_of(names)).map(|(_, unit)| *unit);
    if mapping.has(Role::Year) {
        propose_unit(region, Role::Date, None, headed, mapping);
    }
}
