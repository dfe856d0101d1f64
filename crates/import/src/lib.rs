//! What the spreadsheet reader is asked, and what it answers. They are apart from the reader, in `hedgeplan-sheets`, so
//! that the page can hold them and load the reader only when a file is opened.
//!
//! It serves the page and the command alone, and may change in any release.

#![doc(hidden)]

mod bill;
mod choices;
mod messages;
mod preview;
mod purpose;
pub mod summary;

pub use bill::unsourced;
pub use choices::{Choices, Contents, DateOrder, Filter, MarginRule, Sales, Shape, TimeUnit};
pub use hedgeplan_editor::time_units::{Bucket, ClockUnit};
pub use messages::{Reply, Request};
pub use preview::{FittedProduct, Forecasted, History, Obstacle, Preview, Prices, Question};
pub use purpose::Purpose;
