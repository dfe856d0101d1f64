//! Tables with products down and periods across, or the other way round: finding their lines and columns.

use super::demand::{Demand, Products, tell_of_keys};
use super::signs::settle_signs;
use super::totals::{Line, drop_notes, drop_totals, unlabelled_total};
use super::wide_table::Table;
use crate::dates::{is_date, year_named};
use crate::faults::{Fault, left_out};
use crate::read::dated::date_texts;
use crate::read::details::{Details, Owners};
use crate::read::lines::full_name;
use crate::table::{Region, Repeats, apply_filters, read_quantities};
use crate::words;
use hedgeplan_import::{Mapping, Obstacle, Preview, Purpose, Role, Shape};
use hedgeplan_report::figures::some_of;

pub(super) fn read(
    region: &mut Region,
    mapping: &Mapping,
    purpose: &Purpose,
    preview: &mut Preview,
) -> Result<Demand, Obstacle> {
    let products_down = mapping.shape == Some(Shape::ProductsDown);
    let year = mapping.column(Role::Year);
    let label = if products_down { mapping.column(Role::Product).or(year) } else { mapping.column(Role::Date) };
    let columns = mapping.columns_of(Role::Across);
    apply_filters(region, mapping, preview);
    region.require_rows()?;
    let details = match mapping.column(Role::Product) {
        Some(label) => read_details(region, label, mapping, purpose, preview)?,
        None => Details::default(),
    };

    let mut notes = Vec::new();
    label.into_iter().for_each(|label| drop_notes(region, label, &columns, !products_down, &mut notes));

    let region = &*region;
    let mut by_column = read_quantities(region, &columns, Repeats::CountOnce, mapping, preview)?;
    settle_signs(&mut by_column, |k, line| region.grid.place(region.rows[line], columns[k]), mapping, preview)?;
    // With the year in a column of its own, each row's periods belong to that year.
    let row_year = year.filter(|_| products_down && !is_date(region.top(columns[0])));
    let mut down = lines_down(region, label, products_down, row_year, &by_column, mapping);
    drop_totals(&mut down, !products_down, &mut notes);
    let mut across = lines_across(region, &columns, products_down, &down);
    drop_totals(&mut across, products_down, &mut notes);
    if !notes.is_empty() {
        preview.notices.push(format!("Left out as totals or notes: {}.", some_of(&notes)));
    }
    let mut table = Table::new(down, across, products_down);
    leave_out_unlabelled(&mut table, preview)?;
    if let Some(name) = unlabelled_total(&table.products) {
        preview
            .notices
            .push(format!("\"{name}\" equals the sum of the other products. If it is a total, head it \"Total\"."));
    }
    if products_down {
        table.refuse_what_must_not_be_summed(region)?;
        tell_of_keys(region, mapping, preview);
    }
    let heading = label.map(|label| region.heading(label).clone()).unwrap_or_default();
    let years = if products_down { row_year } else { year };
    let years = years.map(|year| region.heading(year).clone()).or(region.years.clone());
    Ok(Demand { details, ..table.into_demand(heading, years, mapping, purpose, preview)? })
}

/// Of a table with products down. `label` is the column that names them.
fn read_details(
    region: &Region,
    label: usize,
    mapping: &Mapping,
    purpose: &Purpose,
    preview: &mut Preview,
) -> Result<Details, Obstacle> {
    let mut products = Products::default();
    let owner = |row: &usize| {
        let name = Some(region.name(*row, label)).filter(|name| !name.is_empty() && !words::is_total(name))?;
        Some(products.find(&full_name(region, *row, name, mapping)))
    };
    let by_row = Vec::from_iter(region.rows.iter().map(owner));
    let owners = Owners { by_row: &by_row, names: &products.names };
    Details::read(region, (owners, None), &[], mapping, purpose, preview)
}

fn lines_down(
    region: &Region,
    label: Option<usize>,
    products_down: bool,
    year: Option<usize>,
    by_column: &[Vec<Option<f64>>],
    mapping: &Mapping,
) -> Vec<Line> {
    let dates = label.filter(|_| !products_down).map(|label| date_texts(region, label, mapping));
    let line = |(k, &row): (usize, &usize)| Line {
        label: match (&dates, label) {
            (Some(dates), _) => dates[k].to_string(),
            (_, None) => (k + 1).to_string(),
            _ if year == label => "Demand".to_owned(),
            (_, Some(label)) if region.name(row, label).is_empty() => String::new(),
            (_, Some(label)) => full_name(region, row, region.name(row, label), mapping).into_owned(),
        },
        place: label.map(|label| region.grid.place(row, label)).unwrap_or_default(),
        year: year.map(|year| year_named(region.name(row, year))),
        index: k,
        values: by_column.iter().map(|values| values[k]).collect(),
    };
    region.rows.iter().enumerate().map(line).collect()
}

fn lines_across(region: &Region, columns: &[usize], products_down: bool, down: &[Line]) -> Vec<Line> {
    let line = |(k, &column): (usize, &usize)| {
        let (label, place) = match region.header {
            Some(header) => (region.top(column).to_owned(), region.grid.place(header, column)),
            None => (if products_down { (k + 1).to_string() } else { region.title(column) }, region.title(column)),
        };
        Line { label, place, year: None, index: k, values: down.iter().map(|line| line.values[k]).collect() }
    };
    columns.iter().enumerate().map(line).collect()
}

fn leave_out_unlabelled(table: &mut Table, preview: &mut Preview) -> Result<(), Obstacle> {
    for (lines, what) in [(&mut table.products, "product"), (&mut table.periods, "period")] {
        let among = lines.len();
        let bad: Vec<Line> = lines.extract_if(.., |line| line.label.is_empty() || line.year == Some(None)).collect();
        if let Some(first) = bad.first() {
            let what = if first.label.is_empty() { what } else { "year" };
            let cause = format!("{}: these quantities have no {what}", first.place);
            // Many blanks are a layout that was not understood, such as a name given once for several rows.
            Fault::Unreadable.refusal(bad.len(), among, &cause)?;
            preview.notices.push(left_out(bad.len(), "line", &cause));
        }
        if lines.is_empty() {
            return Err(Obstacle::new("nothing is left once totals and notes are taken out"));
        }
    }
    Ok(())
}
