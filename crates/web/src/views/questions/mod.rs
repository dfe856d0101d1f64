//! What a planner asks once there is a plan.

mod capacity;
mod practice;
mod service;

use crate::state::app;
use crate::widgets::Switch;
use leptos::prelude::*;

#[component]
pub fn Questions() -> impl IntoView {
    let question = app().param("question", "practice");
    let options = vec![
        ("practice", "Is it better than what we do?"),
        ("capacity", "Where should I add capacity?"),
        ("waiting", "Our customers wait"),
        ("promise", "I promised 95%"),
    ];
    let contents = move || match question.get().as_str() {
        "capacity" => view! { <capacity::Capacity /> }.into_any(),
        "waiting" => view! { <service::Waiting /> }.into_any(),
        "promise" => view! { <service::Promise /> }.into_any(),
        _ => view! { <practice::Practice /> }.into_any(),
    };
    view! { <Switch label="Question" param=question options navigates=true /> {contents} }
}
