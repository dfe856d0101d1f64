//! The plant drawn as a flow from materials to goods.

use crate::state::{Shared, app};
use crate::widgets::{Dropdown, Section, search_box};
use hedgeplan_core::Plant;
use hedgeplan_editor::draft::Checked;
use hedgeplan_editor::flow::{CARD_WIDTH, Card, Column, Flow, Link, MOST_CARDS};
use hedgeplan_editor::names::folded;
use hedgeplan_report::figures::count;
use leptos::prelude::*;
use wasm_bindgen::JsCast;

/// A longer list is slow to build and no help to scroll. The search box finds the rest.
const MOST_OPTIONS: usize = 100;

/// Curves across each gap, and an arrowhead.
fn path(link: &Link) -> String {
    let curve = |(k, [(x0, y0), (x1, y1)]): (usize, &[(f64, f64); 2])| {
        let bend = (x0 + x1) / 2.0;
        format!("{}{x0},{y0}C{bend},{y0} {bend},{y1} {},{y1}H{x1}", if k == 0 { 'M' } else { 'L' }, x1 - 6.0)
    };
    link.gaps.iter().enumerate().map(curve).collect::<String>() + "m-6,-3.5l6,3.5l-6,3.5"
}

fn drawing(flow: Flow, chosen: Option<usize>, lit: RwSignal<Option<usize>>, choose: Callback<usize>) -> AnyView {
    let link = move |link: Link| {
        let (ends, path) = ([link.component, link.user], path(&link));
        view! { <g class:lit=move || lit.get().is_some_and(|product| ends.contains(&product))><path d=path /></g> }
    };
    let card = move |Card { product, name, is_bought, facts, needs, top, height }| {
        let whole_text = [&[name.clone()][..], &facts, &needs].concat().join("\n");
        let lines = |lines: Vec<String>, class: &'static str| {
            lines.into_iter().map(|line| view! { <span class=class>{line}</span> }).collect_view()
        };
        view! {
            <div
                class=if is_bought { "flow-card bought" } else { "flow-card" }
                style=format!("--top:{top}px;--height:{height}px")
                title=whole_text
                on:mouseenter=move |_| lit.set(Some(product))
                on:mouseleave=move |_| lit.set(None)
            >
                <button type="button" data-product=product aria-pressed=(chosen == Some(product)).to_string() on:click=move |_| choose.run(product)>{name}</button>
                {lines(facts, "fact")}
                {lines(needs, "need")}
            </div>
        }
    };
    let column = move |Column { title, left, cards }| {
        view! { <section style=format!("--left:{left}px")><h3>{title}</h3>{cards.into_iter().map(card).collect_view()}</section> }
    };
    let left_out = (flow.left_out > 0).then(|| {
        format!(
            "The chain has {} that there is no room for. Choose a card to see its own.",
            count(flow.left_out, "more product")
        )
    });
    view! {
        <div class="flow" style=format!("--width:{}px;--height:{}px;--card-width:{CARD_WIDTH}px", flow.width, flow.height)>
            <svg aria-hidden="true" width=flow.width height=flow.height>{flow.links.into_iter().map(link).collect_view()}</svg>
            {flow.columns.into_iter().map(column).collect_view()}
        </div>
        <p class="muted">{left_out}</p>
    }
    .into_any()
}

/// The whole plant if it is small enough, the products that `search` finds, and the chosen one.
fn options(plant: &Plant, chosen: Option<usize>, search: &str) -> Vec<(String, String)> {
    let mut listed = Vec::from_iter(found(plant, search).take(MOST_OPTIONS));
    listed.extend(chosen.filter(|product| !listed.contains(product)));
    let whole = (plant.products.len() <= MOST_CARDS).then(|| (String::new(), "The whole plant".to_owned()));
    whole.into_iter().chain(listed.into_iter().map(|i| (i.to_string(), plant.products[i].name.clone()))).collect()
}

