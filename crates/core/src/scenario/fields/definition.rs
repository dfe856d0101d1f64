//! What the table says of a field.

use super::feature::Feature;
use crate::scenario::field::Field;

#[derive(Debug)]
pub struct Definition {
    /// It displays as the field's key in JSON.
    pub field: Field,
    pub shape: Shape,
    pub range: Range,
    /// Heads its column in the page. Stored workbooks have it too, so it cannot change.
    pub title: &'static str,
    pub help: &'static str,
    /// What a blank cell means, in a word or two.
    pub when_blank: &'static str,
    /// Whether a blank period counts as 0 in a row that has others filled in. Otherwise a number is asked for.
    pub gaps_are_zero: bool,
    /// Whether it means anything only for a product that customers want.
    pub is_of_sales: bool,
    /// What people head its column with: words in lower case without punctuation, from the surest down.
    pub synonyms: &'static [&'static str],
    /// The page hides it until the plant has this.
    pub feature: Option<Feature>,
    pub place: Place,
    /// The first [workbook format](format) that has it.
    pub format: u32,
}

impl Definition {
    /// A figure that is never negative, and that every plant shows.
    pub(super) const fn new(field: Field, shape: Shape, title: &'static str, format: u32) -> Self {
        Self {
            field,
            shape,
            range: Range::NotNegative,
            title,
            help: "",
            when_blank: "",
            gaps_are_zero: false,
            is_of_sales: false,
            synonyms: &[],
            feature: None,
            place: Place::Usual,
            format,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Text,
    Number,
    /// A number that the page shows as a percentage.
    Share,
    /// One number, or one for each period. A period that is added repeats the last.
    Series,
    /// As a series, but each number is an order or a lock, which holds for its own period and for no other.
    Dated,
}

/// The values that a field may have. Every number must also be finite, and within the limits on size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Range {
    Any,
    NotNegative,
    /// From 0 to 1.
    Share,
    /// Above 0 and at most 1.
    PositiveShare,
    /// A whole number from 0 to this.
    WholeUpTo(usize),
    /// Text of at most so many characters.
    Characters(usize),
}

/// Where its column is in the grid of products or of machines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// Next to the name.
    First,
    /// Before a product's demand type, since most planners who see it fill it in.
    Usual,
    Last,
    /// Nowhere, since it has a grid of its own.
    Apart,
}

/// A workbook states the newest format that its plant needs, so that a release that would pass over a field refuses it.
pub mod format {
    pub const FIRST: u32 = 1;
    pub const STAGES: u32 = 2;
    pub const LOTS: u32 = 3;
    pub const LABELS: u32 = 4;
    pub const SOURCES: u32 = 5;
}
