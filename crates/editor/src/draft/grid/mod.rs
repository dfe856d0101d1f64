//! A draft as grids: which cell is where, sorting, filling and pasting.

mod order;
mod paste;
mod paste_bill;
mod sheet;

pub use paste::Pasted;
pub use sheet::{Layout, Sheet};
