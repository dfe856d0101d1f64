//! What a planner asks once there is a plan.

mod capacity;
mod lots;
mod practice;
mod service;

use crate::state::app;
use crate::widgets::Switch;
use leptos::prelude::*;

#[component]
pub fn Questions() -> impl IntoView {
    let question = app().param("question", "practice");
    let usual = [
        ("practice", "Is it better than what we do?"),
        ("capacity", "Where should I add capacity?"),
        ("waiting", "Our customers wait"),
        ("promise", "I promised 95%"),
    ];
    let has_lots = Memo::new(|_| app().report().is_some_and(|report| report.plant.has_lots()));
    let of_lots = move || (has_lots.get() || question.is("lots")).then_some(("lots", "What do lots cost me?"));
    let options = Signal::derive(move || Vec::from_iter(usual.into_iter().chain(of_lots())));
    let contents = move || match question.get().as_str() {
        "capacity" => view! { <capacity::Capacity /> }.into_any(),
        "lots" => view! { <lots::Lots /> }.into_any(),
        "waiting" => view! { <service::Waiting /> }.into_any(),
        "promise" => view! { <service::Promise /> }.into_any(),
        _ => view! { <practice::Practice /> }.into_any(),
    };
    view! { <Switch label="Question" param=question options navigates=true /> {contents} }
}
