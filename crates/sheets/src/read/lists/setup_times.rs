//! Set-up times, in the unit that capacity is counted in.

use super::amounts::{leave_out_values, read_amounts};
use super::time_units::Stated;
use crate::measures::tidy;
use crate::table::Region;
use crate::words::{Heading, LotHeading};
use hedgeplan_import::{Choices, ClockUnit, Obstacle, Preview};
use hedgeplan_report::figures::quantity;

/// The run times that stand beside set-up times.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub column: usize,
    pub unit: Stated,
}

/// Where a routing has both, the machine's time comes before the setter's.
pub(super) fn setup_time_column(region: &Region, candidates: &[usize]) -> Option<usize> {
    let is_time = |own: &usize| {
        let profile = region.profile(*own);
        region.heading(*own).about_lots() == Some(LotHeading::SetupTime) && (profile.numbers || profile.times)
    };
    candidates.iter().copied().filter(is_time).min_by_key(|own| region.heading(*own).has_any(&["labor", "labour"]))
}

/// A table of changeovers from one product to another has no one time for a product.
pub(super) fn refuse_sequences(region: &Region) -> Result<(), Obstacle> {
    let lists_names = |word: &str| {
        region.columns.iter().any(|own| region.heading(*own).has_any(&[word]) && region.profile(*own).is_text())
    };
    if lists_names("from") && lists_names("to") {
        let cause = "its set-up times depend on the product before, but the order of runs is not planned";
        return Err(Obstacle::new(format!("{cause}; give a usual time for each product and machine")));
    }
    Ok(())
}

/// By column, and then row. `heading` says what all the columns hold.
pub(super) fn read_setup_times(
    region: &Region,
    columns: &[usize],
    heading: &Heading,
    run: Option<Run>,
    choices: &Choices,
    preview: &mut Preview,
) -> Vec<Vec<Option<f64>>> {
    let of_runs = run.map_or(Stated::Nothing, |run| run.unit);
    let assumed = choices.capacity_unit.unwrap_or(ClockUnit::Hours);
    let capacity = of_runs.or(Stated::Unit(assumed));
    let headed = choices.setup_time_unit.map_or(Stated::in_heading(heading), Stated::Unit);
    let (mut all, mut example, mut has_unstated) = (Vec::new(), None, false);
    for &column in columns {
        let (mut times, units) = (
            read_amounts(region, column, choices, preview),
            Stated::in_rows(region, column, run.map(|run| run.column)),
        );
        let is_stuck = |k: usize, time: f64| time > 0.0 && factor(units[k].or(headed), capacity).is_none();
        let cause = "cannot be turned into the unit of capacity; give it in that unit, and name none";
        leave_out_values(region, column, &mut times, is_stuck, cause, preview);
        for (time, own) in times.iter_mut().zip(units).filter_map(|(time, own)| Some((time.as_mut()?, own))) {
            let (unit, written) = (own.or(headed), *time);
            *time = tidy(written * factor(unit, capacity).unwrap_or(1.0));
            if let Stated::Unit(unit) = unit.or(capacity) {
                preview.found.setup_time_unit =
                    preview.found.setup_time_unit.or((own == Stated::Nothing).then_some(unit));
                if *time != tidy(written) {
                    example.get_or_insert(format!(": {written} {} became {}", unit.name(), quantity(*time)));
                }
            }
            has_unstated |= unit == Stated::Nothing && written > 0.0;
        }
        all.push(times);
    }
    if all.iter().flatten().flatten().any(|time| *time > 0.0) {
        preview.found.capacity_unit = (of_runs == Stated::Nothing).then_some(assumed);
        let verb = match (&example, has_unstated) {
            (Some(_), _) => "were turned into",
            (None, true) => "name no unit, and were taken to be in",
            (None, false) => "are in",
        };
        let unit = match of_runs {
            Stated::Unit(unit) => format!("{}, like the run times", unit.name()),
            Stated::Other => "the unit of the run times".into(),
            Stated::Nothing => format!("{}, which capacity must be counted in", assumed.name()),
        };
        preview.notices.push(format!("Set-up times {verb} {unit}{}.", example.unwrap_or_default()));
    }
    all
}

fn factor(from: Stated, capacity: Stated) -> Option<f64> {
    match (from, capacity) {
        (Stated::Nothing, _) => Some(1.0),
        (Stated::Unit(from), Stated::Unit(to)) => Some(from.measured_in(to)),
        _ => None,
    }
}
