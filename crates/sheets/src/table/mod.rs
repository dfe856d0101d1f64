//! The table within a sheet: where it starts, its headings, and what its columns hold.

mod continuation;
mod filter;
mod profile;
mod quantities;
mod region;
mod shares;
mod start;
mod terms;
mod two_rows;

pub(crate) use continuation::Continuation;
pub(crate) use filter::{apply_filters, quoted, values_of};
pub(crate) use quantities::{Repeats, mixes_units_of_time, read_quantities};
pub(crate) use region::Region;
pub(crate) use shares::{as_share, is_headed_in_percent};
pub(crate) use terms::{bought_in_other_units, currencies_in};
