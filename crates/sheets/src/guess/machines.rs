//! The columns of a table of machines.

use super::fields::{OF_MACHINES, propose_labels, propose_numbers};
use super::keys::holds_known_names;
use super::products::other_codes;
use super::scores::free_columns;
use super::times::{propose_setup_units, propose_unit, setup_time_column};
use super::value_columns::{period_columns, propose_across};
use crate::known::Known;
use crate::measures::clock_unit;
use crate::table::{Region, is_headed_in_percent};
use crate::vocabulary::columns::MACHINE;
use crate::vocabulary::machines::*;
use crate::words::Heading;
use hedgeplan_core::scenario::fields::CAPACITY;
use hedgeplan_editor::draft::Figure;
use hedgeplan_editor::numbers::parse_written;
use hedgeplan_import::{Column, Mapping, Obstacle, Preview, Role, Unit};

/// Some ERPs head a count of machines "Maximum" or "Capacity". One of up to this is taken for that.
const MOST_ALIKE: f64 = 12.0;

/// Triple time. An "overtime rate" from 1 up to this, and below the usual cost, multiplies that cost.
const LARGEST_MULTIPLE: f64 = 3.0;

pub(super) fn propose(region: &mut Region, known: &Known, preview: &mut Preview) -> Result<(), Obstacle> {
    region.take_header(true, preview)?;
    let mapping = &mut preview.mapping;
    mapping.offer(Role::Machine, name_column(region, known, mapping));
    if !period_columns(region, &region.columns).is_empty() {
        return propose_across(region, true, mapping);
    }
    propose_labels(region, true, mapping);
    let (of_lots, usual): (Vec<usize>, Vec<usize>) =
        free_columns(region, mapping).into_iter().partition(|column| region.heading(*column).is_of_lots());
    let (of_overtime, usual): (Vec<usize>, Vec<usize>) =
        usual.into_iter().partition(|column| is_of_overtime(region.heading(*column)));
    propose_numbers(region, &usual, &OF_MACHINES, mapping);
    propose_capacity(region, &usual, known, mapping);
    mapping.offer(Role::SetupTime, setup_time_column(region, &of_lots));
    propose_setup_units(region, None, mapping);
    mapping.offer(Role::OtherCode, other_codes(region, mapping));
    propose_overtime(region, &of_overtime, preview);

    let clock = |heading: &Heading| {
        heading.in_full().words().filter(|word| !["s", "std"].contains(word)).find_map(clock_unit).map(Unit::from)
    };
    let timed =
        [Role::CAPACITY, Role::CapacityPerWeek, Role::CapacityPerDay, Role::CapacityPerShift, Role::OvertimeRate];
    for role in timed.into_iter().chain([Figure::Cost, Figure::Overtime, Figure::OvertimeCost].map(Role::Field)) {
        propose_unit(region, role, None, clock, &mut preview.mapping);
    }
    Ok(())
}

fn name_column(region: &Region, known: &Known, mapping: &Mapping) -> Option<usize> {
    let filled =
        Vec::from_iter(free_columns(region, mapping).into_iter().filter(|column| !region.profile(*column).is_empty()));
    let is_text = |column: &usize| region.profile(*column).is_text();
    // Numbers under "Machine" are its name, and under "Machines" their count.
    let is_numbered = |heading: &Heading| heading.is_one_of(MACHINE) && !COUNT.contains(&heading.plain());
    let may_name = |column: &usize| is_text(column) || is_numbered(region.heading(*column));
    (filled.iter().copied().filter(is_text).find(|column| holds_known_names(region, *column, &known.machines)))
        .or(region.named(filled.iter().copied().filter(may_name), MACHINE))
        .or(region.named(filled.iter().copied().filter(is_text), &["name"]))
        .or(filled.first().copied())
}

