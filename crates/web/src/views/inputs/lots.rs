//! Whole units, and the time that set-ups take.

use super::sheet_editor::SheetEditor;
use crate::state::app;
use crate::widgets::Section;
use hedgeplan_core::scenario::Owner;
use hedgeplan_editor::draft::{Figure, Sheet, Spot};
use leptos::prelude::*;

#[component]
pub fn WholeUnits() -> impl IntoView {
    let (app, spot) = (app(), Spot::new(Owner::Scenario, Figure::WholeUnits));
    let (document, input) = (app.document, NodeRef::<leptos::html::Input>::new());
    let problem = move || Some(document.problems()?.at(spot)?.cause.clone());
    Effect::new(move || {
        if let Some(input) = input.get().filter(|_| app.wanted_cell.get() == Some(spot)) {
            input.focus().ok();
            app.wanted_cell.set(None);
        }
    });
    view! {
        <div class="field">
            <span>"Quantities"</span>
            <label class="check">
                <input
                    node_ref=input
                    type="checkbox"
                    aria-invalid=move || problem().map(|_| "true")
                    prop:checked=move || document.draft.read().has_whole_units()
                    on:change=move |event| document.edit(|draft| draft.set_whole_units(event_target_checked(&event)))
                />
                "Plan in whole units"
            </label>
            <small class="problem">{problem}</small>
        </div>
    }
}

#[component]
pub fn SetupTimes() -> impl IntoView {
    view! {
        <Section title="Set-up times" lead="The capacity that a machine loses in each period in which it makes the product. Grey: not made there.">
            <SheetEditor sheet=Sheet::SetupTimes label="Set-up times" />
        </Section>
    }
}
