//! Kept sources: what is remembered of a table, and knowing it again.

mod describe;
mod names;
mod recall;

pub(crate) use describe::{describe, note_codes, note_products};
pub(crate) use recall::recall;
