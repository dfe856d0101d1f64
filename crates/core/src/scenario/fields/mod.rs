//! The table of fields: all that is known of each plain field of a product or a machine, but for what it does to a plan.
//!
//! Validation, the editor's grids, pasting, importing and the workbook follow it. Fields with a structure of their own,
//! such as demand, steps and components, are not in it. It serves Hedgeplan's other crates, and may change in any release.

#![allow(missing_docs, reason = "a definition is described by its own title and help")]

mod definition;
mod feature;
mod machines;
mod products;
mod slot;

pub use definition::{Definition, Place, Range, Shape, format};
pub use feature::Feature;
pub use machines::*;
pub use products::*;
pub use slot::{Access, Row, Slot};
