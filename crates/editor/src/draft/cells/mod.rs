//! What a draft holds, and reading or setting one cell. The other folders build on this one.

mod bill;
mod columns;
mod draft;
mod figure;
mod kind;
mod line;
mod setting;
mod shown;
mod stand_in;
mod steps;
mod typed;

pub(crate) use bill::{ProductNames, parents_first};
pub use columns::{Column, MACHINE_COLUMNS, PRODUCT_COLUMNS, figures_at};
pub(crate) use draft::Record;
pub use draft::{Draft, Spot};
pub use figure::Figure;
pub use kind::{Kind, THREE_CASE_WEIGHTS};
pub(crate) use line::{Line, Mention};
pub use setting::Setting;
pub(crate) use stand_in::STAND_IN_NAME;
pub(crate) use typed::read_spread_in_units;
