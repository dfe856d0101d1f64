//! The ways on from the example that a first visit opens.

use crate::state::{Dialog, app};
use crate::widgets::button;
use hedgeplan_formats::examples::SAUCE_MAKER;
use leptos::prelude::*;

#[component]
pub(super) fn Welcome() -> impl IntoView {
    let (app, example) = (app(), hedgeplan_core::study::five_by_five().name);
    // It stays through a first lock, or the page would move between the press and the release of the click that ends it.
    let was_edited = untrack(|| app.document.can_undo());
    let is_untouched = move || app.document.name() == example && !was_edited && !app.is_from_link.get();
    view! {
        <Show when=is_untouched>
            <aside class="welcome screen-only" aria-label="Getting started">
                <p><b>"Production planning for uncertain demand."</b> " This plant is an example."</p>
                <div class="row">
                    {button("Import your sales", "primary", move || app.dialog.set(Some(Dialog::Import)))}
                    {button("See a realistic plant", "", move || _ = app.open_scenario(&(SAUCE_MAKER.scenario)(), ""))}
                    {button("Learn how it works", "", move || app.param("tab", "plan").go("tour"))}
                </div>
            </aside>
        </Show>
    }
}
