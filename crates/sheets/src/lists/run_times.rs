//! From the run times of a routing to the capacity that one unit takes.

use super::time_units::Stated;
use crate::table::{Region, Repeats, read_quantities};
use crate::words::means_missing;
use hedgeplan_import::{Choices, ClockUnit, Obstacle, Preview};

/// What each line's time is multiplied by, or `None` if that cannot be read.
pub(super) type Scales = Vec<Option<f64>>;

/// For a column of base quantities, or else for a count in the heading of the `times`.
pub(super) fn per_unit(
    region: &Region,
    times: Option<usize>,
    base: Option<usize>,
    choices: &Choices,
    preview: &mut Preview,
) -> Result<Scales, Obstacle> {
    let Some(column) = base else {
        let units = times.and_then(|times| region.heading(times).per_count());
        preview.notices.extend(units.map(|units| format!("Times were divided by {units}, as their heading says.")));
        return Ok(vec![Some(units.map_or(1.0, f64::recip)); region.rows.len()]);
    };
    let bases = read_quantities(region, &[column], Repeats::ForEachRow, choices, preview)?.concat();
    let scale = |(row, base): (&usize, Option<f64>)| {
        base.or(means_missing(region.grid.text(*row, column)).then_some(1.0)).filter(|base| *base > 0.0).map(f64::recip)
    };
    preview.notices.push(format!("Times were divided by \"{}\".", region.title(column)));
    Ok(region.rows.iter().zip(bases).map(scale).collect())
}

/// Times in one unit stay in it, since capacity may be in it too. Several become hours. Returns the unit.
pub(super) fn to_one_unit(
    region: &Region,
    times: usize,
    setups: Option<usize>,
    scales: &mut Scales,
    preview: &mut Preview,
) -> Stated {
    let headed = Stated::in_heading(region.heading(times));
    let units = Vec::from_iter(Stated::in_rows(region, times, setups).into_iter().map(|own| own.or(headed)));
    let has_time = |k: &usize| region.grid.text(region.rows[*k], times).contains(|c| ('1'..='9').contains(&c));
    let mut stated = (0..units.len()).filter(has_time).map(|k| units[k]).filter(|own| *own != Stated::Nothing);
    let first = stated.next().unwrap_or(headed);
    if stated.all(|other| other == first) {
        return first;
    }
    for k in (0..units.len()).filter(has_time) {
        scales[k] = match units[k] {
            Stated::Unit(unit) => scales[k].map(|scale| scale * unit.measured_in(ClockUnit::Hours)),
            _ => None,
        };
    }
    preview.notices.push(format!("\"{}\" has several units of time, so all were read as hours.", region.title(times)));
    Stated::Unit(ClockUnit::Hours)
}
