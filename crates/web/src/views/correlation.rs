//! The two correlations, in a planner's words.

use crate::state::app;
use crate::widgets::Field;
use hedgeplan_editor::draft::Figure;
use hedgeplan_report::forecasts;
use leptos::prelude::*;

#[component]
pub fn CorrelationFields() -> impl IntoView {
    let meaning = move || app().plant().map(|plant| forecasts::correlation(plant.correlation));
    view! {
        <div class="row top">
            <Field figure=Figure::Persistence label=Figure::Persistence.title() placeholder="0%" help="How much of a miss is still there a period later." />
            <Field figure=Figure::Togetherness label=Figure::Togetherness.title() placeholder="0%" help="How far all products have good and bad periods together." />
        </div>
        <p class="muted">{meaning}</p>
    }
}
