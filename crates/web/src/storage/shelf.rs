//! The browser's IndexedDB as a plain map.
//!
//! No connection is held, and the database keeps its first version, so tabs of different releases never wait for each other.

use futures::channel::oneshot;
use futures::future::{Either, select};
use js_sys::{Array, Function, Promise, Reflect, Uint8Array};
use leptos::prelude::{set_timeout, window};
use std::pin::pin;
use std::time::Duration;
use wasm_bindgen::JsCast;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{IdbDatabase, IdbObjectStore, IdbRequest, IdbTransaction};

const DATABASE: &str = "hedgeplan";
const STORE: &str = "shelf";
/// Opening takes milliseconds, but some browsers never answer, and the page must still start.
const LONGEST_OPENING: Duration = Duration::from_secs(10);

/// A value is a list of parts, so that each can be packed and unpacked in a task of its own.
pub(super) type Parts = Vec<Uint8Array>;

/// Why the browser did not do as it was asked.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Refusal {
    Blocked,
    Full,
}

impl From<JsValue> for Refusal {
    fn from(error: JsValue) -> Self {
        let name = Reflect::get(&error, &"name".into()).ok().and_then(|name| name.as_string());
        if name.as_deref() == Some("QuotaExceededError") { Self::Full } else { Self::Blocked }
    }
}

pub(super) fn text_of(parts: &[Uint8Array]) -> Option<String> {
    String::from_utf8(parts.iter().map(Uint8Array::to_vec).collect::<Vec<_>>().concat()).ok()
}

async fn result_of(request: &IdbRequest) -> Result<JsValue, JsValue> {
    let settled = Promise::new(&mut |resolve, reject| {
        request.set_onsuccess(Some(&resolve));
        request.set_onerror(Some(&reject));
    });
    JsFuture::from(settled).await?;
    request.result()
}

async fn connect() -> Result<IdbDatabase, Refusal> {
    let opening = window().indexed_db()?.ok_or(Refusal::Blocked)?.open(DATABASE)?;
    let upgrading = opening.clone();
    let create = Closure::once_into_js(move || {
        let database = upgrading.result().map(JsCast::unchecked_into::<IdbDatabase>);
        database.and_then(|database| database.create_object_store(STORE)).ok();
    });
    opening.set_onupgradeneeded(Some(create.unchecked_ref()));
    let (give_up, patience) = oneshot::channel();
    set_timeout(move || _ = give_up.send(()), LONGEST_OPENING);
    match select(pin!(result_of(&opening)), patience).await {
        Either::Left((database, _)) => Ok(database?.unchecked_into()),
        Either::Right(_) => Err(Refusal::Blocked),
    }
}

/// Reads that agree with each other, and writes that all happen or none. It ends as soon as anything else is awaited.
pub(super) struct Transaction(IdbObjectStore);

impl Transaction {
    async fn begin(mode: &str) -> Result<Self, Refusal> {
        let database = connect().await?;
        // Another copy is removed once a write is done, so done must mean on the disk. web-sys lacks this option.
        let options = js_sys::JSON::parse(r#"{"durability":"strict"}"#)?;
        let begin: Function = Reflect::get(&database, &"transaction".into())?.unchecked_into();
        let transaction = begin.call3(&database, &STORE.into(), &mode.into(), &options);
        // This waits for the transaction.
        database.close();
        Ok(Self(transaction?.unchecked_into::<IdbTransaction>().object_store(STORE)?))
    }

    pub async fn to_read() -> Result<Self, Refusal> {
        Self::begin("readonly").await
    }

    pub async fn to_write() -> Result<Self, Refusal> {
        Self::begin("readwrite").await
    }

    pub async fn keys(&self) -> Result<Vec<String>, Refusal> {
        let keys: Array = result_of(&self.0.get_all_keys()?).await?.unchecked_into();
        Ok(keys.iter().filter_map(|key| key.as_string()).collect())
    }

    pub async fn get(&self, key: &str) -> Result<Option<Parts>, Refusal> {
        let parts = result_of(&self.0.get(&key.into())?).await?.dyn_into::<Array>().ok();
        Ok(parts.and_then(|parts| parts.iter().map(|part| part.dyn_into().ok()).collect()))
    }

    /// `None` removes what is there.
    pub async fn commit(self, values: Vec<(String, Option<Parts>)>) -> Result<(), Refusal> {
        let transaction = self.0.transaction();
        for (key, parts) in values {
            let request = match parts {
                Some(parts) => self.0.put_with_key(&Array::from_iter(parts), &key.into()),
                None => self.0.delete(&key.into()),
            };
            request.inspect_err(|_| _ = transaction.abort())?;
        }
        // A full disk shows only now, after every request has succeeded.
        let ended = Promise::new(&mut |resolve, reject| {
            transaction.set_oncomplete(Some(&resolve));
            transaction.set_onabort(Some(&reject));
        });
        JsFuture::from(ended).await.map_err(|_| JsValue::from(transaction.error()))?;
        Ok(())
    }
}

/// `None` also if the browser refuses.
pub(super) async fn get(key: &str) -> Option<Parts> {
    Transaction::to_read().await.ok()?.get(key).await.ok()?
}

pub(super) async fn put(values: Vec<(String, Option<Parts>)>) -> Result<(), Refusal> {
    Transaction::to_write().await?.commit(values).await
}

/// For what is not essential: where the browser refuses, it is simply not kept.
pub(super) fn put_unwatched(values: Vec<(String, Option<Parts>)>) {
    spawn_local(async { _ = put(values).await });
}