fn found(plant: &Plant, search: &str) -> impl Iterator<Item = usize> {
    let search = folded(search);
    (0..plant.products.len()).filter(move |i| folded(&plant.products[*i].name).contains(&search))
}

#[component]
pub fn PlantFlow() -> impl IntoView {
    let app = app();
    let document = app.document;
    let (wanted, search, lit) = (RwSignal::new(None::<usize>), RwSignal::new(String::new()), RwSignal::new(None));
    // While a cell is half typed, the last drawing stays, unless it is of another scenario.
    let last_valid = Memo::new(move |last: Option<&Option<(String, Shared<Checked>)>>| {
        let id = app.library.open_id.get();
        let kept = last.cloned().flatten().filter(|last| last.0 == id);
        document.checked().map(|checked| (id, Shared::new(checked))).or(kept)
    });
    let plant = Signal::derive(move || last_valid.get().map(|(_, checked)| checked.plant.clone()));
    let is_large = Memo::new(move |_| plant.get().is_some_and(|plant| plant.products.len() > MOST_CARDS));
    let chosen = Memo::new(move |_| {
        let plant = plant.get()?;
        let first_assembly =
            || plant.products.iter().position(|own| own.is_sold() && !own.sourcing.components.is_empty());
        let wanted = wanted.get().filter(|product| *product < plant.products.len());
        wanted.or_else(|| is_large.get().then(|| first_assembly().unwrap_or(0)))
    });
    Effect::watch(
        move || search.get(),
        move |search, _, _| {
            let first = plant.get_untracked().and_then(|plant| found(&plant, search).next());
            first.filter(|_| !search.is_empty()).into_iter().for_each(|product| wanted.set(Some(product)));
        },
        false,
    );
    let (flow, frame) =
        (Memo::new(move |_| Some(Flow::new(&*plant.get()?, chosen.get()))), NodeRef::<leptos::html::Div>::new());
    let choose = Callback::new(move |product: usize| {
        wanted.set((is_large.get_untracked() || chosen.get_untracked() != Some(product)).then_some(product));
        // The cards are built anew, and the keyboard must not lose its place.
        crate::browser::later(0, move || {
            let button = frame
                .try_get_untracked()
                .flatten()
                .and_then(|frame| frame.query_selector(&format!("[data-product='{product}']")).ok()?);
            button.map(|button| button.unchecked_into::<web_sys::HtmlElement>().focus());
        });
    });
    let options = move || plant.get().map(|plant| options(&plant, chosen.get(), &search.get())).unwrap_or_default();
    let value = move || chosen.get().map(|product| product.to_string()).unwrap_or_default();
    let no_match = Memo::new(move |_| {
        let is_unmatched = is_large.get() && found(&*plant.get()?, &search.get()).next().is_none();
        is_unmatched.then(|| format!("Nothing matches \"{}\".", search.read().trim()))
    });
    // One memo, since Leptos may skip an effect that reads `flow` and then `chosen`, from which that is made.
    let drawn = Memo::new(move |_| Some((flow.get()?, chosen.get())));
    let note = move || {
        document.problems().map(|_| match flow.read().is_some() {
            true => "This is the plant as it was before the cells marked in red.",
            false => "The flow is drawn once no cell is marked in red.",
        })
    };
    view! {
        <Section title="From materials to goods" lead="Choose a product to see only what goes into it, and what it goes into. Quantities are for one unit started.">
            <Show when=move || flow.read().is_some()>
                <div class="row">
                    <Dropdown label="Draw" options=Signal::derive(options) value=Signal::derive(value) on_change=Callback::new(move |value: String| wanted.set(value.parse().ok())) />
                    {move || is_large.get().then(|| search_box("Find a product to draw", search))}
                    <span class="muted" role="status">{no_match}</span>
                </div>
            </Show>
            <div class="flow-frame" class:stale=move || note().is_some() node_ref=frame>
                {move || drawn.get().map(|(flow, chosen)| drawing(flow, chosen, lit, choose))}
            </div>
            <p class="muted">{note}</p>
        </Section>
    }
}