/// A capacity as it stands, or else the figures that multiply up to one.
fn propose_capacity(region: &Region, candidates: &[usize], known: &Known, mapping: &mut Mapping) {
    let is_figure = |column: &usize| {
        let profile = region.profile(*column);
        let is_words = profile.is_text() && profile.rows.len() > 1;
        mapping.at(*column).is_none() && !profile.dates && !is_words && !region.heading(*column).has_any(NOT_A_CAPACITY)
    };
    let figures = Vec::from_iter(candidates.iter().copied().filter(is_figure));
    let says = |column: usize, names: &[&str]| region.heading(column).in_full().has_any(names);
    let is_amount = |column: usize| {
        let heading = region.heading(column).in_full();
        let is_counted = heading.names(CAPACITY.synonyms)
            || heading.words().any(|word| clock_unit(word).is_some())
            || says(column, PER_SHIFT);
        is_counted && !says(column, SHIFTS) && !is_headed_in_percent(region, column) && !region.profile(column).percents
    };
    let spans =
        [(PER_SHIFT, Role::CapacityPerShift), (PER_DAY, Role::CapacityPerDay), (PER_WEEK, Role::CapacityPerWeek)];
    let role_of =
        |column: usize| spans.iter().find(|(names, _)| says(column, names)).map_or(Role::CAPACITY, |(_, role)| *role);
    let is_a_count = |column: usize| {
        let is_few =
            |row: &usize| parse_written(region.grid.text(*row, column)).is_some_and(|count| count <= MOST_ALIKE);
        let is_headed_so = match region.heading(column).in_full().plain() {
            "maximum" => known.purpose.is_of_a_load,
            "capacity" => region.headed(|heading| heading.has_any(OF_A_CALENDAR)).is_some(),
            _ => false,
        };
        is_headed_so && region.profile(column).rows.iter().all(is_few)
    };

    // The longest span needs the fewest other figures.
    let amounts = [Role::CAPACITY, Role::CapacityPerWeek, Role::CapacityPerDay, Role::CapacityPerShift];
    for role in amounts {
        let of_role = Vec::from_iter(
            figures
                .iter()
                .copied()
                .filter(|column| is_amount(*column) && role_of(*column) == role && !is_a_count(*column)),
        );
        let filled = of_role.iter().copied().filter(|column| !region.profile(*column).is_empty());
        let first = of_role
            .first()
            .copied()
            .filter(|column| role != Role::CAPACITY || region.heading(*column).names(CAPACITY.synonyms));
        if !amounts.iter().any(|role| mapping.has(*role)) {
            mapping.offer(role, region.named(filled, CAPACITY.synonyms).or(first));
        }
    }
    let headed = |names: &'static [&'static str]| {
        figures.iter().copied().filter(move |column| says(*column, names) && region.profile(*column).numbers)
    };
    // "Hours" beside "Shifts" and "Days" are those of a shift or a day, and not of a period.
    let plain = mapping
        .column(Role::CAPACITY)
        .filter(|column| figures.contains(column) && !says(*column, &["capacity", "available", "period", "month"]));
    match (plain, headed(SHIFTS).next(), headed(WORKING_DAYS).next()) {
        (Some(hours), shifts, Some(_)) if fits_in_a_day(region, hours) => {
            mapping.set(hours, if shifts.is_some() { Role::CapacityPerShift } else { Role::CapacityPerDay });
        }
        (Some(hours), Some(_), None) if fits_in_a_day(region, hours) => mapping.set(hours, Role::CapacityPerShift),
        _ => {}
    }
    if mapping.has(Role::CAPACITY) {
        return;
    }
    if mapping.has(Role::CapacityPerShift) {
        let (weekly, daily): (Vec<usize>, Vec<usize>) = headed(SHIFTS).partition(|column| says(*column, PER_WEEK));
        mapping.offer(Role::ShiftsPerWeek, weekly.first().copied());
        mapping.offer(Role::Shifts, daily.first().copied());
    }
    if mapping.has(Role::CapacityPerShift) || mapping.has(Role::CapacityPerDay) {
        mapping.offer(Role::WorkingDays, headed(WORKING_DAYS).next());
    }
    mapping.offer(Role::Efficiency, headed(EFFICIENCY));
    let counts = headed(COUNT).chain(figures.iter().copied().filter(|column| is_a_count(*column)));
    let count = counts
        .into_iter()
        .find(|column| mapping.at(*column).is_none() && !says(*column, SHIFTS) && !says(*column, WORKING_DAYS));
    let is_in_all = amounts.iter().filter_map(|role| mapping.column(*role)).any(|column| says(column, IN_ALL));
    mapping.offer(Role::Count, count.filter(|_| !is_in_all));
}

fn fits_in_a_day(region: &Region, hours: usize) -> bool {
    region.profile(hours).holds(|row| parse_written(region.grid.text(row, hours)).is_some_and(|hours| hours <= 24.0))
}

