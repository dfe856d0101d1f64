//! Running the core's jobs and the page's chores in Web Workers: the messages, the worker's side, and the page's pool.
//!
//! Workers share no memory, so no special headers are needed from the host.

#![doc(hidden)]

mod chore;
mod connection;
mod keeping;
mod message;
mod pause;
mod pool;
mod serve;

pub use chore::{Chore, Handler, perform};
pub use connection::{Connection, Source};
pub use keeping::{pack_for_this_build, unpack_if_this_build};
pub use message::OUTDATED;
pub use pause::next_task;
pub use pool::{Ending, Progress, drive, warm_up};
pub use serve::{answer_requests, now, run_job_or_chore};
