//! What is found out about one sheet.

use crate::files::number_format::Format;
use rustc_hash::FxHashMap;
use std::ops::RangeInclusive;

/// A cell is known by its line and its column, from 0.
#[derive(Clone, Default)]
pub(crate) struct Look {
    /// Lines hidden by hand or by a filter, in order. A collapsed group is not among them: its subtotal shows it.
    pub hidden: Vec<RangeInclusive<u32>>,
    /// The lines that each merged cell spans, and its first column.
    pub merged: Vec<(RangeInclusive<u32>, u32)>,
    pub formula_without_value: Option<(u32, u32)>,
    /// Of the cells that are not plain.
    formats: FxHashMap<(u32, u32), Format>,
}

impl Look {
    pub(in crate::files) fn format(&self, cell: (u32, u32)) -> &Format {
        self.formats.get(&cell).unwrap_or(&Format::Plain)
    }

    pub(super) fn set_format(&mut self, cell: (u32, u32), format: &Format) {
        if *format != Format::Plain {
            self.formats.insert(cell, format.clone());
        }
    }
}
