//! Planners' own spreadsheets in, and Hedgeplan workbooks in and out.

#![warn(missing_docs)]

mod calendar;
mod dates;
mod faults;
mod files;
mod grid;
mod guess;
mod import;
mod known;
mod mapped;
mod measures;
mod plant;
mod read;
mod sources;
mod table;
mod vocabulary;
mod words;
mod workbook;

pub use files::is_spreadsheet;
#[doc(hidden)]
pub use import::preview;
#[doc(hidden)]
pub use plant::load;
pub use workbook::{read_workbook, write_workbook};

use hedgeplan_formats::json;
use hedgeplan_import::{Reply, Request};

/// What the page's spreadsheet worker does with a request.
#[doc(hidden)]
pub fn answer(request: Request) -> Reply {
    let reply = match request {
        Request::Read { bytes, .. } if workbook::is_hedgeplan_workbook(&bytes) => {
            read_workbook(&bytes).map(|scenario| Reply::Scenario(json::write(&scenario)))
        }
        Request::Read { bytes, purpose, may_load: true, .. } if import::is_for_a_load(&bytes, &purpose) => {
            Ok(Reply::Several)
        }
        Request::Read { bytes, said, purpose, .. } => Ok(Reply::Preview(Box::new(preview(&bytes, &said, &purpose)))),
        Request::Load { files, answers, into } => Ok(Reply::Loaded(Box::new(load(&files, &answers, into.as_ref())))),
        Request::Write { scenario, results } => {
            json::read(&scenario).and_then(|scenario| write_workbook(&scenario, &results)).map(Reply::Workbook)
        }
        Request::WriteResults(tables) => {
            workbook::write_tables(tables.iter().map(|table| table.flattened())).map(Reply::Workbook)
        }
        _ => return Reply::Refusal("this request is not understood; reload the page".into()),
    };
    reply.unwrap_or_else(|error| Reply::Refusal(error.0))
}
