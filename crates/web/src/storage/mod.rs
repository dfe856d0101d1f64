//! What the browser keeps between visits. Nothing here knows what is on show, or being solved.

mod drafts;
mod library;
pub mod results;
mod shelf;

pub use library::Library;
