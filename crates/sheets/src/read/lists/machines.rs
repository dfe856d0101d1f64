//! A table of machines: capacity as it stands or from its factors, costs and overtime.

use super::rows::{entries_named, keep_named, put_numbers, read_by_period, read_plain_fields, refuse_contradictions};
use super::setup_times::read_common_setups;
use crate::calendar::days_in_a_period;
use crate::known::Known;
use crate::measures::clock_unit;
use crate::read::required::required;
use crate::table::{Region, Repeats, as_share, read_quantities};
use hedgeplan_editor::draft::{Entry, Figure};
use hedgeplan_editor::numbers::tidy;
use hedgeplan_import::{ClockUnit, Mapping, Obstacle, Preview, Question, Role, Unit};
use hedgeplan_report::figures::quantity;

const CAPACITIES: [Role; 4] = [Role::CAPACITY, Role::CapacityPerWeek, Role::CapacityPerDay, Role::CapacityPerShift];
const COST: Role = Role::Field(Figure::Cost);
const OVERTIME: Role = Role::Field(Figure::Overtime);
const OVERTIME_COST: Role = Role::Field(Figure::OvertimeCost);
const READ_APART: [Figure; 4] = [Figure::Capacity, Figure::Cost, Figure::Overtime, Figure::OvertimeCost];
const DAYS_IN_A_WEEK: f64 = 7.0;
/// An efficiency above this is in percent. One of 1.1 is a machine that beats its standard.
const LARGEST_EFFICIENCY: f64 = 2.0;

pub(crate) fn read_machines(
    region: &mut Region,
    mapping: &Mapping,
    known: &Known,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let name = required(mapping, Role::Machine)?;
    keep_named(region, &[name], None, mapping, preview)?;
    let mut entries = entries_named(region, name);
    if mapping.has(Role::Across) {
        read_by_period(region, Figure::Capacity, &mut entries, mapping, preview)?;
    } else {
        read_figures(region, &mut entries, mapping, known, preview)?;
    }
    refuse_contradictions(region, name, &entries)?;
    preview.patch.machines = entries;
    preview.patch.adds_machines = true;
    Ok(())
}

/// A table's columns of numbers, read together so that they settle one notation.
struct Figures<'a> {
    region: &'a Region<'a>,
    mapping: &'a Mapping,
    columns: Vec<usize>,
    values: Vec<Vec<Option<f64>>>,
    /// What the table's capacities and costs are counted in.
    clock: Option<ClockUnit>,
}

impl Figures<'_> {
    fn at(&self, column: usize, k: usize) -> Option<f64> {
        self.values[self.columns.iter().position(|read| *read == column)?][k]
    }

    fn of(&self, role: Role, k: usize) -> Option<f64> {
        self.at(self.mapping.column(role)?, k)
    }

    /// How many of the table's units of time there are in one of that column's.
    fn scale(&self, role: Role) -> f64 {
        let clock = self.mapping.column(role).and_then(|column| self.mapping.unit(column)?.clock());
        clock.zip(self.clock).map_or(1.0, |(from, to)| from.measured_in(to))
    }

    /// Its value as a share, if its cell or its column is in percent.
    fn share(&self, role: Role, k: usize) -> Option<f64> {
        let column = self.mapping.column(role)?;
        let row = self.region.rows[k];
        let is_in_percent =
            self.mapping.unit(column) == Some(Unit::Percent) || self.region.grid.text(row, column).ends_with('%');
        is_in_percent.then_some(as_share(self.region, row, column, self.at(column, k)?, true))
    }
}

fn read_figures(
    region: &Region,
    entries: &mut [Entry],
    mapping: &Mapping,
    known: &Known,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    read_plain_fields(region, &READ_APART, entries, mapping, preview)?;
    let factors = [Role::Shifts, Role::ShiftsPerWeek, Role::WorkingDays, Role::Count, Role::Efficiency];
    let money = [COST, OVERTIME_COST, Role::OvertimeFactor, Role::OvertimeRate];
    let columns = Vec::from_iter(
        CAPACITIES.into_iter().chain(factors).chain(money).chain([OVERTIME]).flat_map(|role| mapping.columns_of(role)),
    );
    let values = read_quantities(region, &columns, Repeats::ForEachRow, mapping, preview)?;
    let figures = Figures { region, mapping, columns, values, clock: table_clock(region, mapping) };
    preview.patch.clock = figures.clock;

    let capacities = read_capacities(&figures, known, preview)?;
    let costs = Vec::from_iter((0..entries.len()).map(|k| Some(tidy(figures.of(COST, k)? / figures.scale(COST)))));
    let overtime = |k: usize| match figures.share(OVERTIME, k) {
        Some(share) => Some(tidy(share * capacities[k]?)),
        None => Some(tidy(figures.of(OVERTIME, k)? * figures.scale(OVERTIME))),
    };
    put_numbers(entries, Figure::Overtime, (0..region.rows.len()).map(overtime));
    put_numbers(
        entries,
        Figure::OvertimeCost,
        costs.iter().enumerate().map(|(k, cost)| premium(&figures, k, *cost).map(tidy)),
    );
    put_numbers(entries, Figure::Capacity, capacities);
    put_numbers(entries, Figure::Cost, costs);
    let has_capacities = CAPACITIES.iter().any(|role| mapping.has(*role)) || figures.clock.is_some();
    read_common_setups(
        region,
        has_capacities.then(|| figures.clock.map(Unit::from).into()),
        entries,
        mapping,
        known,
        preview,
    );
    Ok(())
}

