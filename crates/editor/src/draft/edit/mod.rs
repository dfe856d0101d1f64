//! Edits that reach beyond one cell.

mod history;
mod many;
mod own_plan;
mod periods;
mod plant;

pub use many::Routing;
