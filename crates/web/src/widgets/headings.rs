//! The headings of tables and grids: those of columns, which sort, and the names of rows.

use hedgeplan_report::arrange::Sort;
use leptos::prelude::*;

/// A shorter name fits its column, even on a phone.
const LONGEST_WHOLE_NAME: usize = 20;
/// Up to so many letters at the end of a longer name stay in sight. Sizes and colours are usually written there.
const KEPT_ENDING: usize = 12;

pub(super) type Sorting = Option<RwSignal<Option<Sort>>>;

/// The value of a heading's `aria-sort`.
pub(super) fn sort_direction(sort: Sorting, column: usize) -> Option<&'static str> {
    let sort = sort?.get().filter(|sort| sort.column == column)?;
    Some(if sort.is_descending { "descending" } else { "ascending" })
}

/// A button, if the table can be sorted.
pub(super) fn column_heading(text: AnyView, sort: Sorting, column: usize) -> AnyView {
    let Some(sort) = sort else { return text };
    let click = move |_| sort.update(|sort| *sort = Sort::after_click(*sort, column));
    view! { <button type="button" class="sorter" on:click=click>{text}</button> }.into_any()
}

/// A long name that loses its middle, and not its end, where there is no room. It is only for the eye.
pub(super) fn shortened(name: &str) -> Option<AnyView> {
    name.chars().nth(LONGEST_WHOLE_NAME)?;
    let last_letters = || name.char_indices().rev().take(KEPT_ENDING);
    let after_a_space = last_letters().filter(|(_, own)| *own == ' ').last().map(|(space, _)| space + 1);
    // An accent must not be parted from its letter.
    let within_a_word = || Some(last_letters().filter(|(_, own)| !('\u{300}'..='\u{36f}').contains(own)).last()?.0);
    let cut = after_a_space.filter(|cut| name.len() - cut > KEPT_ENDING / 3).or_else(within_a_word)?;
    let (head, ending) = (name[..cut].to_owned(), name[cut..].to_owned());
    Some(view! { <span class="shortened" aria-hidden="true" data-head=head data-ending=ending></span> }.into_any())
}

/// The name, shortened for the eye and whole for all else.
pub fn row_name(name: String) -> AnyView {
    match shortened(&name) {
        Some(short) => view! { {short} <span class="unseen">{name}</span> }.into_any(),
        None => name.into_any(),
    }
}
