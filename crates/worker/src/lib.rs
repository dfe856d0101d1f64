//! Running the core's jobs in Web Workers: the messages, the worker's side, and the page's pool.
//!
//! Workers share no memory, so no special headers are needed from the host.

#![doc(hidden)]

mod connection;
mod keeping;
mod message;
mod pool;
mod serve;

pub use connection::{Connection, Source};
pub use keeping::{pack_for_this_build, unpack_if_this_build};
pub use message::OUTDATED;
pub use pool::{Ending, Progress, drive, warm_up};
pub use serve::{answer_requests, now, run_job};
