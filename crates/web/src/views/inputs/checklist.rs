//! What the plant still lacks, with a way to each thing.

use super::set_many::WantedForMany;
use crate::state::{App, Dialog, app};
use crate::widgets::button;
use hedgeplan_core::scenario::Owner;
use hedgeplan_editor::draft::{Figure, Item, Spot, Topic};
use hedgeplan_report::figures::quantity;
use leptos::prelude::*;

/// A line for other tabs. It is nothing once the checklist is complete.
#[component]
pub fn ChecklistReminder() -> impl IntoView {
    let app = app();
    let reminder = Memo::new(move |_| app.document.draft.read().checklist().reminder());
    let finish = move || {
        app.param("tab", "plan").go("inputs");
        window().scroll_to_with_x_and_y(0.0, 0.0);
    };
    move || {
        reminder.get().map(
            |text| view! { <div class="notice"><span>{text}</span>{button("Finish the checklist", "", finish)}</div> },
        )
    }
}

fn is_typing_in_a_cell() -> bool {
    document().active_element().is_some_and(|element| element.has_attribute("data-cell"))
}

#[component]
pub fn Checklist() -> impl IntoView {
    let app = app();
    let checklist = Memo::new(move |_| app.document.draft.read().checklist());
    // It neither comes nor goes under the planner's hands: a cell is blank for a moment whenever it is typed afresh.
    let shown_for = Memo::new(move |last: Option<&Option<String>>| {
        let (id, is_complete) = (app.library.open_id.get(), checklist.read().is_complete());
        let was_shown = last.is_some_and(|last| last.as_ref() == Some(&id));
        (was_shown || !(is_complete || is_typing_in_a_cell())).then_some(id)
    });
    let wanted: WantedForMany = expect_context();
    let heading = NodeRef::<leptos::html::H2>::new();
    let row = move |topic: Topic| {
        let item = Memo::new(move |_| checklist.read().item(topic).cloned());
        move || item.get().map(|item| item_view(app, item, wanted, heading))
    };
    let title = move || match checklist.read().is_complete() {
        true => "The checklist is complete",
        false => "Before you trust the plan",
    };
    view! {
        <Show when=move || shown_for.read().is_some()>
            <section class="card checklist" aria-label="Checklist">
                <div class="row">
                    <h2 class="grow" tabindex="-1" node_ref=heading>{title}</h2>
                    {button("Import more…", "quiet", move || app.dialog.set(Some(Dialog::Import)))}
                </div>
                <ul>{Topic::ALL.map(row)}</ul>
            </section>
        </Show>
    }
}

fn item_view(app: App, item: Item, wanted: WantedForMany, heading: NodeRef<leptos::html::H2>) -> AnyView {
    let (topic, is_done) = (item.topic, item.is_done());
    let accept = move || {
        // The button goes with its item, and the keyboard must not lose its place.
        heading.get_untracked().map(|heading| heading.focus());
        app.document.edit(|draft| draft.accept(topic));
    };
    let (remedies, acceptance) =
        (remedies(app, &item, wanted), item.acceptance.map(|words| button(words, "quiet", accept)));
    view! {
        <li class:done=is_done>
            <span class="mark" role="img" aria-label=if is_done { "Done" } else { "To do" }></span>
            <strong>{topic.title()}</strong>
            <p><span class="progress">{item.progress} "."</span> " " <span class="muted">{item.consequence}</span></p>
            <div class="row">{remedies}{acceptance}</div>
        </li>
    }
    .into_any()
}

fn remedies(app: App, item: &Item, WantedForMany(wanted): WantedForMany) -> Vec<AnyView> {
    let Some(spot) = item.next_cell else {
        let lacks_machines = item.topic == Topic::Machines && !item.is_done();
        return Vec::from_iter(lacks_machines.then(|| button("Add a machine", "", move || add_machine(app))));
    };
    let to_cell = |label| button(label, "", move || app.wanted_cell.set(Some(spot)));
    let to_tool = |label| button(label, "", move || wanted.set(Some(spot.figure)));
    match item.topic {
        Topic::Routing => vec![to_cell("Enter usages"), to_tool("Route many…")],
        Topic::Margins => vec![to_cell("Enter margins"), to_tool("Set many margins…")],
        Topic::Stock => vec![to_cell("Enter stock")],
        Topic::Machines | Topic::Capacity => vec![to_cell("Enter capacity")],
    }
}

fn add_machine(app: App) {
    let added = app.document.edit(|draft| {
        draft.add_machine();
        draft.machine_count() - 1
    });
    app.wanted_cell.set(Some(Spot::new(Owner::Machine(added), Figure::Name)));
}

/// What the stand-in's capacity is counted in, and how much is wanted of it.
#[component]
pub fn StandInNote() -> impl IntoView {
    let draft = app().document.draft;
    let note = Memo::new(move |_| {
        let draft = draft.get();
        let name = draft.name(Owner::Machine(draft.stand_in()?));
        if draft.machine_count() > 1 {
            return Some(format!(
                "\"{name}\" only stands in for your machines. Route every product to those, and it can go."
            ));
        }
        let demand = draft.forecast_per_period().map(|units| format!(" Demand averages {}.", quantity(units)));
        Some(format!(
            "The capacity of \"{name}\" is the units that you can make in a period.{}",
            demand.unwrap_or_default()
        ))
    });
    view! { <p class="muted">{note}</p> }
}
