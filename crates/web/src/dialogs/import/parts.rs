//! What the views of one table and of many have in common.

use super::columns::Columns;
use super::filter::LineFilter;
use super::form::Form;
use super::margins::MarginOffer;
use super::settings::{Group, Settings};
use crate::spreadsheets::offer_to_reload;
use leptos::prelude::*;

/// The reader's question or refusal, with the fields that have been asked for.
pub fn asked_of(form: Form) -> AnyView {
    let obstacle = Memo::new(move |_| form.preview.get().and_then(|preview| preview.obstacle.clone()));
    let notice = move || obstacle.get().map(|obstacle| refusal(obstacle.cause, obstacle.question.is_some()));
    view! { {notice} <Settings form=form group=Group::Asked /> }.into_any()
}

/// Every column with its role, and the other settings.
pub fn details_of(form: Form) -> AnyView {
    view! {
        <MarginOffer preview=form.preview said=form.said />
        <Settings form=form group=Group::Others />
        <Columns form=form />
        <LineFilter preview=form.preview said=form.said />
    }
    .into_any()
}

pub fn refusal(cause: String, is_question: bool) -> AnyView {
    let (class, lead) =
        if is_question { ("notice", "Please choose below: ") } else { ("notice error", "This cannot be imported: ") };
    view! { <p class=class role="alert">{lead} {cause.clone()} ". " {offer_to_reload(&cause)}</p> }.into_any()
}

pub fn list(class: &'static str, items: impl Fn() -> Vec<String> + Send + Sync + 'static) -> AnyView {
    view! { <ul class=class>{move || items().into_iter().map(|item| view! { <li>{item}</li> }).collect_view()}</ul> }
        .into_any()
}

pub fn options(pairs: &[(&str, &str)]) -> Vec<(String, String)> {
    pairs.iter().map(|(value, text)| (value.to_string(), text.to_string())).collect()
}
