//! How many periods a new scenario has.

use super::parts::options;
use crate::widgets::Dropdown;
use leptos::prelude::*;

pub fn horizon_field(horizon: RwSignal<usize>) -> AnyView {
    let counts = options(&["3", "4", "6", "8", "12", "13", "18", "24", "26", "52"].map(|count| (count, count)));
    let choose = Callback::new(move |value: String| value.parse().into_iter().for_each(|count| horizon.set(count)));
    view! { <Dropdown label="Periods to plan" options=counts value=Signal::derive(move || horizon.get().to_string()) on_change=choose /> }.into_any()
}
