//! Kept sources: what is remembered of a table, and knowing it again.

mod describe;
mod names;
mod recall;

pub(crate) use describe::{note_codes, source_of};
pub(crate) use recall::recall;
