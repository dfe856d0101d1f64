//! Which columns of a wide table hold quantities, among prices, stock, week numbers and the like.

use super::date::date_columns;
use super::scores::free_columns;
use crate::dates::{is_period, month_named};
use crate::table::Region;
use crate::words::{self, LotHeading};
use hedgeplan_import::{Mapping, Obstacle, Question, Role};

/// Of those with no role or filter. Where periods run across, columns under any other heading are left out.
pub(super) fn propose_across(region: &Region, periods_across: bool, mapping: &mut Mapping) -> Result<(), Obstacle> {
    let others =
        Vec::from_iter(free_columns(region, mapping).into_iter().filter(|column| !mapping.has_filter_on(*column)));
    let label = mapping.column(Role::Product).or(mapping.column(Role::Date)).or(mapping.column(Role::Machine));
    let periods = if periods_across && region.header.is_some() { period_columns(region, &others) } else { Vec::new() };
    let dated = if periods_across { Vec::new() } else { date_columns(region) };
    let holds_quantities = |column: usize| {
        let (heading, profile) = (region.heading(column), region.profile(column));
        let is_row_number = || {
            let counts =
                |(row, k): (&usize, usize)| [k, k + 1].iter().any(|k| region.grid.text(*row, column) == k.to_string());
            label.is_none_or(|label| column < label) && region.rows.iter().zip(0..).all(counts)
        };
        let is_other = dated.contains(&column)
            || heading.is_about_the_period()
            // A product may well be called "Setup kit".
            || heading.about_lots().is_some_and(|own| own != LotHeading::Other && heading.is_never_sold())
            || words::is_total(&heading.text)
            || (heading.text.is_empty() && is_row_number());
        !(region.header.is_some() && is_other)
            && (profile.is_empty()
                || profile.times
                || profile.rows.iter().any(|row| region.grid.is_number(*row, column)))
    };
    let across = if periods.is_empty() {
        others.into_iter().filter(|column| holds_quantities(*column)).collect()
    } else {
        periods
    };
    mapping.columns.extend(across.into_iter().map(|column| (column, Role::Across.into())));
    if mapping.has(Role::Across) {
        Ok(())
    } else {
        Err(Obstacle::asking(Question::Shape, "no column of quantities was found"))
    }
}

/// Those headed by dates or periods; failing that by numbers; failing that, by most headings' common pattern.
pub(crate) fn period_columns(region: &Region, columns: &[usize]) -> Vec<usize> {
    let headed = |test: &dyn Fn(&str) -> bool| -> Vec<usize> {
        columns.iter().copied().filter(|column| test(region.top(*column))).collect()
    };
    let middle = columns.get(columns.len() / 2).map_or(String::new(), |column| pattern(region.top(*column)));
    let alike = headed(&|top| pattern(top) == middle);
    let is_common = middle.contains(['9', 'M']) && alike.len() > 2 && 2 * alike.len() > columns.len();
    let periods = headed(&is_period);
    if let [first, .., last] | [first @ last] = periods[..]
        && !(is_common && alike.len() > 2 * periods.len())
    {
        // One word in a run of months is a month misspelled, or in a language that is not known here.
        let is_lone_word = |top: &str| {
            top.len() > 2
                && top.chars().all(char::is_alphabetic)
                && !words::is_total(top)
                && headed(&|other| other == top).len() == 1
        };
        let is_among =
            |column: usize| periods.len() > 3 && (first..last).contains(&column) && is_lone_word(region.top(column));
        return columns
            .iter()
            .copied()
            .filter(|column| periods.binary_search(column).is_ok() || is_among(*column))
            .collect();
    }
    let numbered = headed(&|top| top.parse::<u32>().is_ok());
    if numbered.is_empty() && is_common { alike } else { numbered }
}

/// "06-Jan" and "13-Feb" have the same one, and so have "P9" and "P10".
fn pattern(heading: &str) -> String {
    let mut pattern = String::new();
    for word in words::plain(heading).split(' ') {
        let stem = word.trim_matches(|c: char| c.is_ascii_digit());
        pattern += if month_named(stem).is_some() { "M" } else { stem };
        pattern += if stem.len() < word.len() { "9 " } else { " " };
    }
    pattern
}
