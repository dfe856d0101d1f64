//! From a file's bytes to a grid of cells, as a spreadsheet program would show them.

mod archive;
mod book;
mod cells;
mod delimited;
mod encoding;
mod look;
mod number_format;
mod sheets;

pub(crate) use archive::sheet_list;
pub(crate) use book::Book;
pub use sheets::is_spreadsheet;
pub(crate) use sheets::{read_grid, visible_sheets};
