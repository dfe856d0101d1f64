//! What a plan is worth: its score on fresh demand, its distance from the best, and what to know before trusting it.

mod scoring;

pub(crate) use scoring::{PartScore, ScoringPart};
pub use scoring::{ProductScore, Score};
