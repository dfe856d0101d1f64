//! The page's end of one worker.

use crate::message::{BUILD, FromWorker, ToWorker, pack, unpack};
use futures::StreamExt;
use futures::channel::mpsc::{UnboundedReceiver, UnboundedSender, unbounded};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_bytes::ByteBuf;
use std::cell::Cell;
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker, WorkerOptions, WorkerType};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(thread_local_v2, js_namespace = ["import", "meta"], js_name = url)]
    static OWN_SCRIPT: String;
}

/// The code that a worker runs.
#[derive(Clone, Copy)]
pub enum Source {
    /// The page's own module: already downloaded and compiled, so a fresh worker starts in milliseconds.
    Page,
    /// Another module in the page's folder, by its file name without the ending.
    Module(&'static str),
}

/// Dropping it ends the worker at once.
pub struct Connection {
    worker: Worker,
    sender: UnboundedSender<FromWorker>,
    messages: UnboundedReceiver<FromWorker>,
    /// Set when the worker is unfit for more work.
    has_failed: Rc<Cell<bool>>,
    patience_ms: i32,
    _listeners: [Closure<dyn Fn(JsValue)>; 2],
}

const FAILED: &str = "the background worker crashed or could not be loaded";

/// The next release takes this one's script off the server, so `boot.js` keeps a copy for as long as the tab lives.
fn copy_of_own_script() -> Option<String> {
    js_sys::Reflect::get(&js_sys::global(), &"hedgeplanScript".into()).ok()?.as_string()
}

impl Connection {
    pub fn open(source: Source) -> Result<Self, String> {
        let own_script = OWN_SCRIPT.with(String::clone);
        let (folder, release) = own_script.rsplit_once('/').unwrap_or_default();
        let file = |name: &str| format!("{folder}/{name}?release={release}");
        let (script, module, patience_ms) = match source {
            Source::Page => {
                (copy_of_own_script().unwrap_or_else(|| own_script.clone()), wasm_bindgen::module(), 10_000)
            }
            Source::Module(name) => (file(&format!("{name}.js")), file(&format!("{name}_bg.wasm")).into(), 90_000),
        };
        let options = WorkerOptions::new();
        options.set_type(WorkerType::Module);
        let worker = Worker::new_with_options(&file("worker.js"), &options).map_err(|_| FAILED)?;

        let ((sender, messages), has_failed) = (unbounded(), Rc::new(Cell::new(false)));
        let listener = |read: fn(JsValue) -> Option<FromWorker>| {
            let (sender, has_failed) = (sender.clone(), has_failed.clone());
            Closure::new(move |event| {
                let message = read(event).unwrap_or_else(|| FromWorker::Failed(FAILED.into()));
                has_failed.set(has_failed.get() || matches!(message, FromWorker::Failed(_)));
                sender.unbounded_send(message).ok();
            })
        };
        let on_message =
            listener(|event| serde_wasm_bindgen::from_value(event.unchecked_into::<MessageEvent>().data()).ok());
        let on_error = listener(|event| {
            event.unchecked_into::<web_sys::Event>().prevent_default();
            None
        });
        worker.set_onmessage(Some(on_message.as_ref().unchecked_ref()));
        worker.set_onerror(Some(on_error.as_ref().unchecked_ref()));
        let connection = Self { worker, sender, messages, has_failed, patience_ms, _listeners: [on_message, on_error] };
        let start = js_sys::Object::new();
        for (key, value) in [("script", script.into()), ("module", module)] {
            js_sys::Reflect::set(&start, &key.into(), &value).map_err(|_| FAILED)?;
        }
        connection.worker.post_message(&start).map_err(|_| FAILED)?;
        Ok(connection)
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.has_failed.get()
    }

    /// Sends a request and waits for its reply, passing on any progress meanwhile.
    pub async fn ask<Reply: DeserializeOwned>(
        &mut self,
        request: &impl Serialize,
        mut watch: impl FnMut(f64, Option<Reply>),
    ) -> Result<Reply, String> {
        let mut watch = |done, so_far: Option<ByteBuf>| {
            watch(done, so_far.map(|bytes| unpack(&bytes)).transpose()?);
            Ok(())
        };
        unpack(&self.exchange(None, pack(request), &mut watch).await?)
    }

    /// As [`ask`](Self::ask), in packed bytes.
    pub(crate) async fn exchange(
        &mut self,
        chore: Option<&str>,
        contents: ByteBuf,
        watch: &mut dyn FnMut(f64, Option<ByteBuf>) -> Result<(), String>,
    ) -> Result<ByteBuf, String> {
        let message = ToWorker { build: BUILD.into(), chore: chore.map(String::from), contents };
        let message = serde_wasm_bindgen::to_value(&message).map_err(|_| FAILED)?;
        self.worker.post_message(&message).map_err(|_| FAILED)?;
        // A worker that has died silently never confirms receipt.
        let (sender, is_alive) = (self.sender.clone(), Rc::new(Cell::new(false)));
        let was_alive = is_alive.clone();
        let give_up = Closure::once_into_js(move || {
            if !was_alive.get() {
                sender.unbounded_send(FromWorker::Failed("the background worker does not answer".into())).ok();
            }
        });
        web_sys::window().and_then(|window| {
            window.set_timeout_with_callback_and_timeout_and_arguments_0(give_up.unchecked_ref(), self.patience_ms).ok()
        });
        loop {
            let message = self.messages.next().await.ok_or(FAILED)?;
            is_alive.set(true);
            match message {
                FromWorker::Progress(done, so_far) => watch(done, so_far)?,
                FromWorker::Done(bytes) => return Ok(bytes),
                FromWorker::Failed(cause) => return Err(cause),
            }
        }
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}