/// "Capacity with overtime" is a capacity.
fn is_of_overtime(heading: &Heading) -> bool {
    heading.has_any(OVERTIME) && !heading.has_any(&["with", "without", "incl", "including", "excl", "excluding"])
}

fn propose_overtime(region: &Region, candidates: &[usize], preview: &mut Preview) {
    let is_cost = |column: usize| {
        [&["cost", "rate", "price", "pay"], ON_TOP, MULTIPLE].iter().any(|names| region.heading(column).has_any(names))
    };
    let costs = [Role::Field(Figure::OvertimeCost), Role::OvertimeFactor, Role::OvertimeRate];
    for (is_of_cost, roles) in [(false, &[Role::Field(Figure::Overtime)][..]), (true, &costs)] {
        let is_wanted = |column: &usize| region.profile(*column).numbers && is_cost(*column) == is_of_cost;
        let column = candidates.iter().copied().find(is_wanted);
        let Some(column) = column.filter(|_| !roles.iter().any(|role| preview.mapping.has(*role))) else { continue };
        match overtime_column(region, column, is_of_cost, &preview.mapping) {
            Some(read_as) => {
                let how = match (read_as.role, read_as.unit) {
                    (Role::OvertimeFactor, _) => "a multiple of",
                    (Role::OvertimeRate, _) => "including",
                    (_, Some(Unit::Percent)) => "a share on top of",
                    _ => "what is paid on top of",
                };
                let notice = format!("\"{}\" was taken as {how} the usual cost.", region.title(column));
                preview.notices.extend(is_of_cost.then_some(notice));
                preview.mapping.set(column, read_as);
            }
            None => {
                let (usual, figure) =
                    if is_of_cost { ("cost", Figure::OvertimeCost) } else { ("capacity", Figure::Overtime) };
                let title = region.title(column);
                let advice = format!("head a column \"{}\" for that", figure.title());
                preview.notices.push(format!("It is not clear what \"{title}\" adds to the usual {usual}; {advice}."));
            }
        }
    }
}

/// How its numbers stand to the usual figure beside them, if that is clear.
fn overtime_column(region: &Region, column: usize, is_of_cost: bool, mapping: &Mapping) -> Option<Column> {
    let heading = region.heading(column);
    let is_in_percent = is_headed_in_percent(region, column) || region.profile(column).percents;
    let capacities = [Role::CAPACITY, Role::CapacityPerWeek, Role::CapacityPerDay, Role::CapacityPerShift];
    let usual = if is_of_cost {
        mapping.column(Role::Field(Figure::Cost))
    } else {
        capacities.into_iter().find_map(|role| mapping.column(role))
    };
    let number = |row: usize, column: usize| parse_written(region.grid.text(row, column).trim_end_matches(['%', ' ']));
    let all = |test: fn(f64, f64) -> bool| {
        region.rows.iter().all(|&row| {
            let value = number(row, column).map(|value| if is_in_percent { value / 100.0 } else { value });
            let usual = usual.and_then(|usual| number(row, usual));
            value.is_none_or(|value| value == 0.0 || usual.is_some_and(|usual| test(value, usual)))
        })
    };
    let on_top = Role::Field(if is_of_cost { Figure::OvertimeCost } else { Figure::Overtime });
    let is_on_top = !is_of_cost || heading.has_any(ON_TOP);
    let is_rate = !is_on_top && !heading.has_any(&["cost"]);
    let is_multiple = !is_on_top && (is_in_percent || heading.has_any(MULTIPLE));
    let signs = [
        (!is_in_percent && !is_multiple && !is_rate, on_top),
        (is_in_percent && all(|_, _| true) && (is_on_top || all(|value, _| value < 1.0)), on_top),
        (is_multiple && all(|value, _| value >= 1.0), Role::OvertimeFactor),
        (!is_multiple && is_rate && all(|value, usual| value >= usual), Role::OvertimeRate),
        (
            is_rate && all(|value, usual| (1.0..=LARGEST_MULTIPLE).contains(&value) && value < usual),
            Role::OvertimeFactor,
        ),
    ];
    let (_, role) = signs.into_iter().find(|(is_seen, _)| *is_seen)?;
    Some(Column { unit: is_in_percent.then_some(Unit::Percent), ..role.into() })
}
