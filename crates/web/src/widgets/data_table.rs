//! A table of results.

use super::arrangement::{Arrangement, TableOptions};
use super::headings::{column_heading, row_name, sort_direction};
use super::window::Window;
use crate::state::{Shared, app};
use hedgeplan_report::table::{Cell, Table};
use leptos::prelude::*;

/// What fits across a sheet of paper. A wider table is printed in blocks.
const PRINTED_COLUMNS: usize = 13;
/// Longer text is a sentence, and not a name.
const LONGEST_LABEL: usize = 40;

/// How one cell stands out.
#[derive(Clone, Default)]
pub struct Decoration {
    /// From 0 to 1.
    pub heat: f64,
    /// A word after the figure, so that colour is not the only sign.
    pub flag: &'static str,
}

pub fn cell_class(cell: &Cell) -> &'static str {
    match cell {
        Cell::Text(text) if text.len() > LONGEST_LABEL => "text prose",
        Cell::Text(_) => "text",
        _ if cell.value() == Some(0.0) => "number zero",
        _ => "number",
    }
}

#[component]
pub fn DataTable(
    #[prop(into)] table: Signal<Shared<Table>>,
    /// By the table's own row, however it is sorted, and column.
    #[prop(optional)]
    decorate: Option<Callback<(usize, usize), Decoration>>,
    /// Makes each row's name a button, which passes that name.
    #[prop(optional)]
    on_pick: Option<Callback<String>>,
    #[prop(optional)] options: TableOptions,
    /// For rows whose order means something, and so are neither sorted nor filtered.
    #[prop(optional)]
    is_fixed: bool,
) -> impl IntoView {
    let arranged = Arrangement::new(table, options);
    let (table, sort) = (arranged.table, (!is_fixed).then_some(arranged.sort));
    let size = Memo::new(move |_| (arranged.rows.read().len(), table.get().headers.len()));
    let window = Window::new(size);
    let headers = move || {
        let table = table.get();
        let header = |k: usize| {
            let (is_numeric, text) = (k > 0 && table.is_numeric(k), table.headers.get(k)?.clone());
            Some(
                view! { <th scope="col" class:number=is_numeric aria-sort=sort_direction(sort, k)>{column_heading(text.into_any(), sort, k)}</th> },
            )
        };
        view! { {header(0)} {window.column_gap(true)} {window.columns.get().map(header).collect_view()} {window.column_gap(false)} }
    };
    let cells = move |shown: usize| {
        let (table, row) = (table.get(), arranged.source_row(shown)?);
        let cells = table.rows.get(row)?;
        let cell = |k: usize| {
            let (cell, Decoration { heat, flag }) =
                (cells.get(k)?, decorate.map(|decorate| decorate.run((row, k))).unwrap_or_default());
            let flag = (!flag.is_empty()).then(|| view! { " " <b class="flag" data-flag=flag>{flag}</b> });
            Some(
                view! { <td class=cell_class(cell) style=(heat > 0.0).then(|| format!("--heat:{:.0}%", 45.0 * heat))>{cell.shown()}{flag}</td> },
            )
        };
        let name = cells.first()?.shown();
        let (title, text) = (name.clone(), row_name(name.clone()));
        let name = match on_pick {
            Some(on_pick) => {
                view! { <button type="button" class="link" on:click=move |_| on_pick.run(name.clone())>{text}</button> }
                    .into_any()
            }
            None => text,
        };
        Some(
            view! { <th scope="row" title=title>{name}</th> {window.column_gap(true)} {window.columns.get().map(cell).collect_view()} {window.column_gap(false)} },
        )
    };
    let is_printing = app().is_printing;
    let split = Memo::new(move |_| (is_printing.get() && size.get().1 > PRINTED_COLUMNS + 2).then(|| arranged.shown()));
    let whole = move || {
        let title = Signal::derive(move || table.read().title.clone());
        let row_count = move || size.get().0 + 1 + usize::from(arranged.totals.read().is_some());
        let contents = view! {
            <table class="data" aria-label=title aria-rowcount=row_count>
                <thead><tr aria-rowindex="1">{headers}</tr></thead>
                <tbody>
                    {window.row_gap(true)}
                    <For each=move || window.rows.get() key=|row| *row let:row>
                        <tr aria-rowindex=row + 2>{move || cells(row)}</tr>
                    </For>
                    {window.row_gap(false)}
                </tbody>
                {window.footer(arranged.totals.into())}
            </table>
        };
        view! { {(!is_fixed).then(|| arranged.controls())} {window.frame(contents.into_any(), Some(title), arranged.summary())} }
    };
    (move || split.get().map_or_else(|| whole().into_any(), printed)).into_any()
}

/// In as many blocks of columns as paper needs.
pub fn printed(table: Table) -> AnyView {
    let count = table.headers.len();
    let width = if count > PRINTED_COLUMNS + 2 { PRINTED_COLUMNS } else { count.max(1) };
    let block = |first: usize| {
        let columns = || std::iter::once(0).chain(first..count.min(first + width));
        let rows = table.rows.iter().map(|row| columns().map(|k| row[k].clone()).collect()).collect();
        let table = Shared::new(Table { rows, ..Table::new(&table.title, columns().map(|k| &table.headers[k])) });
        view! { <DataTable table is_fixed=true /> }.into_any()
    };
    (1..count).step_by(width).map(block).collect_view().into_any()
}
