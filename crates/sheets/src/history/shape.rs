//! Which of the three usual shapes a table of demand has.

use crate::dates::{is_date, is_period, month_named, parse_number, parse_year_and_week};
use crate::grid::is_number;
use crate::region::Region;
use crate::words;
use hedgeplan_editor::import::{Choices, Obstacle, Question, Shape};
use std::borrow::Cow;
use std::collections::HashSet;

pub(super) fn recognise(region: &Region, choices: &Choices) -> Result<Shape, Obstacle> {
    if choices.quantity_column.is_some() {
        return Ok(Shape::OrderLines);
    }
    let columns = || region.columns.iter().copied();
    let (dated, years) = (date_column(region, choices), year_column(region));
    // "Week, 27, 28" heads the columns to its right, if what stands below it are names.
    let first = region.columns[0];
    let is_name =
        |row| region.grid.text(row, first).starts_with(char::is_alphabetic) && !is_period(region.grid.text(row, first));
    if dated == Some(first)
        && columns().skip(1).all(|column| is_number(region.grid, region.rows[0], column))
        && region.holds(first, is_name)
    {
        return Ok(Shape::ProductsDown);
    }
    let periods_across =
        columns().filter(|column| is_period(region.top(*column)) && region.holds_numbers(*column)).count();
    // Products may be called M1 or W2, so with a column of dates there must also be one of names.
    let has_names = columns().any(|column| is_name_column(region, column));
    let is_beside_names = |column| {
        has_names
            && !is_period(region.top(column))
            && (column != first || region.named(columns(), words::PRODUCT).is_some())
    };
    let has_months_across = columns().filter(|column| month_named(region.top(*column)).is_some()).count() > 2;
    if periods_across > 1 && (dated.is_none_or(is_beside_names) || (has_months_across && dated == years)) {
        return Ok(Shape::ProductsDown);
    }
    let Some(dated) = dated else {
        if has_names {
            let has = |names| headed(region, names).is_some();
            return Ok(
                if has(words::QUANTITY)
                    && (has(words::DATE)
                        || columns().any(|column| is_name_column(region, column) && region.repeats(column)))
                {
                    Shape::OrderLines
                } else {
                    Shape::ProductsDown
                },
            );
        }
        let has_names_on_top = columns().all(|column| !is_number(region.grid, region.rows[0], column));
        return match has_names_on_top && region.rows.len() > 1 {
            true => Ok(Shape::DatesDown),
            false => Err(Obstacle::asking(
                Question::Shape,
                "no dates or product names were found, so it is not clear which way the table runs",
            )),
        };
    };
    let others = || columns().filter(|column| *column != dated && Some(*column) != years);
    let mut seen = HashSet::new();
    let year = |row| years.map(|year| region.grid.text(row, year));
    let dates_repeat = region.sample(dated).any(|row| !seen.insert((year(row), region.grid.text(row, dated))));
    let is_named_so = (dates_repeat
        || region.named(others(), words::PRODUCT).is_some_and(|column| is_name_column(region, column)))
        && others().count() > 1
        && region.named(others().filter(|column| region.holds_numbers(*column)), words::QUANTITY).is_some();
    let names = others().filter(|column| is_name_column(region, *column)).count();
    let numbers = others().filter(|column| region.holds_numbers(*column) && !is_name_column(region, *column)).count();
    let is_unnamed_triple =
        dates_repeat && others().count() == 2 && others().all(|column| is_number(region.grid, region.rows[0], column));
    // Beside one named product, a column of text is a weekday or a comment.
    let is_one_product = numbers == 1
        && !dates_repeat
        && !others().any(|column| is_number(region.grid, region.rows[0], column))
        && region.named(others(), words::PRODUCT).is_none();
    if is_named_so || is_unnamed_triple || (names > 0 && (dates_repeat || numbers == 1) && !is_one_product) {
        return Ok(Shape::OrderLines);
    }
    // Without a header, M1 may be a product, and a column that never changes may be one's number.
    let corner = region.top(dated);
    let is_code = |column: usize| {
        region.top(column).len() > 3
            && region.sample(column).all(|row| region.grid.text(row, column) == region.top(column))
    };
    let may_be_product = corner.starts_with(['M', 'T']) && corner[1..].parse::<u32>().is_ok();
    if is_period(corner)
        && (dates_repeat || may_be_product || (numbers > 1 && region.rows.len() > 1 && others().any(is_code)))
    {
        return Err(Obstacle::asking(
            Question::Shape,
            "there is no header, so it is not clear which way the table runs",
        ));
    }
    Ok(Shape::DatesDown)
}

