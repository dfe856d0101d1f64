//! Where the forecasts come from, and what they would have earned.

mod ahead;
mod chart;
mod replay;

pub use chart::history_chart;

use crate::state::{Dialog, app};
use crate::widgets::{Section, Switch, button};
use hedgeplan_editor::draft::Figure;
use leptos::prelude::*;

#[component]
pub fn Forecast() -> impl IntoView {
    let app = app();
    let part = app.param("forecast", "ahead");
    let has_history = Memo::new(move |_| app.document.draft.read().has_figure(|figure| figure == Figure::History));
    let options = vec![("ahead", "The periods ahead"), ("replay", "What would this have earned me?")];
    let invitation = move || {
        view! {
            <Section title="Forecast from your own sales" lead="Import a sales history, and Hedgeplan forecasts each product, measures how wrong it tends to be, and shows what its plans would have earned in your own past.">
                <div class="row">{button("Import a sales history…", "primary", move || app.dialog.set(Some(Dialog::Import)))}</div>
            </Section>
        }
    };
    view! {
        <Show when=move || has_history.get() fallback=invitation><Switch label="Forecast" param=part options=options.clone() navigates=true /></Show>
        <Show when=move || has_history.get() && part.is("replay") fallback=|| view! { <ahead::Ahead /> }><replay::ReplayView /></Show>
    }
}
