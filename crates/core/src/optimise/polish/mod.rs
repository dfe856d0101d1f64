//! A last ascent on the expectation itself, which takes the sample's noise out of the quantities.
//!
//! Near the best plan, making a unit one period earlier or later hardly changes profit. So a sample that finds the
//! profit to 0.02% still leaves each period's quantity a fifth out.

mod grid_size;
mod search;

pub(crate) use search::Polish;
