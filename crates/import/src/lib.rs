//! What the spreadsheet reader is asked, and what it answers. They are apart from the reader, in `hedgeplan-sheets`, so
//! that the page can hold them and load the reader only when a file is opened.
//!
//! It serves the page and the command alone, and may change in any release.

#![doc(hidden)]

mod bill;
mod contents;
mod load;
mod mapping;
mod messages;
mod preview;
mod purpose;
mod role;
mod sources;
pub mod summary;

pub use bill::{needed_bills, unsourced};
pub use contents::Contents;
pub use hedgeplan_editor::time_units::{Bucket, ClockUnit};
pub use load::{Account, Answers, File, Loaded, USUAL_HORIZON};
pub use mapping::{
    Column, DateOrder, Filter, Mapping, MarginRule, Named, NamedFor, OtherUnits, Replaces, Sales, Several, Shape,
    Vendor,
};
pub use messages::{Reply, Request};
pub use preview::{FittedProduct, Forecasted, History, Obstacle, Preview, Prices, Question};
pub use purpose::{KnownMachine, KnownProduct, Purpose};
pub use role::{Role, Unit};
pub use sources::{KeptColumn, ON_HAND, Quantities, Source, Sources, base_name};
