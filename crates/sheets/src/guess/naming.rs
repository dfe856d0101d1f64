//! Columns that the user names.

use crate::dates::is_date;
use crate::grid::column_letters;
use crate::table::Region;
use crate::words::plain;
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Choices, Obstacle};

/// By its number from 1, its heading, or its letter.
pub(crate) fn column_named(region: &Region, name: &str) -> Result<usize, Obstacle> {
    let (wanted, columns) = (folded(name), || 0..region.width());
    let numbered =
        name.parse::<usize>().ok().and_then(|number| number.checked_sub(1)).filter(|own| *own < region.width());
    let letters = wanted.strip_prefix("column ").unwrap_or(&wanted).to_uppercase();
    let lettered = columns().find(|column| column_letters(*column) == letters);
    let headed = columns()
        .find(|column| folded(region.top(*column)) == wanted)
        .or_else(|| columns().find(|column| !plain(name).is_empty() && plain(region.top(*column)) == plain(name)));
    // In a first row of data, "B" is a product and not a heading.
    let first_row_is_data =
        columns().any(|column| region.grid.is_number(region.rows[0], column) || is_date(region.top(column)));
    let found = numbered.or(if first_row_is_data { lettered.or(headed) } else { headed.or(lettered) });
    found.ok_or_else(|| {
        let title = |column: usize| format!("{} ({})", column_letters(column), region.top(column));
        let titles: Vec<String> = region.columns.iter().take(MOST_LISTED).map(|column| title(*column)).collect();
        Obstacle::new(format!("there is no column \"{name}\"; the columns are {}", titles.join(", ")))
    })
}

const MOST_LISTED: usize = 40;

/// A choice may be left over from another sheet, or may give one column two roles.
pub(crate) fn check_chosen_columns(region: &Region, choices: &Choices) -> Result<(), Obstacle> {
    let roles: Vec<usize> = [
        choices.product_column,
        choices.date_column,
        choices.quantity_column,
        choices.component_column,
        choices.operation_column,
        choices.family_column,
        choices.price_column,
    ]
    .into_iter()
    .flatten()
    .collect();
    let filtered = choices.filters.iter().map(|filter| filter.column).chain(choices.listed_column);
    if let Some(column) = roles.iter().chain(&choices.apart).copied().chain(filtered).find(|own| *own >= region.width())
    {
        return Err(Obstacle::new(format!("the table has no column {}", column_letters(column))));
    }
    match (1..roles.len()).find(|k| roles[..*k].contains(&roles[*k])) {
        Some(k) => Err(Obstacle::new(format!("column {} was chosen for two things", column_letters(roles[k])))),
        None => Ok(()),
    }
}
