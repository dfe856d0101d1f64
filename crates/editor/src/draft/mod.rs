//! A scenario as the text in the page's cells. It can hold anything that was typed, valid or not.

mod cells;
mod check;
mod edit;
mod edits;
mod from_scenario;
mod grid;
mod patch;
mod review;

pub use cells::{
    Column, Draft, Figure, Kind, MACHINE_COLUMNS, PRODUCT_COLUMNS, Setting, Spot, THREE_CASE_WEIGHTS, figures_at,
};
pub use check::{Checked, Checking, Problem, Problems};
pub use edit::Routing;
pub use edits::Edits;
pub use from_scenario::{demand_cells, plant_history_cells, product_history_cells};
pub use grid::{Layout, Pasted, Sheet};
pub use hedgeplan_core::scenario::fields::Feature;
pub use patch::{Entry, Matching, Patch, ProductSales, Sales, StandardCosts};
pub use review::{Change, Checklist, Item, Topic};
