//! Handing the open scenario's id and view to the page that a reload brings.
//!
//! The history entry has them too, but Chromium drops that if it is rewritten once the reload has begun. A save that
//! makes a copy at that moment rewrites it, and so does any pause in typing while the server is slow to answer.

use leptos::prelude::window;

/// In session storage, which is the tab's own.
const KEY: &str = "hedgeplan.open";

pub(super) fn hand_over(entry: Option<String>) {
    let Ok(Some(storage)) = window().session_storage() else { return };
    match entry {
        Some(entry) => storage.set_item(KEY, &entry).ok(),
        None => storage.remove_item(KEY).ok(),
    };
}

/// What was handed over, if this page is a reload. It is given only once, since a tab that crashes hands over nothing.
pub(super) fn take_over() -> Option<String> {
    let entry = window().session_storage().ok()??.get_item(KEY).ok()??;
    hand_over(None);
    let navigation = window().performance()?.get_entries_by_type("navigation").get(0);
    (js_sys::Reflect::get(&navigation, &"type".into()).ok()? == "reload").then_some(entry)
}
