//! Rows by product.

/// Which product each of a region's rows is of.
#[derive(Clone, Copy)]
pub(crate) struct Owners<'a> {
    /// Positions in `names`. A row of totals has none.
    pub by_row: &'a [Option<usize>],
    pub names: &'a [String],
}
