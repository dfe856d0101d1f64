//! The dialog's latest request to the spreadsheet worker. A newer one, or closing the dialog, abandons it.

use crate::browser;
use crate::spreadsheets::ask_spreadsheet_worker;
use futures::future::{AbortHandle, abortable};
use hedgeplan_import::{Reply, Request};
use leptos::prelude::*;

#[derive(Clone, Copy)]
pub struct Latest {
    pub is_pending: RwSignal<bool>,
    handle: StoredValue<Option<AbortHandle>>,
}

impl Latest {
    pub fn new() -> Self {
        let latest = Self { is_pending: RwSignal::new(true), handle: StoredValue::new(None) };
        on_cleanup(move || latest.abandon());
        latest
    }

    fn abandon(self) {
        if let Some(handle) = self.handle.try_get_value().flatten() {
            handle.abort();
        }
    }

    pub fn ask(self, request: Request, on_reply: impl FnOnce(Reply) + 'static) {
        let started = hedgeplan_worker::now();
        self.abandon();
        self.is_pending.set(true);
        let (work, handle) = abortable(async move {
            let reply = ask_spreadsheet_worker(&request).await;
            self.is_pending.set(false);
            browser::measure("import", started);
            on_reply(reply);
        });
        self.handle.set_value(Some(handle));
        wasm_bindgen_futures::spawn_local(async move { work.await.unwrap_or_default() });
    }
}
