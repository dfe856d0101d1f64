//! The worker's side.

use crate::chore::Handler;
use crate::message::{BUILD, FromWorker, OUTDATED, ToWorker, pack, unpack};
use hedgeplan_core::{Host, Job, Output};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_bytes::ByteBuf;
use wasm_bindgen::prelude::*;
use web_sys::DedicatedWorkerGlobalScope;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn milliseconds() -> f64;
}

/// Seconds on a steady clock, in the page or a worker.
pub fn now() -> f64 {
    milliseconds() / 1000.0
}

fn post(message: &FromWorker) {
    let posted = serde_wasm_bindgen::to_value(message)
        .map(|value| js_sys::global().unchecked_into::<DedicatedWorkerGlobalScope>().post_message(&value));
    posted.unwrap_throw().unwrap_throw();
}

/// Replies to one message from the page with what `answer` makes of it.
pub fn answer_requests<Request: DeserializeOwned, Reply: Serialize>(
    message: JsValue,
    answer: impl FnOnce(Request) -> Reply,
) {
    reply_to(message, |request| Ok(pack(&answer(unpack(&request.contents)?))));
}

pub fn run_job_or_chore(message: JsValue, chores: &[Handler]) {
    reply_to(message, |request| match request.chore {
        None => Ok(pack(&unpack::<Job>(&request.contents)?.run(&mut Reporter { next_report: now() + 0.03 }))),
        Some(name) => (chores.iter().find(|own| own.name == name).ok_or(OUTDATED)?.answer)(&request.contents),
    });
}

fn reply_to(message: JsValue, answer: impl FnOnce(ToWorker) -> Result<ByteBuf, String>) {
    post(&FromWorker::Progress(0.0, None));
    let reply = match serde_wasm_bindgen::from_value::<ToWorker>(message) {
        Ok(request) if request.build == BUILD => answer(request),
        _ => Err(OUTDATED.into()),
    };
    post(&reply.map_or_else(FromWorker::Failed, FromWorker::Done));
}

/// Stopping a run ends its workers outright, so the page keeps whatever was last reported.
struct Reporter {
    next_report: f64,
}

impl Host for Reporter {
    fn now(&self) -> f64 {
        now()
    }

    fn report(&mut self, done: f64, so_far: &dyn Fn() -> Option<Output>) {
        let started = now();
        if started >= self.next_report {
            post(&FromWorker::Progress(done, so_far().map(|output| pack(&output))));
            // Reports of a large plan are costly, and may take a twentieth of the time at most.
            self.next_report = now() + f64::max(0.1, 20.0 * (now() - started));
        }
    }
}
