//! The table within a sheet: where it starts, its headings, and what its columns hold.

mod continuation;
mod filter;
mod profile;
mod quantities;
mod region;
mod start;
mod two_rows;

pub(crate) use continuation::Continuation;
pub(crate) use filter::{apply_filters, values_of};
pub(crate) use quantities::{Repeats, read_quantities};
pub(crate) use region::Region;
