//! Work of the page's own that is too slow for its thread when the plant is large.

use crate::message::{pack, unpack};
use crate::pause::next_task;
use crate::pool::{borrow_worker, return_worker};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_bytes::ByteBuf;

/// A function and its arguments, which any worker of the pool can call since it runs the page's module.
pub trait Chore: Serialize + DeserializeOwned {
    /// By which a worker finds its [`Handler`].
    const NAME: &str;
    type Answer: Serialize + DeserializeOwned;

    /// Whether it would hold the page up for longer than sending it to a worker does.
    fn is_slow(&self) -> bool;

    fn run(self) -> Self::Answer;
}

/// A chore that is not slow is done on the spot, without a pause. So is one that no worker will do.
pub async fn perform<C: Chore>(chore: C) -> C::Answer {
    if !chore.is_slow() {
        return chore.run();
    }
    // Packing and unpacking take time too, so neither shares a task with what the caller does.
    next_task().await;
    let reply = ask_a_worker(C::NAME, pack(&chore)).await;
    let answer = reply.and_then(|bytes| unpack(&bytes)).unwrap_or_else(|_| chore.run());
    next_task().await;
    answer
}

async fn ask_a_worker(name: &str, arguments: ByteBuf) -> Result<ByteBuf, String> {
    let mut worker = borrow_worker()?;
    let reply = worker.exchange(Some(name), arguments, &mut |_, _| Ok(())).await?;
    return_worker(worker);
    Ok(reply)
}

/// The worker's side of one kind of chore.
pub struct Handler {
    pub(crate) name: &'static str,
    pub(crate) answer: fn(&[u8]) -> Result<ByteBuf, String>,
}

impl Handler {
    pub const fn of<C: Chore>() -> Self {
        Self { name: C::NAME, answer: |arguments| Ok(pack(&unpack::<C>(arguments)?.run())) }
    }
}
