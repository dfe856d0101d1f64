//! What a dialog that needs a valid plant shows without one.

use crate::state::app;
use crate::widgets::button;
use leptos::prelude::*;

pub(super) fn needs_valid_inputs() -> AnyView {
    let app = app();
    view! {
        <p class="problem" role="alert">"Some cells need attention first."</p>
        <div class="row">{button("Show me", "primary", move || app.show_first_problem())}</div>
    }
    .into_any()
}
