//! The Hedgeplan workbook: a scenario on sheets that people can edit, with results beside it.

mod fields;
mod formats;
mod history;
mod layout;
mod lots;
mod read;
mod rows;
mod sheet;
mod sources;
mod stages;
mod write;

pub(crate) use read::is_hedgeplan_workbook;
pub use read::read_workbook;
pub(crate) use write::write_tables;
pub use write::write_workbook;
