//! What the two binary kinds of workbook share.

use crate::files::number_format::Format;
use std::collections::HashMap;

pub(super) fn u16_at(bytes: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

pub(super) fn u32_at(bytes: &[u8], at: usize) -> Option<u32> {
    Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

pub(super) fn utf16_at(bytes: &[u8], at: usize, length: usize) -> Option<String> {
    let units: Option<Vec<u16>> = (0..length).map(|k| u16_at(bytes, at + 2 * k)).collect();
    Some(String::from_utf16_lossy(&units?))
}

/// A cell names a style, and the style a number format.
#[derive(Default)]
pub(super) struct Styles {
    custom: HashMap<u16, Format>,
    formats: Vec<Format>,
}

impl Styles {
    pub fn add_format(&mut self, number: u16, code: &str) {
        self.custom.insert(number, Format::of_code(code));
    }

    /// Formats come before the styles that use them.
    pub fn add_style(&mut self, format: u16) {
        self.formats.push(self.custom.get(&format).cloned().unwrap_or_else(|| Format::built_in(format)));
    }

    pub fn format(&self, style: usize) -> &Format {
        self.formats.get(style).unwrap_or(&Format::Plain)
    }
}
