//! Tables with products down and periods across, or the other way round: finding their lines and columns.

use super::demand::{Demand, Products, tell_of_keys};
use super::signs::settle_signs;
use super::totals::{Line, drop_notes, drop_totals, unlabelled_total};
use super::wide_table::Table;
use crate::dates::{is_date, is_period, parse_number, year_named};
use crate::details::{Details, Owners};
use crate::faults::{Fault, left_out};
use crate::lines::full_name;
use crate::roles::{date_column, date_texts, name_column, period_columns, value_columns, year_column};
use crate::table::{Region, Repeats, apply_filters, read_quantities};
use crate::words::{self, vocabulary};
use hedgeplan_editor::numbers::parse_written;
use hedgeplan_import::{Choices, Obstacle, Preview, Purpose, Question, Shape};
use hedgeplan_report::figures::some_of;

pub(super) fn read(
    region: &mut Region,
    shape: Shape,
    choices: &Choices,
    purpose: &Purpose,
    preview: &mut Preview,
) -> Result<Demand, Obstacle> {
    let products_down = shape == Shape::ProductsDown;
    let label = label_column(region, products_down, choices, purpose, preview)?;
    settle_header(region, label, products_down, choices, preview)?;
    apply_filters(region, Vec::new(), choices, preview)?;
    let year = year_column(region).filter(|year| products_down || Some(*year) != label);
    let filtered = choices.filters.iter().map(|filter| filter.column);
    let mut labels: Vec<usize> = label.into_iter().chain(year).chain(choices.apart.clone()).chain(filtered).collect();
    let details = match label.filter(|label| products_down && Some(*label) != year) {
        Some(label) => read_details(region, label, choices, preview)?,
        None => Details::default(),
    };
    labels.extend(&details.columns);
    let columns = value_columns(region, &labels, products_down, preview)?;
    if products_down {
        check_that_columns_are_periods(region, &columns, choices, preview)?;
    }
    let mut notes = Vec::new();
    label.into_iter().for_each(|label| drop_notes(region, label, &columns, !products_down, &mut notes));

    let region = &*region;
    let mut by_column = read_quantities(region, &columns, Repeats::CountOnce, choices, preview)?;
    settle_signs(&mut by_column, |k, line| region.grid.place(region.rows[line], columns[k]), choices, preview)?;
    // With the year in a column of its own, each row's periods belong to that year.
    let row_year = year.filter(|_| products_down && !is_date(region.top(columns[0])));
    let mut down = lines_down(region, label, products_down, row_year, &by_column, choices);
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
        table.refuse_what_must_not_be_summed(region, choices)?;
        tell_of_keys(region, &labels, choices, preview);
    }
    let heading = label.map(|label| region.heading(label).clone()).unwrap_or_default();
    let has_own_year =
        |_: &usize| row_year.is_some() || label.is_some_and(|own| !products_down && !region.profile(own).dates);
    let years = year.filter(has_own_year).map(|year| region.heading(year).clone()).or(region.years.clone());
    Ok(Demand { details, ..table.into_demand(heading, years, choices, purpose, preview)? })
}

/// Of a table with products down. `label` is the column that names them.
fn read_details(region: &Region, label: usize, choices: &Choices, preview: &mut Preview) -> Result<Details, Obstacle> {
    let mut products = Products::default();
    let owner = |row: &usize| {
        let name = Some(region.name(*row, label)).filter(|name| !name.is_empty() && !words::is_total(name))?;
        Some(products.find(&full_name(region, *row, name, choices)))
    };
    let by_row = Vec::from_iter(region.rows.iter().map(owner));
    let owners = Owners { by_row: &by_row, names: &products.names };
    Details::read(region, &region.columns_with(|column| column != label), (owners, None), &[], choices, preview)
}

/// The column that names the rows: their products, or their dates if they have any.
fn label_column(
    region: &Region,
    products_down: bool,
    choices: &Choices,
    purpose: &Purpose,
    preview: &mut Preview,
) -> Result<Option<usize>, Obstacle> {
    if !products_down {
        preview.found.date_column = date_column(region, choices);
        return Ok(preview.found.date_column);
    }
    let column = choices.product_column.map_or_else(|| name_column(region, &purpose.products), |own| Ok(Some(own)))?;
    if column.is_none() && is_period(region.top(region.columns[0])) {
        return Err(Obstacle::asking(Question::ProductColumn, "no column seems to hold the products' names"));
    }
    preview.found.product_column = column.or(Some(region.columns[0]));
    Ok(preview.found.product_column)
}