/// That of its capacities. Where it has none, that of its costs or overtime.
fn table_clock(region: &Region, mapping: &Mapping) -> Option<ClockUnit> {
    let of_column = |role: Role| mapping.unit(mapping.column(role)?)?.clock();
    let mut labels = mapping
        .column(Role::Field(Figure::Unit))
        .into_iter()
        .flat_map(|column| region.rows.iter().map(move |row| clock_unit(region.name(*row, column))));
    if let Some(first) = labels.next() {
        return first.filter(|_| labels.all(|other| other == first));
    }
    match CAPACITIES.into_iter().find(|role| mapping.has(*role)) {
        Some(role) => of_column(role),
        None if mapping.weekly_hours.is_some() => Some(ClockUnit::Hours),
        None => of_column(COST).or(of_column(OVERTIME)),
    }
}

/// By row: hours or the like, times shifts, days, machines and efficiency, as far as the table has them.
fn read_capacities(figures: &Figures, known: &Known, preview: &mut Preview) -> Result<Vec<Option<f64>>, Obstacle> {
    let Figures { region, mapping, .. } = *figures;
    let rows = 0..region.rows.len();
    let role = CAPACITIES.into_iter().find(|role| mapping.has(*role));
    if role.is_none() && mapping.weekly_hours.is_none() {
        let has_other_figures = [COST, OVERTIME, OVERTIME_COST, Role::SetupTime, Role::Field(Figure::Unit)]
            .iter()
            .any(|role| mapping.has(*role));
        let has_capacity = |row: &usize| {
            let name = region.name(*row, mapping.column(Role::Machine).unwrap_or(0));
            known.purpose.machines.iter().any(|machine| machine.has_capacity && machine.name == name)
        };
        let is_known_already = known.purpose.is_of_a_load && region.rows.iter().all(has_capacity);
        let is_needed = (!has_other_figures || mapping.has(Role::Count)) && !is_known_already;
        let cause = "no column says how long a machine works";
        return if is_needed {
            Err(Obstacle::asking(Question::WeeklyHours, cause))
        } else {
            Ok(vec![None; rows.len()])
        };
    }

    let period = days_in_a_period(&known.purpose.periods, mapping);
    let title = |role: Role| mapping.column(role).map(|column| format!("\"{}\"", region.title(column)));
    let weeks = || {
        let cause = "its capacity is by the day or the week, but the scenario's periods do not say how long they are";
        period.map(|days| days / DAYS_IN_A_WEEK).ok_or_else(|| Obstacle::asking(Question::PeriodLength, cause))
    };
    let working_days = |k: usize| match figures.of(Role::WorkingDays, k).or(mapping.working_days) {
        _ if period == Some(1.0) => Ok(1.0),
        // More days than a week has are those of a period.
        Some(days) if days > DAYS_IN_A_WEEK => Ok(days),
        Some(days) => Ok(days * weeks()?),
        None => {
            let cause = format!(
                "{} is for a day or a shift, and nothing says how many working days a week has",
                role.and_then(title).unwrap_or_default()
            );
            Err(Obstacle::asking(Question::WorkingDays, cause))
        }
    };
    let efficiency = |column: usize, k: usize| {
        let value = figures.at(column, k).filter(|value| *value > 0.0).unwrap_or(1.0);
        as_share(region, region.rows[k], column, value, value > LARGEST_EFFICIENCY)
    };
    let weekly =
        mapping.weekly_hours.map(|hours| hours * figures.clock.map_or(1.0, |to| ClockUnit::Hours.measured_in(to)));
    let capacity = |k: usize| {
        let Some(hours) = role.map_or(weekly, |role| Some(figures.of(role, k)? * figures.scale(role))) else {
            return Ok(None);
        };
        let spans = match role {
            Some(Role::CAPACITY) => 1.0,
            // Periods that are only numbered are most often the weeks that the heading speaks of.
            Some(Role::CapacityPerWeek) | None => weeks().unwrap_or(1.0),
            Some(Role::CapacityPerDay) => working_days(k)?,
            Some(_) => match figures.of(Role::ShiftsPerWeek, k) {
                Some(shifts) => shifts * weeks()?,
                None => figures.of(Role::Shifts, k).unwrap_or(1.0) * working_days(k)?,
            },
        };
        let efficiency: f64 =
            mapping.columns_of(Role::Efficiency).into_iter().map(|column| efficiency(column, k)).product();
        Ok(Some(tidy(hours * spans * figures.of(Role::Count, k).unwrap_or(1.0) * efficiency)))
    };
    let capacities = rows.map(capacity).collect::<Result<Vec<_>, Obstacle>>()?;
    let written = role.map_or(mapping.weekly_hours, |role| figures.of(role, 0));
    if let Some(first) = capacities[0].filter(|first| Some(*first) != written) {
        let name = region.name(region.rows[0], required(mapping, Role::Machine)?);
        let unit = figures.clock.map_or("", ClockUnit::name);
        preview.notices.push(
            format!("Capacities were multiplied up to a period: \"{name}\" has {} {unit}.", quantity(first))
                .replace(" .", "."),
        );
    }
    Ok(capacities)
}

/// What a unit of overtime costs on top of the `usual` cost.
fn premium(figures: &Figures, k: usize, usual: Option<f64>) -> Option<f64> {
    let usual = usual.unwrap_or(0.0);
    let less_usual = |in_full: f64| if in_full == 0.0 { 0.0 } else { in_full - usual };
    let on_top = figures
        .share(OVERTIME_COST, k)
        .map(|share| share * usual)
        .or(figures.of(OVERTIME_COST, k).map(|cost| cost / figures.scale(OVERTIME_COST)));
    let factor = figures.share(Role::OvertimeFactor, k).or(figures.of(Role::OvertimeFactor, k));
    let rate = figures.of(Role::OvertimeRate, k).map(|rate| rate / figures.scale(Role::OvertimeRate));
    on_top.or(factor.map(|factor| less_usual(factor * usual))).or(rate.map(less_usual))
}
