//! A scenario as cells of text: typing, pasting, importing, checking, and keeping it in the browser.
//!
//! It serves the page and the command alone, and may change in any release. What it stores must keep opening.

#![doc(hidden)]

pub mod backup;
pub mod block;
pub mod draft;
pub mod flow;
pub mod import;
pub mod import_bill;
pub mod import_summary;
pub mod names;
pub mod numbers;
pub mod period_names;
pub mod rates;
pub mod stored;
mod sums;
mod time_units;
