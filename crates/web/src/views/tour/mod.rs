//! How it works: a guided tour through the real solver's log.

mod baker;
mod chapters;
mod pictures;
mod player;
mod three_points;

use crate::state::app;
use crate::widgets::{Switch, button};
use leptos::prelude::*;

const CHAPTERS: [(&str, &str); 5] = [
    ("1", "1. One period"),
    ("2", "2. Over time"),
    ("3", "3. The whole plant"),
    ("4", "4. Three points"),
    ("5", "5. How many futures?"),
];

#[component]
pub fn Tour() -> impl IntoView {
    let chapter = app().param("chapter", "1");
    let contents = move || match chapter.parsed() {
        2 => view! { <chapters::OverTime /> }.into_any(),
        3 => view! { <chapters::WholePlant /> }.into_any(),
        4 => view! { <three_points::ThreePointChapter /> }.into_any(),
        5 => view! { <three_points::SampleSizes /> }.into_any(),
        _ => view! { <chapters::OnePeriod /> }.into_any(),
    };
    let next = move || CHAPTERS.get(chapter.parsed::<usize>().max(1));
    view! {
        <Switch label="Chapter" param=chapter options=CHAPTERS.to_vec() navigates=true />
        {contents}
        <Show when=move || next().is_some()>
            <div class="row">{button("Next chapter", "primary", move || next().into_iter().for_each(|next| chapter.go(next.0)))}</div>
        </Show>
    }
}
