//! A button that opens a tool beneath it.

use leptos::html::Button;
use leptos::prelude::*;

#[derive(Clone, Copy)]
pub(super) struct Disclosure {
    pub is_open: RwSignal<bool>,
    button: NodeRef<Button>,
}

impl Disclosure {
    pub fn new() -> Self {
        Self { is_open: RwSignal::new(false), button: NodeRef::new() }
    }

    pub fn button(self, label: &'static str) -> AnyView {
        let Self { is_open, button } = self;
        view! {
            <button node_ref=button type="button" aria-expanded=move || is_open.get().to_string() on:click=move |_| is_open.set(!is_open.get())>{label}</button>
        }
        .into_any()
    }

    /// Hands the focus back, as it would otherwise be lost with the tool.
    pub fn closer(self) -> Callback<()> {
        Callback::new(move |()| {
            self.button.get_untracked().map(|button| button.focus());
            self.is_open.set(false);
        })
    }
}
