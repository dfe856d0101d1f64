//! From a draft to a plant, or to the cells that stand in the way.

mod bill;
mod components;
mod demand;
mod problems;
mod reader;

pub(crate) use demand::list_mean;
pub use problems::{Problem, Problems};
pub use reader::{Checked, Checking};
