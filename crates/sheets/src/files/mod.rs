//! From a file's bytes to a grid of cells, as a spreadsheet program would show them.

mod archive;
mod book;
mod cells;
mod delimited;
mod encoding;
mod look;
mod number_format;

pub(crate) use archive::sheet_list;
pub(crate) use book::{Book, read_chosen_sheet};
pub(crate) use delimited::read_text;
