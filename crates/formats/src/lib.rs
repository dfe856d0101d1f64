//! Text and bytes to and from the core's types: scenario files, links, and results in JSON.

#![warn(missing_docs)]

pub mod examples;
pub mod json;
pub mod link;
mod reading;
pub mod results;

/// `hedgeplan_sheets::write_workbook` takes these, so its callers need a way to name and make them.
#[doc(hidden)]
pub use hedgeplan_report::{table, tables};
pub use reading::{LARGEST_FILE, ReadError, check_file_size};