fn settle_header(
    region: &mut Region,
    label: Option<usize>,
    products_down: bool,
    choices: &Choices,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let has_header =
        choices.has_header.unwrap_or_else(|| region.has_joined_header || has_header(region, label, products_down));
    let is_all_numbers =
        region.columns.iter().all(|own| Some(*own) == label || region.grid.is_number(region.rows[0], *own));
    if choices.has_header.is_none() && products_down && is_all_numbers && !region.has_joined_header {
        let taken_as = if has_header { "the periods' names" } else { "demand, not as a header" };
        preview.notices.push(format!("The first row holds only numbers, and was taken as {taken_as}."));
    }
    region.take_header(has_header, preview)
}

fn has_header(region: &Region, label: Option<usize>, products_down: bool) -> bool {
    let figures = region.columns_with(|column| Some(column) != label && region.profile(column).numbers);
    let is_word = |column: &usize| {
        let top = region.top(*column);
        !words::means_missing(top) && top != "-" && !region.grid.is_number(region.rows[0], *column)
    };
    let has_words = figures.iter().any(is_word);
    let Some(label) = label.filter(|_| !has_words || region.rows.len() == 1) else { return has_words };
    let corner = region.heading(label);
    if !products_down {
        return !is_period(&corner.text) && parse_written(&corner.text).is_none();
    }
    // Periods may be numbered 1, 2, 3 or 202401, 202402 under a corner that is blank or says "Product".
    let numbers: Option<Vec<u64>> = figures.iter().map(|column| region.top(*column).parse().ok()).collect();
    let counts_up = numbers.is_some_and(|numbers| {
        let starts_like_periods = match numbers[..] {
            [1, _, _, _, ..] | [1990..2100, _, ..] => true,
            [_, _, _, _, ..] if corner.names_product() || corner.is_about_the_period() => true,
            [first, _, ..] => first > 99_999 && parse_number(&first.to_string()).is_some(),
            _ => false,
        };
        // 202412 or 202413 is followed by 202501.
        starts_like_periods && numbers.windows(2).all(|pair| matches!(pair[1].checked_sub(pair[0]), Some(1 | 88 | 89)))
    });
    corner.text.is_empty()
        || corner.is_of_names()
        || corner.is_one_of(vocabulary::DATE)
        || (region.rows.len() > 1 && counts_up)
}

/// A product master has figures across too, but they are prices and weights.
fn check_that_columns_are_periods(
    region: &Region,
    columns: &[usize],
    choices: &Choices,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    if region.header.is_none() || choices.shape.is_some() || !period_columns(region, columns).is_empty() {
        return Ok(());
    }
    let describes_product = |column: &usize| {
        let heading = region.heading(*column);
        heading.is_aside()
            || heading.has_any(vocabulary::NOT_OF_A_SALE)
            || heading.has_any(&["margin", "ean", "gtin", "upc", "barcode"])
    };
    let listed = region.listed(columns);
    if columns.iter().any(describes_product) {
        let cause =
            format!("{listed} do not look like periods, so this may be a table of products and not of their demand");
        return Err(Obstacle::asking(Question::Shape, cause));
    }
    preview.notices.push(format!("These headings are not dates, and were taken as periods in this order: {listed}."));
    Ok(())
}

fn lines_down(
    region: &Region,
    label: Option<usize>,
    products_down: bool,
    year: Option<usize>,
    by_column: &[Vec<Option<f64>>],
    choices: &Choices,
) -> Vec<Line> {
    let dates = label.filter(|_| !products_down).map(|label| date_texts(region, label));
    let line = |(k, &row): (usize, &usize)| Line {
        label: match (&dates, label) {
            (Some(dates), _) => dates[k].to_string(),
            (_, None) => (k + 1).to_string(),
            _ if year == label => "Demand".to_owned(),
            (_, Some(label)) if region.name(row, label).is_empty() => String::new(),
            (_, Some(label)) => full_name(region, row, region.name(row, label), choices).into_owned(),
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
