//! An editable grid that answers to a spreadsheet's keys.

use super::headings::{Sorting, column_heading, row_name, shortened, sort_direction};
use super::window::Window;
use crate::browser;
use hedgeplan_report::arrange::Sort;
use hedgeplan_report::table::Cell;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, Event, HtmlElement, HtmlInputElement, KeyboardEvent};

/// Row and column. Row 0 is the header, and column 0 holds each row's name.
pub type Position = (usize, usize);

#[derive(Clone, Default, PartialEq)]
pub struct CellState {
    pub text: String,
    /// The cell's name for screen readers; on hover, for a header.
    pub label: String,
    pub placeholder: String,
    pub problem: Option<String>,
    pub input: Input,
    pub class: &'static str,
    /// Says in words what the class shows.
    pub note: &'static str,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Input {
    #[default]
    None,
    Text,
    /// In the grid, but with no meaning for its row.
    Locked,
    Choice(&'static [&'static str]),
}

#[derive(Clone, Copy)]
pub struct GridSource {
    /// Without the header.
    pub size: Memo<(usize, usize)>,
    pub cell: Callback<Position, CellState>,
    pub on_input: Callback<(Position, String)>,
    pub on_paste: Callback<(Position, String)>,
    /// With true, fill down; with false, fill the row.
    pub on_fill: Callback<(Position, bool)>,
    pub selected: RwSignal<Position>,
    /// Set this to move the focus.
    pub go_to: RwSignal<Option<Position>>,
}

fn position_of(event: &Event) -> Option<(Position, HtmlElement)> {
    let element: HtmlElement = event.target()?.dyn_into().ok()?;
    let text = element.get_attribute("data-cell")?;
    let (row, column) = text.split_once(',')?;
    Some(((row.parse().ok()?, column.parse().ok()?), element))
}

/// Whether Left and Right should leave the cell: they do unless the caret has somewhere to go.
fn leaves_cell(element: &HtmlElement, is_forward: bool) -> bool {
    let Some(input) = element.dyn_ref::<HtmlInputElement>() else { return true };
    let length = input.value().encode_utf16().count() as u32;
    let (start, end) =
        (input.selection_start().ok().flatten().unwrap_or(0), input.selection_end().ok().flatten().unwrap_or(0));
    (start == 0 && end == length) || if is_forward { start == length } else { end == 0 }
}

fn cell_view(source: GridSource, tab_stop: Memo<Position>, sort: Sorting, (row, column): Position) -> AnyView {
    let state = Memo::new(move |_| source.cell.run((row, column)));
    let input = Memo::new(move |_| state.read().input);
    // The grid is one stop for Tab from outside; within it, Tab moves by cell.
    let tab_stop = move || if tab_stop.get() == (row, column) { "0" } else { "-1" };
    let (address, label) = (format!("{row},{column}"), move || state.read().label.clone());
    let invalid = move || state.read().problem.as_ref().map(|_| "true");
    let contents = move || match input.get() {
        Input::None => {
            let text = move || {
                state.with(|own| if column == 0 { row_name(own.text.clone()) } else { own.text.clone().into_any() })
            };
            let text = view! { <span title=label>{text}</span> }.into_any();
            column_heading(text, sort.filter(|_| row == 0), column)
        }
        Input::Choice(options) => {
            let option =
                |text: &'static str| view! { <option prop:selected=move || state.read().text == text>{text}</option> };
            view! { <select data-cell=address.clone() tabindex=tab_stop aria-label=label aria-invalid=invalid>{options.iter().copied().map(option).collect_view()}</select> }.into_any()
        }
        input => view! {
            <input
                data-cell=address.clone()
                tabindex=tab_stop
                aria-label=label
                aria-invalid=invalid
                title=move || state.with(|own| own.problem.clone().or((!own.note.is_empty()).then(|| own.note.into())))
                placeholder=move || state.read().placeholder.clone()
                readonly=input == Input::Locked
                autocomplete="off"
                spellcheck="false"
                prop:value=move || state.read().text.clone()
            />
            {(column == 0).then_some(move || shortened(&state.read().text))}
        }
        .into_any(),
    };
    let class = move || state.read().class;
    match (row, column) {
        (0, _) => view! { <th scope="col" class=class aria-sort=move || sort_direction(sort, column)>{contents}</th> }
            .into_any(),
        (_, 0) => view! { <th scope="row">{contents}</th> }.into_any(),
        _ => view! { <td class=class>{contents}</td> }.into_any(),
    }
}

