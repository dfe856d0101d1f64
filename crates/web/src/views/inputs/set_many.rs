//! Setting a figure or a machine for a family, or for the products that a search found.

use crate::state::app;
use crate::widgets::{Dropdown, button};
use hedgeplan_core::scenario::Owner;
use hedgeplan_core::scenario::fields::Place;
use hedgeplan_editor::draft::{Draft, Feature, Figure, PRODUCT_COLUMNS, Routing, Sheet, figures_at};
use hedgeplan_report::figures::count;
use leptos::prelude::*;
use std::sync::LazyLock;

/// The first is on offer when the tool opens.
static FIGURES: LazyLock<Vec<Figure>> = LazyLock::new(|| {
    let at = |place| figures_at(&PRODUCT_COLUMNS, place);
    at(Place::Usual).chain([Figure::Spread]).chain(at(Place::Last)).chain(at(Place::First)).collect()
});
/// A longer list is slow to build and no help to scroll. The search box finds the rest.
const MOST_FAMILIES: usize = 200;
const SHOWN: &str = "shown";

/// The figure that the checklist wants this tool opened for. A usage stands for routing.
#[derive(Clone, Copy)]
pub(super) struct WantedForMany(pub RwSignal<Option<Figure>>);

/// Apart from [`SHOWN`], whatever the family is called.
fn family_value(name: &str) -> String {
    format!("family {name}")
}

fn groups(draft: &Draft, search: &str, shown: usize) -> Vec<(String, String)> {
    let rows = match search.trim() {
        "" => format!("All {}", count(shown, "product")),
        search => format!("The {} found by \"{search}\"", count(shown, "product")),
    };
    let family = |(name, products): (String, Vec<usize>)| (family_value(&name), format!("{name} ({})", products.len()));
    [(SHOWN.to_owned(), rows)].into_iter().chain(draft.families().into_iter().take(MOST_FAMILIES).map(family)).collect()
}

/// A dropdown whose choice is a position among `titles`.
fn choice(
    label: &'static str,
    titles: impl Fn() -> Vec<String> + Send + Sync + 'static,
    chosen: RwSignal<usize>,
) -> AnyView {
    let options = Signal::derive(move || {
        Vec::from_iter(titles().into_iter().enumerate().map(|(k, title)| (k.to_string(), title)))
    });
    let on_change = Callback::new(move |value: String| chosen.set(value.parse().unwrap_or(0)));
    view! { <Dropdown label options value=Signal::derive(move || chosen.get().to_string()) on_change /> }.into_any()
}

fn tick(label: &'static str, is_ticked: RwSignal<bool>) -> AnyView {
    view! {
        <label class="check">
            <input type="checkbox" prop:checked=is_ticked on:change=move |event| is_ticked.set(event_target_checked(&event)) />
            {label}
        </label>
    }
    .into_any()
}

fn outcome(changed: usize, chosen: usize) -> String {
    let others = (changed < chosen)
        .then(|| format!(" Not for {}: filled in already, or of no use there.", count(chosen - changed, "other")));
    let undo = if changed > 0 { " Undo takes it back." } else { "" };
    format!("Set for {}.{}{undo}", count(changed, "product"), others.unwrap_or_default())
}

