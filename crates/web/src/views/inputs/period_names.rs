//! Naming the periods from the day on which the first begins.

use crate::state::app;
use crate::widgets::{Dropdown, button, button_when};
use hedgeplan_editor::period_names::period_names;
use hedgeplan_import::Bucket;
use leptos::prelude::*;

const LENGTHS: [(Bucket, &str); 4] =
    [(Bucket::Day, "Day"), (Bucket::Week, "Week"), (Bucket::Month, "Month"), (Bucket::Quarter, "Quarter")];

#[component]
pub fn PeriodNames(on_close: Callback<()>) -> impl IntoView {
    let (app, input) = (app(), NodeRef::<leptos::html::Input>::new());
    let document = app.document;
    let (first_day, length) = (RwSignal::new(String::new()), RwSignal::new(Bucket::Month));
    Effect::new(move || _ = input.get().map(|input| input.focus()));
    let names =
        Memo::new(move |_| period_names(&first_day.read(), length.get(), document.draft.read().periods().len()));
    let problem = move || names.get().err().filter(|_| !first_day.read().is_empty());
    let outlook = move || match names.get().as_deref() {
        Ok([only]) => format!("The period will be called {only}."),
        Ok([first, .., last]) => {
            format!("The periods will be called {first} to {last}. Their figures stay as they are.")
        }
        _ => problem()
            .unwrap_or_else(|| "Weeks from a Monday and months from the 1st are named as in the calendar.".into()),
    };
    let choose = Callback::new(move |name: String| {
        LENGTHS.iter().filter(|own| own.0.name() == name).for_each(|own| length.set(own.0))
    });
    let apply = move || {
        if document.edit(|draft| draft.name_periods(&first_day.get(), length.get())).is_ok() {
            app.tell(format!("The periods now begin with {}.", document.draft.read().periods()[0]));
            on_close.run(());
        }
    };
    let options = Vec::from(LENGTHS.map(|(length, title)| (length.name().to_owned(), title.to_owned())));
    view! {
        <div class="tool" role="group" aria-label="Names of the periods">
            <div class="row bottom compact">
                <label class="field">
                    <span>"The first period begins on"</span>
                    <input node_ref=input type="date" aria-invalid=move || problem().map(|_| "true") on:input=move |event| first_day.set(event_target_value(&event)) />
                </label>
                <Dropdown label="One period is a" options value=Signal::derive(move || length.get().name().to_owned()) on_change=choose />
                {button_when("Rename the periods", move || names.read().is_ok(), apply)}
                {button("Cancel", "quiet", move || on_close.run(()))}
            </div>
            <p class="muted" class:problem=move || problem().is_some() aria-live="polite">{outlook}</p>
        </div>
    }
}
