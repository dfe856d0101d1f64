//! What only some plants have: the choice of it, and its grids.

use super::by_period::ORDERS;
use super::features::shows;
use super::sheet_editor::SheetEditor;
use crate::state::app;
use crate::widgets::{Section, Switch, button};
use hedgeplan_editor::draft::{Feature, Sheet};
use hedgeplan_editor::names::some_names;
use leptos::prelude::*;

#[component]
pub fn FeatureChoice() -> impl IntoView {
    let document = app().document;
    let choice = move |feature: Feature| {
        let is_in_use = Memo::new(move |_| document.draft.read().has(feature));
        let ask = move |event| {
            document.edit(|draft| {
                draft.ask_for(feature, event_target_checked(&event));
                // There must be a cell to type or paste into.
                if feature == Feature::Materials && draft.shows(feature) && draft.line_count() == 0 {
                    draft.add_line(None);
                }
            })
        };
        view! {
            <label class="check" title=move || is_in_use.get().then_some("In use. Clear its cells to hide it.")>
                <input type="checkbox" prop:checked=shows(feature) disabled=is_in_use on:change=ask />
                {feature.title()}
            </label>
        }
    };
    view! {
        <div class="row features" role="group" aria-labelledby="features">
            <span id="features">"This plant also has"</span>
            {Feature::ALL.map(choice)}
        </div>
    }
}

#[component]
pub fn BillOfMaterials() -> impl IntoView {
    let app = app();
    let unknown = Memo::new(move |_| app.document.draft.read().unknown_components());
    let add = move || {
        let (names, refusal) = (unknown.get(), app.document.draft.read().refuses(unknown.read().len(), 0, 0));
        if let Some(cause) = refusal {
            return app.warn(format!("Nothing was added: {cause}."));
        }
        app.document.edit(|draft| draft.add_unknown_components());
        app.tell(format!(
            "Added with no demand: {}. Give each a unit cost if it is bought, or a machine.",
            some_names(&names)
        ));
        app.show_first_problem();
    };
    view! {
        <Section title="Bill of materials" lead="One line for each thing that goes into a product. Type the names, or paste the three columns from Excel.">
            <SheetEditor sheet=Sheet::Bill label="Bill of materials" />
            <Show when=move || !unknown.read().is_empty()>
                <div class="notice">
                    <span>"Not among the products: " {move || some_names(&unknown.read())} "."</span>
                    {button("Add as materials", "", add)}
                </div>
            </Show>
        </Section>
    }
}

#[component]
pub fn OrdersAndLocks() -> impl IntoView {
    let app = app();
    let param = app.param("orders", &ORDERS[0].0);
    let figure = Memo::new(move |_| ORDERS.iter().find(|(id, _)| param.is(id)).unwrap_or(&ORDERS[0]).1);
    Effect::new(move || {
        let wanted = app.wanted_cell.get().map(|spot| spot.figure);
        ORDERS.iter().filter(|(_, figure)| Some(*figure) == wanted).for_each(|(id, _)| param.set(id.as_str()));
    });
    let options = Vec::from_iter(ORDERS.iter().map(|(id, figure)| (id.as_str(), figure.title())));
    view! {
        <Section title="Open orders and locks" lead="What is already decided: deliveries on their way, sales that are booked, and starts that the plan may not change.">
            <Switch label="Kind of order" param options />
            {move || view! { <SheetEditor sheet=Sheet::ByPeriod(figure.get()) label=figure.get().title() /> }}
        </Section>
    }
}
