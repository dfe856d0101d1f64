//! Set-up times, in the unit that capacity is counted in.

use super::amounts::{leave_out_values, read_amounts};
use super::time_units::Stated;
use crate::known::Known;
use crate::table::Region;
use hedgeplan_editor::draft::Entry;
use hedgeplan_editor::numbers::tidy;
use hedgeplan_import::{ClockUnit, Contents, Mapping, Preview, Role};
use hedgeplan_report::figures::quantity;

pub(super) struct SetupTimes {
    /// By column, and then row.
    pub times: Vec<Vec<Option<f64>>>,
    /// What they are counted in, if the table says so of every one.
    pub clock: Option<ClockUnit>,
}

/// `beside` is the unit of the run times or capacities in the same table.
pub(super) fn read_setup_times(
    region: &Region,
    columns: &[usize],
    beside: Stated,
    mapping: &Mapping,
    known: &Known,
    preview: &mut Preview,
) -> SetupTimes {
    let of_machines = known.purpose.machines.iter().find_map(|machine| machine.clock);
    let assumed = mapping.capacity_unit.or(of_machines).unwrap_or(ClockUnit::Hours);
    let capacity = beside.or(Stated::Unit(assumed));
    let mut all = Vec::new();
    let mut example = None;
    let mut has_unstated = false;
    for &column in columns {
        let mut times = read_amounts(region, column, mapping, preview);
        let units = Stated::in_rows(region, column, Role::SetupTimeUnit, mapping);
        let is_stuck = |k: usize, time: f64| time > 0.0 && factor(units[k], capacity).is_none();
        let cause = "cannot be turned into the unit of capacity; give it in that unit, and name none";
        leave_out_values(region, column, &mut times, is_stuck, cause, preview);
        for (time, unit) in times.iter_mut().zip(units).filter_map(|(time, unit)| Some((time.as_mut()?, unit))) {
            let written = *time;
            *time = tidy(written * factor(unit, capacity).unwrap_or(1.0));
            if let Some(clock) = unit.clock().filter(|_| *time != tidy(written)) {
                example.get_or_insert(format!(": {written} {} became {}", clock.name(), quantity(*time)));
            }
            has_unstated |= unit == Stated::Nothing && written > 0.0;
        }
        all.push(times);
    }
    if all.iter().flatten().flatten().any(|time| *time > 0.0) {
        preview.mapping.capacity_unit = (beside == Stated::Nothing).then_some(assumed);
        let verb = match (&example, has_unstated) {
            (Some(_), _) => "were turned into",
            (None, true) => "name no unit, and were taken to be in",
            (None, false) => "are in",
        };
        let unit = match beside {
            Stated::Unit(unit) if mapping.contents == Some(Contents::Machines) => {
                format!("{}, like the capacities", unit.name())
            }
            Stated::Unit(unit) => format!("{}, like the run times", unit.name()),
            Stated::Other => "the unit of the run times".into(),
            Stated::Nothing => format!("{}, which capacity must be counted in", assumed.name()),
        };
        preview.notices.push(format!("Set-up times {verb} {unit}{}.", example.unwrap_or_default()));
    }
    SetupTimes { times: all, clock: capacity.clock().filter(|_| !has_unstated) }
}

fn factor(from: Stated, capacity: Stated) -> Option<f64> {
    match (from, capacity) {
        (Stated::Nothing, _) => Some(1.0),
        (Stated::Unit(from), Stated::Unit(to)) => Some(from.measured_in(to)),
        _ => None,
    }
}

/// For each of a product's machines, or each of a machine's products. A 0 leaves the times that a routing gave.
/// `capacities` is the unit of those in a table of machines.
pub(super) fn read_common_setups(
    region: &Region,
    capacities: Option<Stated>,
    entries: &mut [Entry],
    mapping: &Mapping,
    known: &Known,
    preview: &mut Preview,
) {
    let Some(column) = mapping.column(Role::SetupTime) else { return };
    let SetupTimes { times, clock } =
        read_setup_times(region, &[column], capacities.unwrap_or(Stated::Nothing), mapping, known, preview);
    for (entry, time) in entries.iter_mut().zip(times.concat()) {
        entry.common_setup_time = time.filter(|time| *time > 0.0).map(|time| time.to_string());
    }
    let scope = if mapping.contents == Some(Contents::Machines) {
        "for each product that a machine makes"
    } else {
        "on each of a product's machines"
    };
    preview.notices.push(format!("A set-up time holds {scope}."));
    if capacities.is_none() {
        preview.patch.clock = clock;
    }
}
