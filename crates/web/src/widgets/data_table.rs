//! A table of results.

use super::window::Window;
use crate::state::{Shared, app};
use hedgeplan_report::figures::count;
use hedgeplan_report::table::{Cell, Table};
use leptos::prelude::*;

/// What fits across a sheet of paper. A wider table is printed in blocks.
const PRINTED_COLUMNS: usize = 13;

/// How one cell stands out.
#[derive(Clone, Default)]
pub struct Decoration {
    /// From 0 to 1.
    pub heat: f64,
    /// A word after the figure, so that colour is not the only sign.
    pub flag: &'static str,
}

#[component]
pub fn DataTable(
    #[prop(into)] table: Signal<Shared<Table>>,
    /// By row and column.
    #[prop(optional)]
    decorate: Option<Callback<(usize, usize), Decoration>>,
    /// Makes each row's name a button, which passes that name.
    #[prop(optional)]
    on_pick: Option<Callback<String>>,
) -> impl IntoView {
    let table = Memo::new(move |_| table.get());
    let size = Memo::new(move |_| table.with(|table| (table.rows.len(), table.headers.len())));
    let window = Window::new(size);
    let headers = move || {
        let table = table.get();
        let header = |k: usize| {
            let is_numeric = k > 0 && table.is_numeric(k);
            Some(view! { <th scope="col" class:number=is_numeric>{table.headers.get(k)?.clone()}</th> })
        };
        view! { {header(0)} {window.column_gap(true)} {window.columns.get().map(header).collect_view()} {window.column_gap(false)} }
    };
    let cells = move |row: usize| {
        let table = table.get();
        let cells = table.rows.get(row)?;
        let cell = |k: usize| {
            let (cell, Decoration { heat, flag }) =
                (cells.get(k)?, decorate.map(|decorate| decorate.run((row, k))).unwrap_or_default());
            let class = match cell {
                Cell::Text(text) if text.len() > 40 => "prose",
                Cell::Text(_) => "",
                _ if cell.value() == Some(0.0) => "number zero",
                _ => "number",
            };
            let flag = (!flag.is_empty()).then(|| view! { " " <b class="flag" data-flag=flag>{flag}</b> });
            Some(
                view! { <td class=class style=(heat > 0.0).then(|| format!("--heat:{:.0}%", 45.0 * heat))>{cell.shown()}{flag}</td> },
            )
        };
        let name = cells.first()?.shown();
        let title = name.clone();
        let name = match on_pick {
            Some(on_pick) => view! { <button type="button" class="link" on:click=move |_| on_pick.run(name.clone())>{title.clone()}</button> }.into_any(),
            None => name.into_any(),
        };
        Some(
            view! { <th scope="row" title=title>{name}</th> {window.column_gap(true)} {window.columns.get().map(cell).collect_view()} {window.column_gap(false)} },
        )
    };
    let is_printing = app().is_printing;
    let is_split = Memo::new(move |_| is_printing.get() && size.get().1 > PRINTED_COLUMNS + 2);
    let blocks = move || {
        let (table, count) = (table.get(), size.get().1);
        let block = |first: usize| {
            let columns = || std::iter::once(0).chain(first..count.min(first + PRINTED_COLUMNS));
            let rows = table.rows.iter().map(|row| columns().map(|k| row[k].clone()).collect()).collect();
            let table = Shared::new(Table { rows, ..Table::new(&table.title, columns().map(|k| &table.headers[k])) });
            view! { <DataTable table /> }.into_any()
        };
        (1..count).step_by(PRINTED_COLUMNS).map(block).collect_view()
    };
    let whole = move || {
        view! {
            <div class=move || window.class() node_ref=window.scroller on:scroll=move |_| window.scrolled() tabindex="0" role="group" aria-label=move || table.read().title.clone()>
                <table class="data" aria-label=move || table.read().title.clone() aria-rowcount=move || size.get().0 + 1>
                    <thead><tr aria-rowindex="1">{headers}</tr></thead>
                    <tbody>
                        {window.row_gap(true)}
                        <For each=move || window.rows.get() key=|row| *row let:row>
                            <tr aria-rowindex=row + 2>{move || cells(row)}</tr>
                        </For>
                        {window.row_gap(false)}
                    </tbody>
                </table>
            </div>
            <small class="screen-only row-count">{move || window.class().contains("tall").then(|| count(size.get().0, "row"))}</small>
        }
    };
    (move || if is_split.get() { blocks().into_any() } else { whole().into_any() }).into_any()
}
