//! The Hedgeplan page. The same module also runs in its solver workers, so it is downloaded and compiled once.

mod benchmarks;
mod browser;
mod charts;
mod chores;
mod csv;
mod dialogs;
mod shared;
mod shell;
mod spreadsheets;
mod state;
mod storage;
mod views;
mod widgets;

use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
fn start() {
    if web_sys::window().is_some() {
        hedgeplan_worker::warm_up();
        std::panic::set_hook(Box::new(|_| browser::report_crash(storage::risk::is_all_work_kept())));
        wasm_bindgen_futures::spawn_local(async {
            let beginning = state::Beginning::read().await;
            leptos::mount::mount_to_body(|| leptos::view! { <shell::Shell beginning /> });
            browser::remove_element("loading");
        });
    }
}

/// Called by `worker.js`.
#[wasm_bindgen]
pub fn handle_message(message: JsValue) {
    hedgeplan_worker::run_job_or_chore(message, &chores::ALL);
}
