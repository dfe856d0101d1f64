//! From a table of parents and components to an entry for each parent.

use super::amounts::read_amounts;
use super::parents::find_parents;
use super::repeats::{gather, leave_out_duplicates};
use crate::faults::Fault;
use crate::roles::BillColumns;
use crate::table::{
    Region, apply_filters, keep_first_versions, require_one_unit_each, tell_of_validity, version_column,
};
use crate::words::supply::EXTENDED;
use crate::words::{is_total, means_missing};
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Choices, Obstacle, Preview, Purpose, Question};
use hedgeplan_report::table::without_guard;

pub(crate) fn read_bill(
    mut region: Region,
    choices: &Choices,
    purpose: &Purpose,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let grid = region.grid;
    let has_header = region.has_joined_header || grid.count_numbers(region.rows[0]) == 0;
    region.take_header(choices.has_header.unwrap_or(has_header), preview)?;
    preview.offers.extend([Question::ProductColumn, Question::ComponentColumn]);
    let columns = BillColumns::choose(&region, choices, &purpose.products)?;
    preview.offers.clear();
    preview.found.product_column = columns.parent;
    (preview.found.component_column, preview.found.quantity_column) = (Some(columns.component), Some(columns.quantity));
    tell_of_columns(&region, &columns, preview);
    leave_out_totals(&mut region, &columns, preview);

    let parents = find_parents(&mut region, &columns, preview)?;
    apply_filters(&mut region, Vec::new(), choices, preview)?;
    if columns.level.is_none() {
        keep_first_versions(&mut region, |row| parents[row].name, preview);
    }
    let component = |row: usize| without_guard(grid.text(row, columns.component));
    let is_bad = |_: &Region, row: usize| {
        let parent = parents[row];
        !parent.is_heading
            && (parent.name.is_empty()
                || means_missing(component(row))
                || folded(parent.name) == folded(component(row)))
    };
    let cause = |row: usize| match (parents[row].name, columns.parent) {
        ("", Some(parent)) => format!("{}: the parent is missing", grid.place(row, parent)),
        ("", None) => format!(
            "{}: no line above it has a lower level, such as 0 for the product",
            grid.place(row, columns.component)
        ),
        _ if means_missing(component(row)) => {
            format!("{}: the component is missing", grid.place(row, columns.component))
        }
        (name, _) => format!("{}: \"{name}\" is its own component", grid.place(row, columns.component)),
    };
    region.leave_out(Fault::Unreadable, is_bad, cause, preview)?;
    let amounts = read_amounts(&mut region, &columns, &parents, choices, preview)?;
    if region.rows.is_empty() {
        return Err(Obstacle::new("no line has a parent, a component and a quantity"));
    }
    require_one_unit_each(&region, columns.quantity, component, preview)?;
    leave_out_duplicates(&mut region, &columns, &parents, choices, preview);
    tell_of_validity(&region, preview);
    preview.patch.products = gather(&region, &columns, &parents, &amounts, preview)?;
    Ok(())
}

fn tell_of_columns(region: &Region, columns: &BillColumns, preview: &mut Preview) {
    let per = match columns.base {
        _ if columns.level.is_some() && region.heading(columns.quantity).has_any(EXTENDED) => {
            "the quantity for the top product".into()
        }
        Some(base) => format!("the quantity for \"{}\" of the parent", region.title(base)),
        None => match region.heading(columns.quantity).per_count() {
            Some(units) => format!("the quantity for {units} units of the parent"),
            None => "the quantity for one unit of the parent".to_owned(),
        },
    };
    let roles = [
        (columns.parent, "the parent"),
        (columns.level, "the level"),
        (Some(columns.component), "the component"),
        (Some(columns.quantity), &per),
    ];
    let told: Vec<String> =
        roles.iter().filter_map(|(own, role)| Some(format!("\"{}\" as {role}", region.title((*own)?)))).collect();
    preview.notices.push(format!("Read {}.", told.join(", ")));
    let others = region.columns_with(|own| !columns.all().contains(&own) && Some(own) != version_column(region));
    if !others.is_empty() {
        preview.notices.push(format!("Columns left out: {}.", region.listed(&others)));
    }
}

fn leave_out_totals(region: &mut Region, columns: &BillColumns, preview: &mut Preview) {
    let (grid, last) = (region.grid, region.rows[region.rows.len() - 1]);
    let left_out = region.take_rows(|_, row| {
        let [parent, component, level] = [columns.parent, Some(columns.component), columns.level]
            .map(|own| own.map_or("", |own| grid.text(row, own)));
        // A parent alone on its line heads the lines below it, unless there are none.
        let is_note = grid.filled(row).nth(1).is_none() && component.is_empty() && (parent.is_empty() || row == last);
        is_note
            || is_total(component)
            || (component.is_empty()
                && (is_total(parent) || is_total(level) || (parent.is_empty() && level.is_empty())))
    });
    if !left_out.is_empty() {
        preview.notices.push(format!("Left out as totals or notes: {}.", region.listed_rows(&left_out)));
    }
}
