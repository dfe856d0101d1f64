//! The browser's IndexedDB as a plain map, for what is too large for its local storage.
//!
//! Nothing here is essential, so where the browser refuses, a value is simply not kept or not found.

use js_sys::{Array, Promise, Uint8Array};
use leptos::prelude::window;
use wasm_bindgen::JsCast;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{IdbDatabase, IdbObjectStore, IdbRequest, IdbTransactionMode};

const DATABASE: &str = "hedgeplan";
const STORE: &str = "shelf";

async fn result_of(request: &IdbRequest) -> Option<JsValue> {
    let settled = Promise::new(&mut |resolve, reject| {
        request.set_onsuccess(Some(&resolve));
        request.set_onerror(Some(&reject));
    });
    JsFuture::from(settled).await.ok().and_then(|_| request.result().ok())
}

async fn ask(
    mode: IdbTransactionMode,
    request: impl FnOnce(IdbObjectStore) -> Result<IdbRequest, JsValue>,
) -> Option<JsValue> {
    let opening = window().indexed_db().ok()??.open(DATABASE).ok()?;
    let upgrading = opening.clone();
    let create = Closure::<dyn Fn()>::new(move || {
        upgrading
            .result()
            .and_then(|database| database.unchecked_into::<IdbDatabase>().create_object_store(STORE))
            .ok();
    });
    opening.set_onupgradeneeded(Some(create.as_ref().unchecked_ref()));
    let database: IdbDatabase = result_of(&opening).await?.unchecked_into();
    let asked = database
        .transaction_with_str_and_mode(STORE, mode)
        .and_then(|transaction| transaction.object_store(STORE))
        .and_then(request);
    // This waits for the transaction.
    database.close();
    result_of(&asked.ok()?).await
}

/// A value is a list of parts, so that each can be packed and unpacked in a task of its own.
pub(super) async fn get(key: &str) -> Option<Vec<Uint8Array>> {
    let value = ask(IdbTransactionMode::Readonly, |store| store.get(&key.into())).await?;
    value.dyn_into::<Array>().ok()?.iter().map(|part| part.dyn_into().ok()).collect()
}

/// `None` removes what is there.
pub(super) fn put(key: String, parts: Option<Vec<Uint8Array>>) {
    spawn_local(async move {
        let request = |store: IdbObjectStore| match parts {
            Some(parts) => store.put_with_key(&Array::from_iter(parts), &key.into()),
            None => store.delete(&key.into()),
        };
        ask(IdbTransactionMode::Readwrite, request).await;
    });
}
