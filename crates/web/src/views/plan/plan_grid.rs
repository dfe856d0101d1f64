//! A table of a plan in which a quantity can be typed over, which locks it.

use super::shown::Shown;
use crate::browser;
use crate::state::{Shared, app};
use crate::widgets::{Arrangement, CellState, Grid, GridSource, Input, Position, TableOptions, cell_class, printed};
use hedgeplan_core::Method;
use hedgeplan_core::scenario::Owner;
use hedgeplan_editor::block::{Block, RowNames};
use hedgeplan_editor::draft::{Figure, Spot};
use hedgeplan_report::figures::fixed;
use hedgeplan_report::table::Table;
use leptos::prelude::*;
use wasm_bindgen::JsCast;

/// A table whose columns after the names begin with what is started in the first periods.
#[derive(Clone)]
pub(super) struct Starts {
    pub table: Table,
    /// By row: its position in the plant.
    pub products: Vec<usize>,
    /// How many columns are starts.
    pub periods: usize,
}

/// A plain whole number is shown like those around it. Anything else stays as it was typed.
fn with_separators(lock: String) -> String {
    lock.parse::<u32>().map_or(lock, |units| fixed(units.into(), 0))
}

/// New figures in the focused cell must not cost it its selection, or the next key would add to them.
fn select_again(within: &web_sys::Element) {
    let focused = within.query_selector("[data-cell]:focus").ok().flatten();
    focused.and_then(|cell| cell.dyn_into::<web_sys::HtmlInputElement>().ok()).inspect(|input| input.select());
}

