//! A file's dates as it has them.

use crate::dates::without_time;
use crate::words::Heading;
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// Each list has an entry for every line of a long table, or for every period of a wide one.
pub(crate) struct Written<'a> {
    pub texts: Vec<Cow<'a, str>>,
    /// The quantity, over all products.
    pub totals: Vec<f64>,
    pub place: &'a dyn Fn(usize) -> String,
    pub heading: Heading,
    /// What the years were called, if they stood apart from the rest of the dates.
    pub years: Option<Heading>,
    pub are_orders: bool,
    /// Whether they continue a history, and so may be just the last week's.
    pub are_an_update: bool,
}

/// Each different date, in order of appearance, so that it is read only once.
pub(super) struct Distinct<'a> {
    pub written: &'a Written<'a>,
    pub texts: Vec<&'a str>,
    pub totals: Vec<f64>,
    /// How many lines have it, and which is the first.
    pub lines: Vec<usize>,
    first_lines: Vec<usize>,
    /// For each line, which of them it has.
    pub of_line: Vec<u32>,
}

impl<'a> Distinct<'a> {
    pub fn of(written: &'a Written<'a>) -> Self {
        let mut own =
            Self { written, texts: vec![], totals: vec![], lines: vec![], first_lines: vec![], of_line: vec![] };
        let mut index: FxHashMap<Cow<str>, usize> = FxHashMap::default();
        for (line, text) in written.texts.iter().enumerate() {
            let k = *index.entry(without_time(text)).or_insert(own.texts.len());
            if k == own.texts.len() {
                own.texts.push(text);
                own.totals.push(0.0);
                own.lines.push(0);
                own.first_lines.push(line);
            }
            own.totals[k] += written.totals[line];
            own.lines[k] += 1;
            own.of_line.push(k as u32);
        }
        own
    }

    pub fn place(&self, k: usize) -> String {
        (self.written.place)(self.first_lines[k])
    }

    /// For a message: "31/02/2026" (row 4, column B).
    pub fn quoted(&self, k: usize) -> String {
        format!("\"{}\" ({})", self.texts[k], self.place(k))
    }
}
