use crate::browser;
use crate::state::{Param, app};
use hedgeplan_core::scenario::Owner;
use hedgeplan_editor::draft::{Figure, Spot};
use leptos::prelude::*;
use std::sync::Arc;

pub fn button(label: &'static str, class: &'static str, action: impl Fn() + Send + Sync + 'static) -> AnyView {
    any_button(label, class, Signal::stored(true), Arc::new(action))
}

/// A button that is disabled unless `is_enabled`.
pub fn button_when(
    label: &'static str,
    is_enabled: impl Fn() -> bool + Send + Sync + 'static,
    action: impl Fn() + Send + Sync + 'static,
) -> AnyView {
    any_button(label, "", Signal::derive(is_enabled), Arc::new(action))
}

fn any_button(
    label: &'static str,
    class: &'static str,
    is_enabled: Signal<bool>,
    action: Arc<dyn Fn() + Send + Sync>,
) -> AnyView {
    view! { <button type="button" class=class disabled=move || !is_enabled.get() on:click=move |_| action()>{label}</button> }.into_any()
}

pub fn search_box(label: &'static str, search: RwSignal<String>) -> AnyView {
    view! { <input type="search" aria-label=label placeholder=label prop:value=search on:input=move |event| search.set(event_target_value(&event)) /> }.into_any()
}

#[component]
pub fn Section(
    #[prop(into)] title: Signal<String>,
    #[prop(optional)] lead: &'static str,
    /// For `browser::scroll_to`.
    #[prop(optional)]
    id: Option<&'static str>,
    children: Children,
) -> impl IntoView {
    view! {
        <section class="card" id=id tabindex=id.map(|_| "-1")>
            <h2>{title}</h2>
            {(!lead.is_empty()).then(|| view! { <p class="lead">{lead}</p> })}
            {children()}
        </section>
    }
}

/// Between one part of a view and the next: a little over a frame.
pub const TURN_MILLISECONDS: u64 = 20;

/// Builds its contents in a later task, so that no single task keeps the page from answering. Order 0 is at once.
#[component]
pub fn Deferred(order: u64, children: ChildrenFn) -> impl IntoView {
    let is_due = RwSignal::new(order == 0);
    if order > 0 {
        browser::later(TURN_MILLISECONDS * order, move || _ = is_due.try_set(true));
    }
    move || is_due.get().then(|| untrack(|| children()))
}

/// A row of buttons of which one is pressed. Options are values and labels.
#[component]
pub fn Switch(
    label: &'static str,
    param: Param,
    #[prop(into)] options: Signal<Vec<(&'static str, &'static str)>>,
    /// Whether each choice is a step that Back undoes.
    #[prop(optional)]
    navigates: bool,
) -> impl IntoView {
    let options = Memo::new(move |_| options.get());
    let option = move |(k, (value, text)): (usize, (&'static str, &'static str))| {
        let is_pressed = move || param.is(value) || (k == 0 && !options.read().iter().any(|option| param.is(option.0)));
        let choose = move |_| if navigates { param.go(value) } else { param.set(value) };
        view! { <button type="button" aria-pressed=move || is_pressed().to_string() on:click=choose>{text}</button> }
    };
    view! { <div class="switch" role="group" aria-label=label>{move || options.get().into_iter().enumerate().map(option).collect_view()}</div> }
}

/// Options are values and labels.
#[component]
pub fn Dropdown(
    label: &'static str,
    #[prop(into)] options: Signal<Vec<(String, String)>>,
    value: Signal<String>,
    on_change: Callback<String>,
    #[prop(optional, into)] is_wanted: Signal<bool>,
) -> impl IntoView {
    let options = Memo::new(move |_| options.get());
    let option = move |(own, text): (String, String)| view! { <option value=own.clone() prop:selected=move || value.with(|value| *value == own)>{text}</option> };
    view! {
        <label class="field">
            <span>{label}</span>
            <select aria-label=label aria-invalid=move || is_wanted.get().then_some("true") on:change=move |event| on_change.run(event_target_value(&event))>
                {move || options.get().into_iter().map(option).collect_view()}
            </select>
        </label>
    }
}

/// One of the plant's own figures, with what is wrong with it.
#[component]
pub fn Field(
    figure: Figure,
    label: &'static str,
    #[prop(optional)] placeholder: &'static str,
    #[prop(optional)] help: &'static str,
) -> impl IntoView {
    let (app, spot) = (app(), Spot::new(Owner::Scenario, figure));
    let (document, input) = (app.document, NodeRef::<leptos::html::Input>::new());
    let problem = move || Some(document.problems()?.at(spot)?.cause.clone());
    Effect::new(move || {
        if let Some(input) = input.get().filter(|_| app.wanted_cell.get() == Some(spot)) {
            input.closest("details").ok().flatten().map(|details| details.set_attribute("open", ""));
            input.focus().ok();
            app.wanted_cell.set(None);
        }
    });
    view! {
        <label class="field" class:wide=figure == Figure::Name>
            <span>{label}</span>
            <input
                node_ref=input
                aria-label=label
                placeholder=app.translate(figure, placeholder)
                autocomplete="off"
                aria-invalid=move || problem().map(|_| "true")
                prop:value=move || app.translate(figure, document.draft.read().text(spot))
                on:input=move |event| document.type_in(spot, |draft| draft.set(spot, &app.translate(figure, &event_target_value(&event))))
                on:blur=move |_| document.finish_typing()
            />
            <small class:problem=move || problem().is_some()>{move || problem().unwrap_or_else(|| help.into())}</small>
        </label>
    }
}
