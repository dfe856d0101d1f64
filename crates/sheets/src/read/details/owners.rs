//! Rows by product, and what is gathered from them.

/// Which product each of a region's rows is of.
#[derive(Clone, Copy)]
pub(crate) struct Owners<'a> {
    /// Positions in `names`. A row of totals has none.
    pub by_row: &'a [Option<usize>],
    pub names: &'a [String],
}

/// A figure for some of the products, and the columns that it came from.
pub(super) struct Detail {
    pub columns: Vec<usize>,
    /// By product.
    pub texts: Vec<Option<String>>,
}
