//! What crosses between the page and a worker. Contents travel as postcard bytes, which copy far faster
//! than the same data as JavaScript objects.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

/// A cached worker can outlive its page, and postcard would misread another build's bytes.
pub(crate) const BUILD: &str = env!("HEDGEPLAN_BUILD");

/// A worker's answer to a page of another build. Pages of earlier releases know it by these words.
pub const OUTDATED: &str = "a newer Hedgeplan has been released; reload the page";

#[derive(Serialize, Deserialize)]
pub(crate) struct ToWorker {
    pub build: String,
    /// The name of the chore that `contents` are for, if they are for one.
    pub chore: Option<String>,
    pub contents: ByteBuf,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum FromWorker {
    /// The share that is done, and perhaps the best output so far. Also sent on receipt, as a sign of life.
    Progress(f64, Option<ByteBuf>),
    Done(ByteBuf),
    Failed(String),
}

pub(crate) fn pack(value: &impl Serialize) -> ByteBuf {
    ByteBuf::from(postcard::to_allocvec(value).expect("every message type has a known length"))
}

pub(crate) fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, String> {
    postcard::from_bytes(bytes).map_err(|_| "a message between the page and its worker was damaged".into())
}
