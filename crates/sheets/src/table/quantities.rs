//! Columns of numbers. The notation is settled for a whole column, never cell by cell.

use super::region::Region;
use crate::faults::{Fault, left_out};
use crate::grid::Grid;
use crate::measures::{hours_in, parse_time, without_unit};
use crate::words;
use hedgeplan_core::scenario::limits::LARGEST_NUMBER;
use hedgeplan_editor::numbers::{Notation, parse, telltale, times_power_of_ten};
use hedgeplan_import::{Mapping, Obstacle, Preview, Question, Role, Unit};

/// One cell in another notation than this many is a slip, and not a column of two minds.
const CLEAR_MAJORITY: usize = 5;

/// What a number means in the further rows that its merged cell spans.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Repeats {
    /// A margin holds for each of them.
    ForEachRow,
    /// A quantity was sold only once.
    CountOnce,
}

/// What a column's cells say about their notation. Each list has the rows that show it.
#[derive(Default)]
struct Signs {
    point: Vec<usize>,
    comma: Vec<usize>,
    /// The first that reads differently in the two notations, like 1,234.
    doubtful: Option<usize>,
    /// A doubtful cell that ends in 0: a decimal would not, unless every cell had three decimals.
    ends_in_zero: bool,
    has_small_whole: bool,
}

impl Signs {
    fn of(region: &Region, column: usize) -> Self {
        let (mut signs, grid) = (Self::default(), region.grid);
        for &row in region.rows.iter().filter(|row| grid.native_number(**row, column).is_none()) {
            let text = without_unit(grid.text(row, column)).0;
            if text.bytes().all(|byte| byte.is_ascii_digit()) {
                signs.has_small_whole |= (2..4).contains(&text.len());
                continue;
            }
            match telltale(text) {
                Some(Notation::Point) => signs.point.push(row),
                Some(Notation::Comma) => signs.comma.push(row),
                None if parse(text, Notation::Point) != parse(text, Notation::Comma) => {
                    signs.ends_in_zero |= text.ends_with('0');
                    signs.doubtful.get_or_insert(row);
                }
                None => {}
            }
        }
        signs
    }

    fn tell_nothing(&self) -> bool {
        self.point.is_empty() && self.comma.is_empty() && self.doubtful.is_none()
    }
}

/// What reading had to decide, over all columns.
#[derive(Default)]
struct Remarks {
    dashes: usize,
    first_time: Option<String>,
    unreadable: usize,
    first_unreadable: Option<String>,
}

/// The values of these columns, by column and then row. `None` is a value that is missing or unreadable.
pub(crate) fn read_quantities(
    region: &Region,
    columns: &[usize],
    repeats: Repeats,
    mapping: &Mapping,
    preview: &mut Preview,
) -> Result<Vec<Vec<Option<f64>>>, Obstacle> {
    let mut signs: Vec<Signs> = columns.iter().map(|column| Signs::of(region, *column)).collect();
    // A product's figures are read a few at a time, and all of them tell.
    if signs.iter().any(|signs| signs.doubtful.is_some()) {
        let is_a_figure = |role: Role| {
            matches!(role, Role::Field(figure) if figure.holds_numbers()) || [Role::Mean, Role::Sd].contains(&role)
        };
        let others =
            mapping.columns.iter().filter(|(index, column)| is_a_figure(column.role) && !columns.contains(index));
        signs.extend(others.map(|(index, _)| Signs::of(region, *index)));
    }
    let (mut remarks, mut values) = (Remarks::default(), Vec::new());
    for (&column, own) in columns.iter().zip(&signs) {
        let notation = mapping.notation.map_or_else(|| notation(region.grid, column, own, &signs), Ok)?;
        if !own.tell_nothing() {
            preview.mapping.notation = Some(notation);
        }
        values.push(read_column(region, column, notation, repeats, mapping, &mut remarks)?);
    }
    if let Some(first) = remarks.first_unreadable {
        if values.iter().flatten().all(Option::is_none) {
            return Err(Obstacle::new(first));
        }
        preview.notices.push(left_out(remarks.unreadable, "value", &first));
    }
    preview.notices.extend(remarks.first_time.map(|example| format!("Times were read as hours: {example}.")));
    if remarks.dashes > 0 {
        let dashes = remarks.dashes;
        preview.notices.push(format!("A dash was read as 0, as in Excel's accounting format ({dashes} in all)."));
    }
    Ok(values)
}

