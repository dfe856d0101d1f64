//! Each of a table's columns, with its first cells and its role. Any can be changed.

use super::form::Form;
use hedgeplan_import::{Column, Contents, Preview, Role};
use hedgeplan_report::figures::count;
use leptos::prelude::*;

/// Those that run across are all alike, and may be thousands.
const MOST_ACROSS: usize = 3;

#[derive(Clone, PartialEq)]
struct Row {
    index: usize,
    title: String,
    examples: String,
}

/// The rows to show, and how many columns that leaves out.
fn rows(preview: &Preview, shows_all: bool) -> (Vec<Row>, usize) {
    let across = preview.mapping.columns_of(Role::Across);
    let row = |(index, title): (usize, &String)| {
        let cells = preview.sample.iter().filter_map(|row| row.get(index)).filter(|cell| !cell.is_empty());
        Row { index, title: title.clone(), examples: Vec::from_iter(cells.map(String::as_str)).join(" · ") }
    };
    let is_shown = |(index, _): &(usize, &String)| {
        shows_all || across.binary_search(index).ok().is_none_or(|place| place < MOST_ACROSS)
    };
    let rows = Vec::from_iter(preview.columns.iter().enumerate().filter(is_shown).take(MOST_ROWS).map(row));
    let hidden = preview.columns.len() - rows.len();
    (rows, hidden)
}

/// No ERP's export has more columns that are not periods or products.
const MOST_ROWS: usize = 300;

#[component]
pub fn Columns(form: Form) -> impl IntoView {
    let shows_all = RwSignal::new(false);
    let shown =
        Memo::new(move |_| form.preview.get().map(|preview| rows(&preview, shows_all.get())).unwrap_or_default());
    let contents = Memo::new(move |_| form.preview.get().and_then(|preview| preview.mapping.contents));
    let more = move || {
        let hidden = shown.read().1;
        (hidden > 0).then(|| match shows_all.get() {
            true => view! { <p class="muted">{format!("And {}.", count(hidden, "more column"))}</p> }.into_any(),
            false => view! { <button type="button" class="link" on:click=move |_| shows_all.set(true)>{format!("Show {}", count(hidden, "more column"))}</button> }.into_any(),
        })
    };
    view! {
        <div class="table-frame">
            <div class="scroller tall">
                <table class="columns" aria-label="Columns and their roles">
                    <thead><tr><th scope="col">"Column"</th><th scope="col">"Read as"</th><th scope="col">"First cells"</th></tr></thead>
                    <tbody>
                        <For each=move || shown.get().0 key=|row| (row.index, row.title.clone(), row.examples.clone()) children=move |row| column_row(form, contents, row) />
                    </tbody>
                </table>
            </div>
            {more}
        </div>
    }
}

fn column_row(form: Form, contents: Memo<Option<Contents>>, Row { index, title, examples }: Row) -> AnyView {
    let column = Memo::new(move |_| {
        form.preview.get().and_then(|preview| preview.mapping.at(index)).unwrap_or(Role::Unused.into())
    });
    let is_overlooked = move || form.preview.get().is_some_and(|preview| preview.overlooked.contains(&index));
    let roles = Memo::new(move |_| contents.get().map_or(vec![Role::Unused], Role::all_of));
    let set = move |column: Column| {
        form.said.update(|said| {
            // Otherwise the new role could make it a table of another kind.
            said.contents = said.contents.or(contents.get_untracked());
            said.set(index, column);
        });
    };
    let choose_role =
        move |event| Role::named(&event_target_value(&event)).into_iter().for_each(|role| set(role.into()));
    let role_option = move |role: Role| {
        let text =
            if role == Role::Product && contents.get() == Some(Contents::Bill) { "Parent" } else { role.title() };
        view! { <option value=role.name() prop:selected=move || column.get().role == role>{text}</option> }
    };

    let units = Memo::new(move |_| column.get().role.units());
    let unit_label = format!("Unit of {title}");
    let choose_unit = move |event| {
        let unit = units.get().iter().copied().find(|unit| unit.name() == event_target_value(&event));
        form.said.update(|said| said.forget_unit_of(column.get_untracked().role));
        set(Column { unit, ..column.get_untracked() });
    };
    let unit_field = move || {
        let option = |unit: &'static hedgeplan_import::Unit| view! { <option value=unit.name() prop:selected=move || column.get().unit == Some(*unit)>{format!("in {}", unit.name())}</option> };
        (!units.get().is_empty()).then(|| {
            view! {
                <select aria-label=unit_label.clone() on:change=choose_unit>
                    <option value="" prop:selected=move || column.get().unit.is_none()>"as written"</option>
                    {units.get().iter().map(option).collect_view()}
                </select>
            }
        })
    };
    let label = format!("Role of {title}");
    view! {
        <tr class:unused=move || column.get().role == Role::Unused>
            <th scope="row">{title}</th>
            <td>
                <select aria-label=label disabled=move || contents.get().is_none() on:change=choose_role>
                    {move || roles.get().into_iter().map(role_option).collect_view()}
                </select>
                {unit_field}
                {move || is_overlooked().then(|| view! { <span class="may-matter">"May matter"</span> })}
            </td>
            <td class="muted">{examples}</td>
        </tr>
    }
    .into_any()
}
