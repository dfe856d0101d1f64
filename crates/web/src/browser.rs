//! The browser's services, wrapped so that views need no casts.

use hedgeplan_editor::numbers::Notation;
use leptos::prelude::*;
use std::time::Duration;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, BlobPropertyBag, File, HtmlAnchorElement, Url};

pub fn set_page_state(state: &str) {
    document().body().map(|body| body.set_attribute("data-state", state));
}

pub fn remove_element(id: &str) {
    document().get_element_by_id(id).inspect(|element| element.remove());
}

/// Brings an element to the top, and takes the keyboard there too.
pub fn scroll_to(id: &str) {
    if let Some(element) = document().get_element_by_id(id) {
        element.unchecked_ref::<web_sys::HtmlElement>().focus().ok();
        element.scroll_into_view();
    }
}

/// The last resort, which must not depend on the reactive system still working.
pub fn report_crash(is_all_work_kept: bool) {
    let advice = match is_all_work_kept {
        true => "Reload the page: your work is kept.",
        false => "Your latest changes were not saved, and may be missing when you reload the page.",
    };
    let message = format!(r#"<p class="notice error" role="alert">Hedgeplan hit a fault of its own. {advice}</p>"#);
    document().body().map(|body| body.insert_adjacent_html("afterbegin", &message));
    set_page_state("error");
}

pub fn later(milliseconds: u64, action: impl FnOnce() + 'static) {
    set_timeout(action, Duration::from_millis(milliseconds));
}

/// Runs only the last of the actions given to it in quick succession.
#[derive(Clone, Copy)]
pub struct Debounce(StoredValue<Option<TimeoutHandle>>);

impl Debounce {
    pub fn new() -> Self {
        Self(StoredValue::new(None))
    }

    /// Returns whether an action was waiting.
    pub fn cancel(self) -> bool {
        self.0.try_update_value(Option::take).flatten().inspect(|waiting| waiting.clear()).is_some()
    }

    pub fn after(self, milliseconds: u64, action: impl FnOnce() + 'static) {
        self.cancel();
        let fire = move || {
            // `None` means that the view that owned this is gone.
            if self.0.try_update_value(Option::take).is_some() {
                action();
            }
        };
        self.0.set_value(set_timeout_with_handle(fire, Duration::from_millis(milliseconds)).ok());
    }
}

/// Records `performance.measure(name)` from `started` until now.
pub fn measure(name: &str, started: f64) {
    #[wasm_bindgen::prelude::wasm_bindgen]
    extern "C" {
        #[wasm_bindgen(js_namespace = performance, js_name = measure)]
        fn record(name: &str, options: &wasm_bindgen::JsValue);
    }
    js_sys::JSON::parse(&format!(r#"{{"start":{}}}"#, 1000.0 * started)).inspect(|options| record(name, options)).ok();
}

/// A file name from any text, without the characters that file systems refuse.
fn file_name(stem: &str, ending: &str) -> String {
    let words: Vec<&str> = stem.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let stem: String = words.join("-").chars().take(80).collect();
    format!("{}.{ending}", if stem.is_empty() { "hedgeplan" } else { &stem })
}

pub fn download_url(stem: &str, ending: &str, url: &str) {
    if let Ok(anchor) = document().create_element("a").map(JsCast::unchecked_into::<HtmlAnchorElement>) {
        anchor.set_href(url);
        anchor.set_download(&file_name(stem, ending));
        anchor.click();
    }
}

pub fn download(stem: &str, ending: &str, bytes: &[u8]) {
    let options = BlobPropertyBag::new();
    options.set_type("application/octet-stream");
    let parts = js_sys::Array::of1(&js_sys::Uint8Array::from(bytes));
    if let Ok(url) = Blob::new_with_u8_array_sequence_and_options(&parts, &options)
        .and_then(|blob| Url::create_object_url_with_blob(&blob))
    {
        download_url(stem, ending, &url);
        later(60_000, move || _ = Url::revoke_object_url(&url));
    }
}

pub async fn read_file(file: &File) -> Result<Vec<u8>, String> {
    hedgeplan_formats::check_file_size(file.size() as u64).map_err(|error| error.0)?;
    let buffer = JsFuture::from(file.array_buffer()).await.map_err(|_| "the file could not be read")?;
    Ok(js_sys::Uint8Array::new(&buffer).to_vec())
}

/// Returns whether the browser allowed it.
pub async fn copy_to_clipboard(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}

/// The user's language tag, without the suffix that some systems add and `Intl` refuses.
pub fn language() -> String {
    window().navigator().language().unwrap_or_else(|| "en".into()).split('@').next().unwrap_or("en").to_owned()
}

/// How the user's language writes decimals.
pub fn notation() -> Notation {
    let example = String::from(js_sys::Number::from(1.5).to_locale_string(&language()));
    if example.contains(',') { Notation::Comma } else { Notation::Point }
}

/// Whether the browser promises not to clear this site's storage. With `asks`, it is first asked to.
pub async fn storage_lasts(asks: bool) -> bool {
    // Outside a secure context there is no manager at all.
    let manager = Some(window().navigator().storage()).filter(|manager| !manager.is_undefined());
    match manager.and_then(|manager| if asks { manager.persist() } else { manager.persisted() }.ok()) {
        Some(answer) => JsFuture::from(answer).await.is_ok_and(|answer| answer.is_truthy()),
        None => false,
    }
}

/// Follows a media query for the life of the page.
pub fn media(query: &str) -> ReadSignal<bool> {
    let list = window().match_media(query).ok().flatten();
    let (matches, set_matches) = signal(list.as_ref().is_some_and(|list| list.matches()));
    if let Some(list) = list {
        let own = list.clone();
        let changed = wasm_bindgen::closure::Closure::<dyn Fn()>::new(move || set_matches.set(own.matches()));
        list.set_onchange(Some(changed.into_js_value().unchecked_ref()));
    }
    matches
}