#[component]
pub fn Grid(
    #[prop(into)] label: Signal<String>,
    source: GridSource,
    /// Makes the headings set this. The source puts its rows in that order.
    #[prop(optional)]
    sort: Option<RwSignal<Option<Sort>>>,
    #[prop(optional, into)] totals: Signal<Option<Vec<Cell>>>,
    /// Said under the grid.
    #[prop(optional, into)]
    summary: Signal<String>,
) -> impl IntoView {
    let window = Window::new(source.size);
    let (text_on_entry, was_escaped) = (StoredValue::new(String::new()), StoredValue::new(false));
    let is_input = move |position: Position| untrack(|| source.cell.run(position)).input != Input::None;
    let focus_now = move |(row, column): Position| {
        let scroller = window.scroller.try_get_untracked()??;
        scroller
            .query_selector(&format!("[data-cell='{row},{column}']"))
            .ok()??
            .unchecked_into::<HtmlElement>()
            .focus()
            .ok()
    };
    let focus = move |position: Position| {
        if focus_now(position).is_none() {
            window.reveal(position.0.saturating_sub(1), position.1);
            browser::later(0, move || _ = focus_now(position));
        }
    };
    Effect::new(move || {
        if let Some(position) = source.go_to.get() {
            source.go_to.set(None);
            browser::later(0, move || {
                if window.scroller.try_get_untracked().is_some() {
                    focus(position);
                }
            });
        }
    });
    Effect::new(move || {
        let ((row, column), (rows, columns)) = (source.selected.get(), source.size.get());
        let within = (row.min(rows.max(1)), column.min(columns - 1));
        source.selected.maybe_update(|selected| std::mem::replace(selected, within) != within);
    });
    // The grid's one tab stop must be a cell that is rendered, wherever the selection has scrolled to.
    let tab_stop = Memo::new(move |_| {
        let ((row, column), rows, columns) = (source.selected.get(), window.rows.get(), window.columns.get());
        let row = if row == 0 && is_input((0, column)) { 0 } else { row.min(rows.end).max(rows.start + 1) };
        (row, if column == 0 && is_input((row, 0)) { 0 } else { column.min(columns.end - 1).max(columns.start) })
    });

    let on_key = move |event: KeyboardEvent| {
        let Some(((row, column), element)) = position_of(&event).filter(|_| !event.is_composing() && !event.alt_key())
        else {
            return;
        };
        let ((rows, columns), shift, command) =
            (source.size.get(), event.shift_key(), event.ctrl_key() || event.meta_key());
        let (key, leaves_grid) = (event.key(), was_escaped.get_value());
        was_escaped.set_value(key == "Escape" || (leaves_grid && key == "Shift"));
        let target = match key.as_str() {
            "d" | "r" if command => {
                source.on_fill.run(((row, column), key == "d"));
                (row, column)
            }
            "ArrowDown" | "End" if command => (rows, column),
            "ArrowUp" | "Home" if command => (1, column),
            "ArrowDown" => (row + 1, column),
            "Enter" if !shift => (row + 1, column),
            "ArrowUp" | "Enter" => (row.saturating_sub(1), column),
            "PageDown" => (row + 12, column),
            "PageUp" => (row.saturating_sub(12).max(1), column),
            "ArrowRight" if !shift && leaves_cell(&element, true) => (row, column + 1),
            "ArrowLeft" if !shift && leaves_cell(&element, false) => (row, column.saturating_sub(1)),
            "Tab" if !leaves_grid => {
                let index = row * columns + column;
                let mut onward =
                    (1..=columns).filter_map(|step| if shift { index.checked_sub(step) } else { Some(index + step) });
                match onward.find(|index| *index < (rows + 1) * columns && is_input((index / columns, index % columns)))
                {
                    Some(index) => (index / columns, index % columns),
                    None => return,
                }
            }
            "F2" => {
                element.dyn_ref::<HtmlInputElement>().map(|input| input.set_selection_range(u32::MAX, u32::MAX));
                return;
            }
            "Escape" if source.cell.run((row, column)).text != text_on_entry.get_value() => {
                source.on_input.run(((row, column), text_on_entry.get_value()));
                (row, column)
            }
            _ => return,
        };
        event.prevent_default();
        Some((target.0.min(rows), target.1.min(columns - 1))).filter(|target| is_input(*target)).map(focus);
    };
    let on_focus = move |event: web_sys::FocusEvent| {
        if let Some((position, element)) = position_of(&event) {
            source.selected.set(position);
            text_on_entry.set_value(untrack(|| source.cell.run(position)).text);
            element.dyn_ref::<HtmlInputElement>().inspect(|input| input.select());
        }
    };
    // The first click selects the whole cell, so that typing replaces it; a second places the caret.
    let on_press = move |event: web_sys::MouseEvent| {
        let is_new = |(_, element): &(Position, HtmlElement)| {
            element.has_type::<HtmlInputElement>() && !element.matches(":focus").unwrap_or(false)
        };
        if let Some((_, element)) = position_of(&event).filter(is_new) {
            event.prevent_default();
            element.focus().ok();
        }
    };
    let on_input = move |event: Event| {
        if let Some((position, _)) = position_of(&event) {
            source.on_input.run((position, event_target_value(&event)));
        }
    };
    let on_paste = move |event: ClipboardEvent| {
        let text = event.clipboard_data().and_then(|data| data.get_data("text/plain").ok()).unwrap_or_default();
        if let Some((position, _)) = position_of(&event).filter(|_| text.contains(['\t', '\n'])) {
            event.prevent_default();
            source.on_paste.run((position, text));
        }
    };
    let row_view = move |row: usize| {
        view! {
            <tr aria-rowindex=row + 1 class:selected=move || row != 0 && source.selected.get().0 == row>
                {cell_view(source, tab_stop, sort, (row, 0))}
                {window.column_gap(true)}
                <For each=move || window.columns.get() key=|column| *column children=move |column| cell_view(source, tab_stop, sort, (row, column)) />
                {window.column_gap(false)}
            </tr>
        }
    };
    let table = view! {
        <table
            class="grid"
            aria-label=label
            aria-rowcount=move || source.size.get().0 + 1 + usize::from(totals.read().is_some())
            on:keydown=on_key
            on:focusin=on_focus
            on:mousedown=on_press
            on:paste=on_paste
            on:input=on_input
        >
            <thead>{row_view(0)}</thead>
            <tbody>
                {window.row_gap(true)}
                <For each=move || window.rows.get() key=|row| *row children=move |row| row_view(row + 1) />
                {window.row_gap(false)}
            </tbody>
            {window.footer(totals)}
        </table>
    };
    window.frame(table.into_any(), None, summary)
}
