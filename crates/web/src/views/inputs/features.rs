//! Which of the optional features the open scenario shows.

use crate::state::app;
use hedgeplan_editor::draft::Feature;
use leptos::prelude::*;

pub fn shows(feature: Feature) -> Memo<bool> {
    let draft = app().document.draft;
    Memo::new(move |_| draft.read().shows(feature))
}
