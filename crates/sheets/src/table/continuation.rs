//! Lines that continue an order, and leave blank what its first line has said.

/// By the grid's rows.
#[derive(Default)]
pub(crate) struct Continuation {
    /// The first line of each line's order.
    pub first_lines: Vec<u32>,
    /// The columns that are given only there.
    pub columns: Vec<usize>,
}

impl Continuation {
    /// The row in which a blank cell's value is to be found.
    pub fn source(&self, row: usize, column: usize) -> usize {
        if self.columns.contains(&column) { self.first_lines[row] as usize } else { row }
    }
}