fn read_column(
    region: &Region,
    column: usize,
    notation: Notation,
    repeats: Repeats,
    mapping: &Mapping,
    remarks: &mut Remarks,
) -> Result<Vec<Option<f64>>, Obstacle> {
    let (grid, mut unreadable) = (region.grid, Vec::new());
    let mixes_times = repeats == Repeats::ForEachRow && mixes_units_of_time(region, column);
    let in_an_hour = if has_minutes_and_seconds(region, column, mapping) { 60.0 } else { 1.0 };
    let value = |&row: &usize| {
        if repeats == Repeats::CountOnce && grid.is_merged_with_above(row, column) {
            return Some(0.0);
        }
        let text = grid.text(row, column);
        let (digits, unit) = without_unit(text);
        let written = || Some(times_unit(parse(digits, notation)?, unit));
        let number = grid.native_number(row, column).or_else(written);
        let hours = match number {
            Some(number) => hours_in(unit).filter(|_| mixes_times).map(|hours| number * hours),
            None => parse_time(text).map(|time| time / in_an_hour),
        };
        if let Some(hours) = hours {
            remarks.first_time.get_or_insert_with(|| format!("{text} is {}", (hours * 1e6).round() / 1e6));
        }
        match hours.or(number) {
            Some(value) if value.abs() <= LARGEST_NUMBER => return Some(value),
            Some(_) => unreadable.push((row, "is too large")),
            None if words::means_missing(text) => {}
            None if matches!(text.trim_matches(['$', '€', '£', ' ']), "-" | "–" | "—") => {
                remarks.dashes += 1;
                return Some(0.0);
            }
            None => unreadable.push((row, "is not a number")),
        }
        None
    };
    let values = region.rows.iter().map(value).collect();
    if let Some((row, cause)) = unreadable.first() {
        let first = format!("{}: \"{}\" {cause}", grid.place(*row, column), grid.text(*row, column));
        if unreadable.len() > 1 {
            Fault::Unreadable.refusal(unreadable.len(), region.rows.len(), &first)?;
        }
        remarks.unreadable += unreadable.len();
        remarks.first_unreadable.get_or_insert(first);
    }
    Ok(values)
}

/// Odoo writes six and a half minutes as 06:30. Under "minutes", a planner's 0:45 and 00:45 are three quarters of an hour.
fn has_minutes_and_seconds(region: &Region, column: usize, mapping: &Mapping) -> bool {
    let texts = || region.rows.iter().map(|row| region.grid.text(*row, column)).filter(|text| !text.is_empty());
    let is_padded = |text: &str| text.split_once(':').is_some_and(|(first, last)| first.len() >= 2 && last.len() == 2);
    mapping.unit(column) == Some(Unit::Minutes)
        && texts().all(is_padded)
        && texts().any(|text| !text.starts_with("00:"))
}

fn times_unit(number: f64, unit: &str) -> f64 {
    if unit == "%" { times_power_of_ten(number, -2) } else { number }
}

/// "6 min" is 6 among minutes, since capacity may be in minutes too. Beside "1 h" it can only be 0.1.
pub(crate) fn mixes_units_of_time(region: &Region, column: usize) -> bool {
    let hours = |row: &usize| {
        let text = region.grid.text(*row, column);
        hours_in(without_unit(text).1).or_else(|| parse_time(text).map(|_| 1.0))
    };
    let mut units = region.rows.iter().filter_map(hours);
    units.next().is_some_and(|first| units.any(|other| other != first))
}

fn notation(grid: &Grid, column: usize, own: &Signs, all: &[Signs]) -> Result<Notation, Obstacle> {
    let quoted = |row: usize| format!("\"{}\" ({})", grid.text(row, column), grid.place(row, column));
    let doubtful = match (own.point.len(), own.comma.len(), own.doubtful) {
        (0, 0, Some(doubtful)) => doubtful,
        (_, 0, _) | (CLEAR_MAJORITY.., 1, _) => return Ok(Notation::Point),
        (0, _, _) | (1, CLEAR_MAJORITY.., _) => return Ok(Notation::Comma),
        _ => {
            let (point, comma) = (quoted(own.point[0]), quoted(own.comma[0]));
            return Err(Obstacle::new(format!("one column mixes decimal marks: {point} and {comma}")));
        }
    };
    let any = |sign: fn(&Signs) -> bool| all.iter().any(sign);
    let as_thousands = if grid.text(doubtful, column).contains('.') { Notation::Comma } else { Notation::Point };
    let looks_grouped = any(|signs| signs.ends_in_zero) && any(|signs| signs.has_small_whole);
    // Where commas separate cells, points mark decimals, unless the numbers themselves suggest otherwise.
    let has_commas = grid.delimiter == Some(b',');
    // Where semicolons do, commas mark decimals: 12,500 there may well be twelve and a half.
    let is_against_custom = grid.delimiter == Some(b';') && as_thousands == Notation::Point;
    match (any(|signs| !signs.point.is_empty()), any(|signs| !signs.comma.is_empty())) {
        (true, false) => Ok(Notation::Point),
        (false, true) => Ok(Notation::Comma),
        (false, false) if has_commas && !(looks_grouped && as_thousands == Notation::Comma) => Ok(Notation::Point),
        (false, false) if looks_grouped && !has_commas && !is_against_custom => Ok(as_thousands),
        _ => Err(Obstacle::asking(
            Question::Notation,
            format!("{} could have a thousands separator or three decimals", quoted(doubtful)),
        )),
    }
}