/// Routes products under the routing grid, and sets figures under any other. `shown` are the products in that grid.
#[component]
pub fn SetMany(
    sheet: Sheet,
    shown: Signal<Vec<usize>>,
    search: RwSignal<String>,
    first_figure: Option<Figure>,
    on_close: Callback<()>,
) -> impl IntoView {
    let (app, is_routing) = (app(), sheet == Sheet::Routing);
    let (draft, input) = (app.document.draft, NodeRef::<leptos::html::Input>::new());
    let figure = RwSignal::new(FIGURES.iter().position(|figure| Some(*figure) == first_figure).unwrap_or(0));
    let (group, text, step) = (RwSignal::new(SHOWN.to_owned()), RwSignal::new(String::new()), RwSignal::new(0));
    let (only_blanks, is_only_machine) = (RwSignal::new(first_figure.is_some()), RwSignal::new(true));
    let result = RwSignal::new(None::<Result<String, String>>);
    Effect::new(move || _ = input.get().map(|input| input.focus()));

    // The stand-in is not on offer, so a choice among these stays the same when it goes.
    let machines = Memo::new(move |_| {
        draft.with(|draft| Vec::from_iter((0..draft.machine_count()).filter(|k| draft.stand_in() != Some(*k))))
    });
    let machine = RwSignal::new(0);
    let groups = Memo::new(move |_| groups(&draft.read(), &search.read(), shown.read().len()));
    // What a list shows must be what is applied, also once its choice has left it.
    Effect::new(move || {
        if groups.read().iter().all(|(value, _)| *value != *group.read_untracked()) {
            group.set(SHOWN.into());
        }
        if machines.read().len() <= machine.get_untracked() {
            machine.set(0);
        }
    });
    let apply = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        let family = draft.read().families().into_iter().find(|(name, _)| family_value(name) == *group.read());
        let products = family.map_or_else(|| shown.get(), |family| family.1);
        let changed = app.document.edit(|draft| {
            if !is_routing {
                let figure = FIGURES[figure.get()];
                return draft.set_for_many(&products, figure, &app.translate(figure, &text.get()), only_blanks.get());
            }
            let routing = Routing {
                machine: machines.get().get(machine.get()).copied().ok_or("add a machine first")?,
                step: if draft.shows(Feature::Steps) { step.get() } else { 0 },
                usage: &app.notation.translate(&text.get()),
                is_only_machine: is_only_machine.get(),
            };
            draft.route_many(&products, routing, only_blanks.get())
        });
        result.set(Some(changed.map(|changed| outcome(changed, products.len()))));
    };
    let machine_names =
        move || machines.get().into_iter().map(|k| draft.read().name(Owner::Machine(k)).to_owned()).collect();
    let steps = move || {
        let most = draft.with(|draft| (0..draft.product_count()).map(|i| draft.step_count(i)).max().unwrap_or(1));
        (1..=most.max(step.get()) + 1).map(|step| step.to_string()).collect()
    };
    let has_steps = super::features::shows(Feature::Steps);
    let has_text = move || !text.read().trim().is_empty();
    let has_failed = move || matches!(*result.read(), Some(Err(_)));
    let message = move || match result.get() {
        Some(Ok(outcome)) => outcome,
        Some(Err(cause)) => format!("Nothing was set: {cause}."),
        None => "Choose a family, or search the table to choose its rows.".into(),
    };
    let (value_label, title) =
        if is_routing { ("Usage or rate", "Route many products") } else { ("To", "Set for many products") };
    view! {
        <form class="tool" aria-label=title on:submit=apply on:input=move |_| result.set(None)>
            <div class="row bottom compact">
                <Dropdown label="For" options=groups value=group.into() on_change=Callback::new(move |value| group.set(value)) />
                {match is_routing {
                    true => choice("Made on", machine_names, machine),
                    false => choice("Figure to set", || FIGURES.iter().map(|figure| figure.title().to_owned()).collect(), figure),
                }}
                {move || (is_routing && has_steps.get()).then(|| choice("In step", steps, step))}
                <label class="field">
                    <span>{value_label}</span>
                    <input node_ref=input size="10" autocomplete="off" aria-invalid=move || has_failed().then_some("true") on:input=move |event| text.set(event_target_value(&event)) />
                </label>
                <button type="submit" class:primary=has_text>{move || if has_text() { "Set" } else { "Clear" }}</button>
                {button("Done", "quiet", move || on_close.run(()))}
            </div>
            <div class="row features">
                {tick(if is_routing { "Only those with no machine yet" } else { "Only where it is blank" }, only_blanks)}
                {is_routing.then(|| tick("In place of their other machines", is_only_machine))}
            </div>
            <p class="muted" class:problem=has_failed role="status">{message}</p>
        </form>
    }
}
