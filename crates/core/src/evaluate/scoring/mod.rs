//! Scoring plans on fresh demand that all of them share.
//!
//! Each part scores a few products, and keeps only each batch's totals, however large the sample. Those add up to the
//! plant's, whose spread between batches gives the intervals.

mod account;
mod batches;
mod join;
mod part;
mod score;

pub(super) use join::Scores;
pub(crate) use part::{PartScore, ScoringPart};
pub use score::{ProductScore, Score};
