//! A file's grids: the one of a text file, or a workbook's sheets.

use super::book::{Book, read_chosen_sheet};
use super::delimited::read_text;
use crate::grid::Grid;
use hedgeplan_formats::check_file_size;
use hedgeplan_import::{Mapping, Obstacle, Preview};

/// Whether these bytes are a spreadsheet program's own file rather than text.
pub fn is_spreadsheet(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(&[0xD0, 0xCF, 0x11, 0xE0])
}

/// Of a workbook, the sheet that the mapping names, or else the first that holds a table.
pub(crate) fn read_grid(bytes: &[u8], mapping: &Mapping, preview: &mut Preview) -> Result<Grid, Obstacle> {
    check_file_size(bytes.len() as u64).map_err(|error| Obstacle::new(error.0))?;
    if is_spreadsheet(bytes) { read_chosen_sheet(bytes, mapping, preview) } else { read_text(bytes, mapping, preview) }
}

/// A workbook's sheets that have cells and are not hidden. Empty for any other file.
pub(crate) fn visible_sheets(bytes: &[u8]) -> Vec<String> {
    let is_readable = is_spreadsheet(bytes) && check_file_size(bytes.len() as u64).is_ok();
    is_readable.then(|| Book::open(bytes).ok()).flatten().map(|book| book.visible_sheet_names()).unwrap_or_default()
}
