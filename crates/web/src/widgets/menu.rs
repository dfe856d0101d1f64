//! A button that opens a short list of others.

use leptos::prelude::*;
use wasm_bindgen::JsCast;

/// It closes on a choice, on Escape, and when the focus leaves it.
pub fn menu(label: &'static str, items: impl Fn() -> AnyView + Send + Sync + 'static) -> AnyView {
    let (is_open, holder, opener) =
        (RwSignal::new(false), NodeRef::<leptos::html::Div>::new(), NodeRef::<leptos::html::Button>::new());
    let close = move || {
        opener.get().map(|opener| opener.focus());
        is_open.set(false);
    };
    let on_leave = move |event: web_sys::FocusEvent| {
        let next = event.related_target().and_then(|next| next.dyn_into::<web_sys::Node>().ok());
        if holder.try_get_untracked().flatten().is_some_and(|holder| !holder.contains(next.as_ref())) {
            is_open.set(false);
        }
    };
    let on_key = move |event: web_sys::KeyboardEvent| {
        if event.key() == "Escape" && is_open.get() {
            event.prevent_default();
            close();
        }
    };
    // Safari gives a clicked button no focus, so a press on an item would otherwise close the menu before its click.
    let list = move || view! { <div class="menu-items" on:mousedown=|event| event.prevent_default() on:click=move |_| close()>{items()}</div> };
    let toggle = move |_| {
        opener.get().map(|opener| opener.focus());
        is_open.update(|is_open| *is_open = !*is_open);
    };
    view! {
        <div class="menu" node_ref=holder on:focusout=on_leave on:keydown=on_key>
            <button type="button" class="quiet" node_ref=opener aria-expanded=move || is_open.get().to_string() on:click=toggle>{label}</button>
            {move || is_open.get().then(&list)}
        </div>
    }
    .into_any()
}
