//! The paper's studies, live.

mod by_ratio;
mod choices;
mod grid;
mod rolling;
mod rows;
mod wrong_forecast;

pub(super) use by_ratio::ratio_study;
pub(super) use choices::{HorizonChoice, horizon};
pub(super) use rows::{StudyTable, by_method};

use crate::state::app;
use crate::widgets::Switch;
use leptos::prelude::*;

#[component]
pub fn Studies() -> impl IntoView {
    let study = app().param("study", "ratio");
    let options = vec![
        ("ratio", "Profit by ratio"),
        ("rolling", "Re-planning each period"),
        ("wrong", "Wrong forecast"),
        ("grid", "The paper's 84 cases"),
    ];
    let contents = move || match study.get().as_str() {
        "rolling" => view! { <rolling::RollingStudy /> }.into_any(),
        "wrong" => view! { <wrong_forecast::WrongForecast /> }.into_any(),
        "grid" => view! { <grid::PaperGrid /> }.into_any(),
        _ => view! { <by_ratio::ProfitByRatio /> }.into_any(),
    };
    view! { <Switch label="Study" param=study options navigates=true /> {contents} }
}
