//! Columns of numbers. The notation is settled for a whole column, never cell by cell.

use crate::grid::Grid;
use crate::region::Region;
use crate::words;
use hedgeplan_core::scenario::limits::LARGEST_NUMBER;
use hedgeplan_editor::import::{Choices, Obstacle, Preview, Question};
use hedgeplan_editor::numbers::{Notation, parse, telltale};

/// What a column's cells say about their notation. Each field is the first row that shows it.
#[derive(Default)]
struct Signs {
    point: Option<usize>,
    comma: Option<usize>,
    /// Reads differently in the two notations, like 1,234.
    doubtful: Option<usize>,
    /// A doubtful cell that ends in 0: a decimal would not, unless every cell had three decimals.
    ends_in_zero: bool,
    has_small_whole: bool,
}

impl Signs {
    fn of(region: &Region, column: usize) -> Self {
        let (mut signs, grid) = (Self::default(), region.grid);
        for &row in region.rows.iter().filter(|row| grid.native_number(**row, column).is_none()) {
            let text = grid.text(row, column).trim_end_matches('%');
            if !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()) {
                signs.has_small_whole |= (2..4).contains(&text.len());
                continue;
            }
            let slot = match telltale(text) {
                Some(Notation::Point) => &mut signs.point,
                Some(Notation::Comma) => &mut signs.comma,
                None if parse(text, Notation::Point) != parse(text, Notation::Comma) => {
                    signs.ends_in_zero |= text.ends_with('0');
                    &mut signs.doubtful
                }
                None => continue,
            };
            slot.get_or_insert(row);
        }
        signs
    }
}

/// The values of these columns, by column and then row. `None` is a missing value.
pub(crate) fn read(
    region: &Region,
    columns: &[usize],
    choices: &Choices,
    preview: &mut Preview,
) -> Result<Vec<Vec<Option<f64>>>, Obstacle> {
    let grid = region.grid;
    let signs: Vec<Signs> = columns.iter().map(|column| Signs::of(region, *column)).collect();
    let (mut dashes, mut values) = (0, Vec::new());
    for (&column, own) in columns.iter().zip(&signs) {
        let notation = choices.notation.map_or_else(|| notation(grid, column, own, &signs), Ok)?;
        if own.point.or(own.comma).or(own.doubtful).is_some() || preview.found.notation.is_none() {
            preview.found.notation = Some(notation);
        }
        let value = |&row: &usize| {
            let text = grid.text(row, column);
            let percent =
                || Some(hedgeplan_editor::numbers::times_power_of_ten(parse(text.strip_suffix('%')?, notation)?, -2));
            match grid.native_number(row, column).or_else(|| parse(text, notation)).or_else(percent) {
                Some(value) if value.abs() <= LARGEST_NUMBER => Ok(Some(value)),
                Some(_) => Err(Obstacle::new(format!("{}: {text} is too large", grid.place(row, column)))),
                None if words::means_missing(text) => Ok(None),
                None if matches!(text.trim_matches(['$', '€', '£', ' ']), "-" | "–" | "—") => {
                    dashes += 1;
                    Ok(Some(0.0))
                }
                None => Err(Obstacle::new(format!("{}: \"{text}\" is not a number", grid.place(row, column)))),
            }
        };
        values.push(region.rows.iter().map(value).collect::<Result<_, _>>()?);
    }
    if dashes > 0 {
        preview.notices.push(format!("A dash was read as 0, as in Excel's accounting format ({dashes} in all)."));
    }
    Ok(values)
}

fn notation(grid: &Grid, column: usize, own: &Signs, all: &[Signs]) -> Result<Notation, Obstacle> {
    let quoted = |row: usize| format!("\"{}\" ({})", grid.text(row, column), grid.place(row, column));
    let doubtful = match (own.point, own.comma, own.doubtful) {
        (Some(point), Some(comma), _) => {
            return Err(Obstacle::new(format!(
                "one column mixes decimal marks: {} and {}",
                quoted(point),
                quoted(comma)
            )));
        }
        (_, Some(_), _) => return Ok(Notation::Comma),
        (None, None, Some(doubtful)) => doubtful,
        _ => return Ok(Notation::Point),
    };
    let any = |sign: fn(&Signs) -> bool| all.iter().any(sign);
    let as_thousands = if grid.text(doubtful, column).contains('.') { Notation::Comma } else { Notation::Point };
    let looks_grouped = any(|signs| signs.ends_in_zero) && any(|signs| signs.has_small_whole);
    // Where commas separate cells, points mark decimals, unless the numbers themselves suggest otherwise.
    let has_commas = grid.delimiter == Some(b',');
    // Where semicolons do, commas mark decimals: 12,500 there may well be twelve and a half.
    let is_against_custom = grid.delimiter == Some(b';') && as_thousands == Notation::Point;
    match (any(|signs| signs.point.is_some()), any(|signs| signs.comma.is_some())) {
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
