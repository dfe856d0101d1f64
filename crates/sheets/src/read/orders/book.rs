//! What a table of open orders says, whatever its layout.

use crate::words::Heading;
use std::borrow::Cow;

#[derive(Default)]
pub(super) struct Book<'a> {
    pub lines: Vec<Due<'a>>,
    /// Of the dates.
    pub heading: Heading,
    /// Products that have lines with nothing open. What the scenario has for them no longer holds.
    pub settled: Vec<Cow<'a, str>>,
}

pub(super) struct Due<'a> {
    pub product: Cow<'a, str>,
    pub when: Cow<'a, str>,
    /// The row and column of `when`.
    pub cell: (usize, usize),
    pub quantity: f64,
}
