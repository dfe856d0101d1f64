//! Parts that several views are built from.

mod controls;
mod data_table;
mod grid;
mod run_bar;
mod window;

pub use controls::{Deferred, Dropdown, Field, Section, Switch, button, button_when, search_box};
pub use data_table::{DataTable, Decoration};
pub use grid::{CellState, Grid, GridSource, Input, Position};
pub use run_bar::{ProgressBar, run_when_ready};
pub use window::watch_width;
