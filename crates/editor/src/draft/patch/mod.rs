//! Putting what was read from a file into a draft.

mod apply;
mod setup_times;

pub use apply::{Entry, Matching, Patch};