#[component]
pub(super) fn PlanGrid(shown: Shown, starts: Signal<Starts>, options: TableOptions) -> impl IntoView {
    let (app, holder) = (app(), NodeRef::<leptos::html::Div>::new());
    let document = app.document;
    let starts = Memo::new(move |_| {
        let Starts { table, products, periods } = starts.get();
        (Shared::new(table), products, periods)
    });
    let family =
        move |row: usize| Some(shown.report.get().plant.products.get(*starts.read().1.get(row)?)?.family.clone());
    let options = TableOptions { keywords: Some(Callback::new(move |row| family(row).unwrap_or_default())), ..options };
    let arranged = Arrangement::new(Signal::derive(move || starts.read().0.clone()), options);

    // Results can be older than the inputs, in which the product or the period may since have moved.
    let lock_at = move |(row, column): Position| {
        let (row, period) = (arranged.source_row(row.checked_sub(1)?)?, column.checked_sub(1)?);
        let product = starts.with(|(_, products, periods)| products.get(row).copied().filter(|_| period < *periods))?;
        let (draft, plant, owner) = (document.draft.get(), shown.report.get().plant.clone(), Owner::Product(product));
        let is_there = draft.name(owner).trim() == plant.products.get(product)?.name.trim()
            && draft.periods().get(period) == plant.periods.get(period);
        (is_there && shown.method() != Method::Own).then(|| Spot::new(owner, Figure::Locked).at(period))
    };
    // As in a spreadsheet, what is typed counts once the cell is left: on the way to 150, a plan for 1 is of no use.
    let typed = RwSignal::new(None::<(Spot, String)>);
    let cell = move |(row, column): Position| {
        let table = arranged.table.get();
        let Some(row_shown) = row.checked_sub(1) else {
            let class = if column < table.headers.len() && table.is_numeric(column) { "" } else { "text" };
            return table.headers.get(column).map(|text| CellState {
                text: text.clone(),
                class,
                ..CellState::default()
            });
        };
        let cells = table.rows.get(arranged.source_row(row_shown)?)?;
        let figure =
            CellState { text: cells.get(column)?.shown(), class: cell_class(&cells[column]), ..CellState::default() };
        let Some(spot) = lock_at((row, column)) else {
            return Some(CellState { label: figure.text.clone(), ..figure });
        };
        let lock = document.draft.read().text(spot).trim().to_owned();
        let (text, class, note) = match lock.is_empty() {
            true => (figure.text, figure.class, "Type a quantity to lock it"),
            false => (with_separators(lock), "locked", "Locked. Clear it to leave it to the plan"),
        };
        let being_typed = typed.with(|typed| typed.as_ref().filter(|own| own.0 == spot).map(|own| own.1.clone()));
        Some(CellState {
            text: being_typed.unwrap_or_else(|| app.notation.translate(&text)),
            label: format!(
                "{}, {}",
                cells[0].shown(),
                if starts.read().2 > 1 {
                    format!("start in {}", table.headers[column])
                } else {
                    table.headers[column].clone()
                }
            ),
            problem: document.problems().and_then(|problems| Some(problems.at(spot)?.cause.clone())),
            input: Input::Text,
            class,
            note,
            ..CellState::default()
        })
    };
    let lock = move |locks: Vec<(Spot, String)>| {
        app.solving.edit_and_solve(|draft| locks.iter().for_each(|(spot, text)| draft.set(*spot, text.trim())))
    };
    let commit = move || {
        if let Some((spot, text)) = typed.try_get_untracked().flatten() {
            lock(vec![(spot, app.notation.translate(&text))]);
            typed.set(None);
        }
    };
    let size = Memo::new(move |_| (arranged.rows.read().len(), arranged.table.get().headers.len().max(1)));
    let source = GridSource {
        size,
        cell: Callback::new(move |position| cell(position).unwrap_or_default()),
        on_input: Callback::new(move |(position, text)| typed.set(lock_at(position).map(|spot| (spot, text)))),
        on_paste: Callback::new(move |(corner, text): (Position, String)| {
            let block = Block::read(&text, app.notation);
            let placed = block.place(corner, None, &RowNames::new([]));
            let locks = Vec::from_iter(
                placed.iter().filter_map(|(at, text)| Some((lock_at((*at)?)?, block.stored_number(text)))),
            );
            if locks.len() < placed.len() {
                return app
                    .warn("Nothing was pasted: the block reaches beyond the quantities that can be locked here.");
            }
            typed.set(None);
            lock(locks);
        }),
        on_fill: Callback::new(move |((row, column), is_down): (Position, bool)| {
            let (text, (rows, columns)) =
                (app.notation.translate(&cell((row, column)).unwrap_or_default().text), size.get());
            let onward = (0..rows.max(columns)).map(|k| if is_down { (row + k, column) } else { (row, column + k) });
            typed.set(None);
            lock(onward.filter_map(lock_at).map(|spot| (spot, text.clone())).collect());
        }),
        selected: RwSignal::new((1, 1)),
        go_to: RwSignal::new(None),
    };
    Effect::new(move || {
        starts.track();
        document.draft.track();
        typed.track();
        browser::later(0, move || {
            let is_typing = typed.try_get_untracked().flatten().is_some();
            holder.try_get_untracked().flatten().filter(|_| !is_typing).inspect(|holder| select_again(holder));
        });
    });
    let is_cell = |target: Option<web_sys::EventTarget>| {
        target.and_then(|own| own.dyn_into::<web_sys::Element>().ok()).is_some_and(|own| own.has_attribute("data-cell"))
    };
    let on_enter = move |event: web_sys::FocusEvent| {
        // A cell that is scrolled out of the page loses the focus without a word in some browsers.
        commit();
        arranged.is_held.set(is_cell(event.target()));
    };
    let on_leave = move |event: web_sys::FocusEvent| {
        commit();
        arranged.is_held.try_set(is_cell(event.related_target()));
    };
    let on_key = move |event: web_sys::KeyboardEvent| match event.key().as_str() {
        "Enter" => commit(),
        "Escape" => typed.set(None),
        // What is being typed is the latest edit, though it is not in the draft yet.
        "z" | "y" if (event.ctrl_key() || event.meta_key()) && typed.read().is_some() => {
            event.stop_propagation();
            event.prevent_default();
            typed.set(None);
        }
        _ => {}
    };
    let grid = move || {
        let label = Signal::derive(move || arranged.table.get().title.clone());
        view! {
            {arranged.controls()}
            <div class="plan-grid" node_ref=holder on:focusin=on_enter on:focusout=on_leave on:keydown=on_key>
                <Grid label source sort=arranged.sort totals=arranged.totals summary=arranged.summary() />
            </div>
        }
    };
    move || if app.is_printing.get() { printed(arranged.shown()) } else { grid().into_any() }
}
