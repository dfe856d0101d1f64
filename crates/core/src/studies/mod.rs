//! Experiments: methods under re-planning, sweeps over a plant's figures, and the paper's own cases.

mod case;
mod catalogue;
mod claims;
mod lot_rules;
mod outcome;
mod paper;
mod replay;
mod replayed;
mod rival;
mod rolling;
mod study;
mod tour;

pub(crate) use case::Case;
pub use case::Horizon;
pub use catalogue::{CAPACITY_FACTORS, SAMPLE_SIZES};
pub use claims::{Findings, test_claims};
pub use outcome::{Outcome, Summary};
pub use paper::{PaperCase, RATIOS, Trend, five_by_five, table_one};
pub(crate) use replay::{Past, ReplayRun};
pub use replayed::{Coverage, MethodReplay, Replayed};
pub use rival::Replanned;
pub(crate) use rival::RivalTuning;
pub use rolling::DEFAULT_PERIODS;
pub(crate) use rolling::{RollingBatch, RollingHorizon, Tally};
pub use study::{Row, Study};
pub use tour::{Frame, Tour};
