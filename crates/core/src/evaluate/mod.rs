//! What a plan is worth: its score on fresh demand, its distance from the best, and what to know before trusting it.

mod diagnosis;
mod insight;
mod optimality_gap;
mod pairing;
mod perfect_information;
mod report;
mod result;
mod scoring;
mod shortage;
mod warning;

pub(crate) use diagnosis::warnings_about_plans;
pub use insight::{Bands, Bottleneck};
pub(crate) use optimality_gap::GapReplicate;
pub(crate) use perfect_information::ForesightBatch;
pub use report::Report;
pub use result::MethodResult;
pub(crate) use scoring::{PartScore, ScoringPart};
pub use scoring::{ProductScore, Score};
pub use shortage::Shortage;
pub use warning::Warning;
