//! Columns that the user names.

use crate::dates::is_date;
use crate::grid::column_letters;
use crate::table::{Region, quoted, values_of};
use crate::words::plain;
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Contents, Filter, Mapping, Named, NamedFor, Obstacle, Question, Role};

/// Turns what was said of columns by name into roles and filters.
pub(crate) fn resolve_names(region: &Region, mapping: &mut Mapping) -> Result<(), Obstacle> {
    let mut given_roles = Vec::new();
    for Named { column: name, purpose, is_optional } in std::mem::take(&mut mapping.named) {
        if is_optional && (0..region.width()).all(|column| folded(region.top(column)) != folded(&name)) {
            continue;
        }
        let column = column_named(region, &name)?;
        match purpose {
            NamedFor::Role(_) if given_roles.iter().any(|(other, _)| *other == column) => {
                return Err(Obstacle::new(format!("column {} was chosen for two things", column_letters(column))));
            }
            NamedFor::Role(role) => {
                // The first that is named for a role takes it from any that a kept source has.
                let is_first = role != Role::Unused && given_roles.iter().all(|(_, other)| *other != role);
                mapping.columns.retain(|(_, other)| !is_first || other.role != role);
                mapping.set(column, role);
                given_roles.push((column, role));
            }
            NamedFor::Apart => mapping.apart.extend(Some(column).filter(|column| !mapping.apart.contains(column))),
            NamedFor::Keep(value) => add_filter(region, Filter { column, keeps: true, values: vec![value] }, mapping)?,
            NamedFor::Drop(value) => add_filter(region, Filter { column, keeps: false, values: vec![value] }, mapping)?,
        }
    }
    // A choice may be left over from another sheet.
    let filtered = mapping.filters.iter().map(|filter| filter.column).chain(mapping.listed_column);
    let mut chosen =
        mapping.columns.iter().map(|(column, _)| *column).chain(mapping.apart.iter().copied()).chain(filtered);
    match chosen.find(|column| *column >= region.width()) {
        Some(column) => Err(Obstacle::new(format!("the table has no column {}", column_letters(column)))),
        None => Ok(()),
    }
}

fn add_filter(region: &Region, filter: Filter, mapping: &mut Mapping) -> Result<(), Obstacle> {
    let values = Vec::from_iter(values_of(region, filter.column).into_iter().map(|(value, _)| value));
    let wanted = &filter.values[0];
    // A mistyped value would otherwise change nothing, and say nothing.
    if values.iter().all(|value| folded(value) != folded(wanted)) {
        let title = region.top(filter.column);
        let values = quoted(values.into_iter().filter(|value| *value != title));
        return Err(Obstacle::new(format!("no line has \"{wanted}\" under \"{title}\"; its values are {values}")));
    }
    match mapping.filters.iter_mut().find(|other| (other.column, other.keeps) == (filter.column, filter.keeps)) {
        Some(other) => other.values.extend(filter.values),
        None => mapping.filters.push(filter),
    }
    Ok(())
}

/// Gives general roles such as "quantity" their meaning in this kind of table, and refuses those that have none.
pub(super) fn fit_roles(region: &Region, contents: Contents, mapping: &mut Mapping) -> Result<(), Obstacle> {
    let possible = Role::all_of(contents);
    for (index, column) in &mut mapping.columns {
        let is_a_rate =
            column.role == Role::Quantity && contents == Contents::Routing && region.heading(*index).is_rate();
        column.role = if is_a_rate { Role::Rate } else { column.role.within(contents) };
        if !possible.contains(&column.role) {
            let cause = format!(
                "column {} was chosen as {}, which has no place in this kind of table ({})",
                column_letters(*index),
                column.role.name(),
                contents.title().to_lowercase()
            );
            return Err(Obstacle::asking(Question::Contents, cause));
        }
    }
    Ok(())
}

/// By its number from 1, its heading, or its letter.
fn column_named(region: &Region, name: &str) -> Result<usize, Obstacle> {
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
