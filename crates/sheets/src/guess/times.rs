//! What a column of times is counted in, as its heading or a column of units says.

use crate::measures::{clock_unit, parse_time, span_named, without_unit};
use crate::table::Region;
use crate::vocabulary::routings::{IN_UNITS_OF_CAPACITY, OF_UNITS, OTHER_TIMES};
use crate::words::{Heading, LotHeading};
use hedgeplan_import::{Mapping, Obstacle, Question, Role, Unit};

/// Of a time, as in "Setup (min)", or of a rate's inverse, as in "Units per hour".
pub(super) fn unit_in_heading(heading: &Heading) -> Option<Unit> {
    let full = heading.in_full();
    let words: Vec<&str> = full.words().collect();
    // "Std" is "standard", unless it stands where the German for hours would.
    let may_be_unit =
        |k: &usize| !["std", "s"].contains(&words[*k]) || words.get(k + 1).is_none_or(|next| *next == "per");
    (0..words.len()).filter(may_be_unit).find_map(|k| span_named(words[k]))
}

/// For each column with this role: `said` comes first, then what the column has already, and then what its heading says.
pub(super) fn propose_unit(
    region: &Region,
    role: Role,
    said: Option<Unit>,
    headed: impl Fn(&Heading) -> Option<Unit>,
    mapping: &mut Mapping,
) {
    for (index, column) in mapping.columns.iter_mut().filter(|(_, column)| column.role == role) {
        column.unit = said.or(column.unit).or_else(|| headed(region.heading(*index)));
    }
}

/// Where a routing has both, the machine's time comes before the setter's.
pub(super) fn setup_time_column(region: &Region, candidates: &[usize]) -> Option<usize> {
    let is_time = |column: &usize| {
        let profile = region.profile(*column);
        region.heading(*column).about_lots() == Some(LotHeading::SetupTime) && (profile.numbers || profile.times)
    };
    candidates
        .iter()
        .copied()
        .filter(is_time)
        .min_by_key(|column| region.heading(*column).has_any(&["labor", "labour"]))
}

/// `run` is the column of run times, if the table has one.
pub(super) fn propose_setup_units(region: &Region, run: Option<usize>, mapping: &mut Mapping) {
    propose_unit(region, Role::SetupTime, mapping.setup_time_unit, unit_in_heading, mapping);
    let units = mapping.column(Role::SetupTime).and_then(|setups| unit_column(region, setups, run));
    match units {
        // One column of units may serve both times.
        Some(units) if mapping.role(units) == Role::RunTimeUnit => mapping.set(units, Role::TimeUnit),
        units => mapping.offer(Role::SetupTimeUnit, units),
    }
}

/// The nearest that is not another time's, and rather after the times than before them.
pub(super) fn unit_column(region: &Region, times: usize, rival: Option<usize>) -> Option<usize> {
    let has_own_unit = unit_in_heading(region.heading(times)).is_some();
    let is_of_setups = region.heading(times).is_of_lots();
    let is_possible = |column: usize| {
        let heading = region.heading(column);
        let text = |row| region.grid.text(row, column).trim_end_matches('.');
        let holds_units = match heading.has_any(OF_UNITS) {
            true => region.profile(column).holds(|row| span_named(text(row)).is_some()),
            false => !has_own_unit && region.profile(column).holds(|row| clock_unit(text(row)).is_some()),
        };
        let is_anothers = heading.has_any(OTHER_TIMES)
            || if is_of_setups { heading.has_any(&["run"]) && !heading.is_of_lots() } else { heading.is_of_lots() }
            || (has_own_unit && rival.is_some_and(|rival| rival + 1 == column));
        holds_units && !is_anothers
    };
    region.columns_with(is_possible).into_iter().min_by_key(|column| (column.abs_diff(times), *column < times))
}

pub(super) fn require_unit(region: &Region, run: usize, mapping: &Mapping) -> Result<(), Obstacle> {
    let is_told = mapping.unit(run).is_some()
        || mapping.has(Role::RunTimeUnit)
        || mapping.has(Role::TimeUnit)
        || cells_name_their_unit(region, run)
        || region.heading(run).has_any(IN_UNITS_OF_CAPACITY);
    let cause = || format!("\"{}\" does not say whether it is in hours, minutes or seconds", region.title(run));
    if is_told { Ok(()) } else { Err(Obstacle::asking(Question::RunTimeUnit, cause())) }
}

/// As in `6 min` and `0:06:00`.
fn cells_name_their_unit(region: &Region, column: usize) -> bool {
    region.profile(column).holds(|row| {
        let text = region.grid.text(row, column);
        parse_time(text).is_some() || !without_unit(text).1.is_empty()
    })
}