/// Text, codes with leading zeros, or numbers under a header that says they are codes.
pub(super) fn is_name_column(region: &Region, column: usize) -> bool {
    let text = |row| region.grid.text(row, column);
    let is_code =
        |text: &str| text.len() > 1 && text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit());
    // "Parts" and "Models" over numbers are what was sold.
    let is_plural = region.top(column).ends_with(['s', 'S']) && region.holds_numbers(column);
    let says_so = words::is_one_of(region.top(column), words::PRODUCT) && !is_plural;
    says_so
        || region.sample(column).any(|row| is_code(text(row)))
        || (!region.holds_numbers(column) && region.holds(column, |row| !is_date(text(row))))
}

/// Every column that holds dates or periods.
pub(super) fn date_columns<'a>(region: &'a Region) -> impl Iterator<Item = usize> + 'a {
    region.columns.iter().copied().filter(|&column| {
        let text = |row| region.grid.text(row, column);
        let says_so = words::rank(region.top(column), words::DATE).is_some() && !is_period(region.top(column));
        let is_first = column == region.columns[0];
        let is_product = words::rank(region.top(column), words::PRODUCT).is_some() && !says_so;
        let repeats = region.repeats(column);
        !is_product
            && (region.holds(column, |row| {
                is_date(text(row))
                    || (month_named(text(row)).is_some() && repeats)
                    || ((is_first || says_so) && is_period(text(row)))
            }) || (says_so
                && (is_first
                    || region.holds(column, |row| {
                        parse_number(text(row)).or_else(|| parse_year_and_week(text(row))).is_some()
                    }))))
    })
}

pub(super) fn date_column(region: &Region, choices: &Choices) -> Option<usize> {
    let is_full_date = |column: &usize| region.holds(*column, |row| is_date(region.grid.text(row, *column)));
    choices.date_column.or_else(|| {
        let full = || date_columns(region).filter(is_full_date);
        region
            .named(full(), words::DATE)
            .or_else(|| full().next())
            .or_else(|| part_of_year(region))
            .or_else(|| date_columns(region).next())
    })
}

fn headed(region: &Region, names: &[&str]) -> Option<usize> {
    region.columns.iter().copied().find(|column| words::is_one_of(region.top(*column), names))
}

pub(super) fn year_column(region: &Region) -> Option<usize> {
    headed(region, words::YEAR).filter(|column| region.holds(*column, |row| region.grid.text(row, *column).len() == 4))
}

const WEEK: &[&str] = &["week", "woche", "kw", "wk"];

fn part_of_year(region: &Region) -> Option<usize> {
    headed(region, WEEK)
        .or_else(|| headed(region, &["month", "monat"]))
        .or_else(|| headed(region, &["quarter", "period"]))
}

/// Each row's date. A week, month or quarter is joined to its year, where that has a column or digits of its own.
pub(super) fn date_texts<'a>(region: &Region<'a>, column: usize) -> Vec<Cow<'a, str>> {
    let (grid, year) = (region.grid, year_column(region).filter(|year| *year != column));
    let mark = [(WEEK, "W"), (&["quarter"][..], "Q")]
        .into_iter()
        .find(|(names, _)| headed(region, names) == Some(column))
        .map_or("", |own| own.1);
    let text = |row: &usize| {
        let own = region.name(*row, column);
        let is_number = || own.bytes().all(|byte| byte.is_ascii_digit());
        let joined = match year {
            _ if mark == "W" && own.len() == 6 && is_number() => format!("{}-W{}", &own[..4], &own[4..]),
            Some(year) if !is_date(own) => {
                format!("{}-{}{own}", grid.text(*row, year), if is_number() { mark } else { "" })
            }
            _ => return Cow::Borrowed(own),
        };
        Cow::Owned(joined)
    };
    region.rows.iter().map(text).collect()
}
