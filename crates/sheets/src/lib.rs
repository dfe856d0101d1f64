//! Planners' own spreadsheets in, and Hedgeplan workbooks in and out.

#![warn(missing_docs)]

mod bills;
mod calendar;
mod dates;
mod details;
mod faults;
mod files;
mod grid;
mod history;
mod lines;
mod lists;
mod measures;
mod orders;
mod roles;
mod table;
mod words;
mod workbook;

pub use workbook::{read_workbook, write_workbook};

use grid::Grid;
use hedgeplan_formats::{check_file_size, json};
use hedgeplan_import::{Choices, Contents, Obstacle, Preview, Purpose, Question, Reply, Request, Shape};
use table::Region;

/// Whether these bytes are a spreadsheet program's own file rather than text.
pub fn is_spreadsheet(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(&[0xD0, 0xCF, 0x11, 0xE0])
}

/// Reads a CSV or TSV file, a workbook, or pasted cells. Whatever goes wrong, the preview says how far it got.
#[doc(hidden)]
pub fn preview(bytes: &[u8], choices: &Choices, purpose: &Purpose) -> Preview {
    let mut preview = Preview::default();
    preview.obstacle = read(bytes, choices, purpose, &mut preview).err();
    preview
}

/// The columns that these headings, letters or numbers stand for.
#[doc(hidden)]
pub fn columns_named(bytes: &[u8], choices: &Choices, names: &[&str]) -> Result<Vec<usize>, Obstacle> {
    let mut unused = Preview::default();
    let grid = read_grid(bytes, choices, &mut unused)?;
    let region = Region::find(&grid, choices, &mut unused)?;
    names.iter().map(|name| roles::column_named(&region, name)).collect()
}

fn read_grid(bytes: &[u8], choices: &Choices, preview: &mut Preview) -> Result<Grid, Obstacle> {
    check_file_size(bytes.len() as u64).map_err(|error| Obstacle::new(error.0))?;
    if is_spreadsheet(bytes) {
        files::read_chosen_sheet(bytes, choices, preview)
    } else {
        files::read_text(bytes, choices, preview)
    }
}

fn read(bytes: &[u8], choices: &Choices, purpose: &Purpose, preview: &mut Preview) -> Result<(), Obstacle> {
    let grid = read_grid(bytes, choices, preview)?;
    let region = Region::find(&grid, choices, preview)?;
    roles::check_chosen_columns(&region, choices)?;
    let contents = choices.contents.map_or_else(|| roles::recognise_contents(&region, choices, purpose), Ok)?;
    preview.found.contents = Some(contents);
    match contents {
        Contents::History | Contents::Forecast => history::read_demand(region, contents, choices, purpose, preview),
        Contents::Bill => bills::read_bill(region, choices, purpose, preview),
        Contents::Receipts | Contents::FirmOrders => orders::read_orders(region, contents, choices, purpose, preview),
        _ => lists::read_list(region, contents, choices, purpose, preview),
    }?;
    if choices.margins.is_some() && preview.prices.is_none() {
        preview.patch = Default::default();
        return Err(match (contents, preview.found.shape) {
            (Contents::Products, _)
            | (Contents::History | Contents::Forecast, Some(Shape::OrderLines | Shape::ProductsDown)) => {
                Obstacle::asking(
                    Question::PriceColumn,
                    "no column seems to hold a price or revenue to take margins from",
                )
            }
            _ => Obstacle::new("margins can be taken only from order lines, or a table with a row for each product"),
        });
    }
    Ok(())
}

/// What the page's spreadsheet worker does with a request.
#[doc(hidden)]
pub fn answer(request: Request) -> Reply {
    let reply = match request {
        Request::Read { bytes, .. } if workbook::is_hedgeplan_workbook(&bytes) => {
            read_workbook(&bytes).map(|scenario| Reply::Scenario(json::write(&scenario)))
        }
        Request::Read { bytes, choices, purpose } => Ok(Reply::Preview(Box::new(preview(&bytes, &choices, &purpose)))),
        Request::Write { scenario, results } => {
            json::read(&scenario).and_then(|scenario| write_workbook(&scenario, &results)).map(Reply::Workbook)
        }
        Request::WriteResults(tables) => {
            workbook::write_tables(tables.iter().map(|own| own.flattened())).map(Reply::Workbook)
        }
        _ => return Reply::Refusal("this request is not understood; reload the page".into()),
    };
    reply.unwrap_or_else(|error| Reply::Refusal(error.0))
}
