//! A scenario as cells of text: typing, pasting, patching, checking, and keeping it in the browser.
//!
//! It serves the page and the command alone, and may change in any release. What it stores must keep opening.

#![doc(hidden)]

pub mod backup;
pub mod block;
pub mod draft;
pub mod flow;
pub mod journal;
pub mod names;
pub mod numbers;
pub mod period_names;
pub mod rates;
pub mod stored;
mod sums;
pub mod time_units;
