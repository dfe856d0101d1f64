//! What the browser keeps between visits. Nothing here knows what is on show, or being solved.

mod drafts;
mod library;
mod lineage;
mod local;
mod packing;
pub mod results;
pub mod risk;
mod shelf;
mod tidy;

pub use library::{Library, Stored};
