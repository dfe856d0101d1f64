//! From spreadsheets to the scenario: one table, or a whole plant's. Nothing changes before it has been seen.

mod account;
mod columns;
mod demand;
mod filter;
mod form;
mod horizon;
mod many_tables;
mod margins;
mod one_table;
mod parts;
mod request;
mod settings;

use super::files::{FilePicker, PendingFiles};
use hedgeplan_import::File;
use leptos::prelude::*;
use many_tables::ManyTables;
use one_table::OneTable;

#[component]
pub fn Import() -> impl IntoView {
    let pending: PendingFiles = expect_context();
    on_cleanup(move || pending.clear());
    let paste = move |event: web_sys::ClipboardEvent| {
        if let Some(text) =
            event.clipboard_data().and_then(|data| data.get_data("text/plain").ok()).filter(|text| !text.is_empty())
        {
            event.prevent_default();
            pending.add(vec![File { name: "Pasted cells".into(), bytes: text.into_bytes() }]);
        }
    };
    let is_load = Memo::new(move |_| pending.is_load.get() == Some(true));
    let reading = move || match is_load.get() {
        true => Some(view! { <ManyTables pending /> }.into_any()),
        false => pending.files.read().first().cloned().map(|file| view! { <OneTable file pending /> }.into_any()),
    };
    view! {
        <Show when=move || pending.files.read().is_empty()>
            <p>"Bring a sales history, or all of a plant's exports at once: items, stock, bills of materials, routings, machines and open orders. Next week, drop the fresh ones. Nothing changes until you have seen how they were read."</p>
        </Show>
        <div class="row top">
            <FilePicker label="Choose files, or drop them here" accept=".csv,.tsv,.txt,.xlsx,.xlsm,.xlsb,.xls,.ods,.json" takes_several=true />
            <label class="field wide"><span>"Or paste cells"</span><textarea rows="1" placeholder="Click here and paste" on:paste=paste></textarea></label>
        </div>
        {reading}
    }
}
