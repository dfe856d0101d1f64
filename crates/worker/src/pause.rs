//! Letting the browser draw and take input in the middle of long work on the page's own thread.

use futures::channel::oneshot;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    type MessageChannel;
    type MessagePort;

    #[wasm_bindgen(constructor)]
    fn new() -> MessageChannel;
    #[wasm_bindgen(method, getter)]
    fn port1(this: &MessageChannel) -> MessagePort;
    #[wasm_bindgen(method, getter)]
    fn port2(this: &MessageChannel) -> MessagePort;
    #[wasm_bindgen(method, setter)]
    fn set_onmessage(this: &MessagePort, listener: &JsValue);
    #[wasm_bindgen(method, js_name = postMessage)]
    fn post_message(this: &MessagePort, message: &JsValue);
    #[wasm_bindgen(method)]
    fn close(this: &MessagePort);
}

/// Goes on in a task of its own. It waits for a message, since a timer in a hidden tab may take a minute.
pub async fn next_task() {
    let (channel, (sender, arrival)) = (MessageChannel::new(), oneshot::channel());
    let port = channel.port1();
    channel.port1().set_onmessage(&Closure::once_into_js(move || {
        port.close();
        sender.send(()).ok();
    }));
    channel.port2().post_message(&JsValue::NULL);
    arrival.await.ok();
}
