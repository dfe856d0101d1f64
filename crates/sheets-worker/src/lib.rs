//! The worker that reads and writes spreadsheets. It is a module of its own because most visits never need it.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn handle_message(message: JsValue) {
    hedgeplan_worker::answer_requests(message, hedgeplan_sheets::answer);
}
