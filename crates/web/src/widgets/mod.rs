//! Parts that several views are built from.

mod arrangement;
mod controls;
mod data_table;
mod gradual;
mod grid;
mod headings;
mod menu;
mod run_bar;
mod window;

pub use arrangement::{Arrangement, TableOptions};
pub use controls::{Deferred, Dropdown, Field, Section, Switch, TURN_MILLISECONDS, button, button_when, search_box};
pub use data_table::{DataTable, Decoration, cell_class, printed};
pub use grid::{CellState, Grid, GridSource, Input, Position};
pub use headings::row_name;
pub use menu::menu;
pub use run_bar::{ProgressBar, Runner, run_when_ready};
pub use window::watch_width;
