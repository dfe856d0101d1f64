//! A scenario as the text in the page's cells. It can hold anything that was typed, valid or not.

mod bill;
mod cells;
mod check;
mod check_bill;
mod check_demand;
mod columns;
mod components;
mod edit;
mod feature;
mod figure;
mod from_scenario;
mod history;
mod line;
mod own_plan;
mod paste;
mod paste_bill;
mod patch;
mod periods;
mod problems;
mod setting;
mod setup_times;
mod sheet;
mod shown;
mod steps;

pub use cells::{Draft, Spot};
pub use check::Checked;
pub use columns::ProductColumn;
pub use feature::Feature;
pub use figure::{Figure, Kind, THREE_CASE_WEIGHTS};
pub use from_scenario::{demand_cells, plant_history_cells, product_history_cells};
pub use paste::Pasted;
pub use patch::{Entry, Matching, Patch};
pub use problems::{Problem, Problems};
pub use setting::Setting;
pub use sheet::{Layout, Sheet};
