//! Work as rounds of independent jobs, so that Web Workers and native threads run the same code.

mod benchmarks;
mod comparison;
mod job;
mod one_round;
mod outlook;
mod planning;
mod replay;
mod rolling;
mod solve;
mod task;

pub use benchmarks::{kernel_nanoseconds, plan_serially};
pub use comparison::Comparison;
pub use job::{Host, Job, Output};
pub use one_round::{Foresight, TourRecording};
pub use outlook::RollingOutlook;
pub use replay::{Replay, ReplayError};
pub use rolling::Rolling;
pub use solve::SolveError;
pub use task::{Task, run_serially};
