//! Dialogs: opening, importing, exporting, sharing and closing a period.

mod backup;
mod close_period;
mod export;
mod files;
mod import;
mod invalid_inputs;
mod scenarios;
mod share;

pub use backup::{StorageWarning, download_backup};
pub use files::accept_dropped_files;

use crate::state::{Dialog, app};
use crate::widgets::button;
use leptos::prelude::*;

#[component]
pub fn Dialogs() -> impl IntoView {
    let (app, element) = (app(), NodeRef::<leptos::html::Dialog>::new());
    let open = Memo::new(move |_| app.dialog.get());
    Effect::new(move || match (element.get(), open.get()) {
        (Some(element), Some(_)) if !element.open() => _ = element.show_modal(),
        (Some(element), None) => element.close(),
        _ => {}
    });
    let title = move || match open.get() {
        Some(Dialog::Scenarios) => "Scenarios",
        Some(Dialog::Import) => "Import from a spreadsheet",
        Some(Dialog::Export) => "Export",
        Some(Dialog::Share) => "Share",
        _ => "Close this period",
    };
    let contents = move || {
        if matches!(open.get(), Some(Dialog::Export | Dialog::Share | Dialog::ClosePeriod)) {
            untrack(|| app.document.check_now());
        }
        open.get().map(|dialog| match dialog {
            Dialog::Scenarios => view! { <scenarios::Scenarios /> }.into_any(),
            Dialog::Import => view! { <import::Import /> }.into_any(),
            Dialog::Export => view! { <export::Export /> }.into_any(),
            Dialog::Share => view! { <share::Share /> }.into_any(),
            Dialog::ClosePeriod => view! { <close_period::ClosePeriod /> }.into_any(),
        })
    };
    let dismiss = move || {
        button(if open.get() == Some(Dialog::ClosePeriod) { "Cancel" } else { "Close" }, "quiet", move || {
            app.dialog.set(None)
        })
    };
    // The event comes late, by when another dialog may have opened.
    let closed = move |_| {
        if element.get().is_some_and(|element| !element.open()) {
            app.dialog.set(None);
        }
    };
    view! {
        <dialog node_ref=element aria-labelledby="dialog-title" class:roomy=move || open.get() == Some(Dialog::Import) on:close=closed>
            <div class="stack">
                <div class="row"><h2 id="dialog-title" class="grow">{title}</h2>{dismiss}</div>
                {contents}
            </div>
        </dialog>
    }
}
