//! What a column of times is counted in, as its cells, a column of units or its heading say.

use crate::measures::{clock_unit, parse_time, without_unit};
use crate::table::{Region, mixes_units_of_time};
use crate::words::Heading;
use hedgeplan_import::ClockUnit;

/// How many working hours they have depends on the plant.
const WORKING_SPANS: &[&str] = &["day", "days", "shift", "shifts", "week", "weeks", "tag", "tage", "jour", "jours"];
const OF_UNITS: &[&str] = &["unit", "units", "uom", "un", "einheit", "zeiteinheit", "unité", "unidad"];
/// A routing may have a column of units for each of these too.
const OTHER_TIMES: &[&str] = &["wait", "move", "queue", "lead"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stated {
    Nothing,
    Unit(ClockUnit),
    /// One that cannot be turned into hours.
    Other,
}

impl Stated {
    fn of_word(word: &str) -> Self {
        match clock_unit(word.trim_end_matches('.')) {
            Some(unit) => Self::Unit(unit),
            None if WORKING_SPANS.iter().any(|span| span.eq_ignore_ascii_case(word)) => Self::Other,
            None => Self::Nothing,
        }
    }

    /// Of a time, as in "Setup (min)", or of a rate's inverse, as in "Units per hour".
    pub fn in_heading(heading: &Heading) -> Self {
        let full = heading.in_full();
        let words: Vec<&str> = full.words().collect();
        // "Std" is "standard", unless it stands where the German for hours would.
        let is_unit =
            |k: &usize| !["std", "s"].contains(&words[*k]) || words.get(k + 1).is_none_or(|next| *next == "per");
        (0..words.len()).filter(is_unit).map(|k| Self::of_word(words[k])).fold(Self::Nothing, Self::or)
    }

    /// For each row, of the number that its cell is read as. `rival` is the table's other column of times.
    pub fn in_rows(region: &Region, column: usize, rival: Option<usize>) -> Vec<Self> {
        let (is_mixed, units) = (mixes_units_of_time(region, column), unit_column(region, column, rival));
        let word = |text: &str| if text.is_empty() { Self::Nothing } else { Self::of_word(text).or(Self::Other) };
        let stated = |&row: &usize| {
            let text = region.grid.text(row, column);
            match word(without_unit(text).1) {
                _ if parse_time(text).is_some() => Self::Unit(ClockUnit::Hours),
                Self::Unit(_) if is_mixed => Self::Unit(ClockUnit::Hours),
                own => own.or(units.map_or(Self::Nothing, |units| word(region.grid.text(row, units)))),
            }
        };
        region.rows.iter().map(stated).collect()
    }

    pub fn or(self, other: Self) -> Self {
        if self == Self::Nothing { other } else { self }
    }
}

/// The nearest that is not another time's, and rather after the times than before them.
fn unit_column(region: &Region, times: usize, rival: Option<usize>) -> Option<usize> {
    let has_own_unit = Stated::in_heading(region.heading(times)) != Stated::Nothing;
    let is_of_setups = region.heading(times).is_of_lots();
    let is_possible = |column: usize| {
        let (heading, word) = (region.heading(column), |row| Stated::of_word(region.grid.text(row, column)));
        let holds_units = match heading.has_any(OF_UNITS) {
            true => region.profile(column).holds(|row| word(row) != Stated::Nothing),
            false => !has_own_unit && region.profile(column).holds(|row| matches!(word(row), Stated::Unit(_))),
        };
        let is_anothers = heading.has_any(OTHER_TIMES)
            || if is_of_setups { heading.has_any(&["run"]) && !heading.is_of_lots() } else { heading.is_of_lots() }
            || (has_own_unit && rival.is_some_and(|rival| rival + 1 == column));
        holds_units && !is_anothers
    };
    region.columns_with(is_possible).into_iter().min_by_key(|own| (own.abs_diff(times), *own < times))
}
