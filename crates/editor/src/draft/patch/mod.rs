//! Putting what was read from a file into a draft.

mod apply;
mod clocks;
mod completing;
mod margins;
mod sales;
mod setup_times;

pub use apply::{Entry, Matching, Patch};
pub use margins::StandardCosts;
pub use sales::{ProductSales, Sales};
