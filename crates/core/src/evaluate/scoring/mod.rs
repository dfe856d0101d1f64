//! Scoring plans on fresh, independent demand that all of them share.
//!
//! Products are independent, so the variance of the plant's profit is the sum of theirs. That lets each part
//! score a few products in blocks of paths and keep only moments, however large the sample.

mod account;
mod join;
mod part;
mod score;
mod service;

pub(super) use join::Scores;
pub(crate) use part::{PartScore, ScoringPart};
pub use score::{ProductScore, Score};
