//! The choices that all studies share.

use crate::state::app;
use crate::widgets::{Dropdown, Switch};
use hedgeplan_core::study::Horizon;
use hedgeplan_report::figures::count;
use leptos::prelude::*;

/// How the studies score plans, as the planner has chosen.
pub fn horizon() -> Memo<Horizon> {
    let (mode, periods) = (app().param("horizon", "held"), app().param("scored", "4"));
    Memo::new(
        move |_| if mode.is("rolling") { Horizon::Rolling(periods.parsed::<usize>().max(1)) } else { Horizon::Held },
    )
}

/// The scenario's seed, which the paper's own cases use too.
pub fn seed() -> Memo<u64> {
    let document = app().document;
    Memo::new(move |_| document.checked().and_then(|checked| checked.scenario.settings.seed).unwrap_or(1))
}

#[component]
pub fn PeriodsScored(#[prop(into)] most: Signal<usize>) -> impl IntoView {
    let periods = app().param("scored", "4");
    let options =
        Signal::derive(move || (1..=most.get()).map(|scored| (scored.to_string(), count(scored, "period"))).collect());
    let value = Signal::derive(move || periods.parsed::<usize>().min(most.get()).to_string());
    view! { <Dropdown label="Score the first" options value on_change=Callback::new(move |value| periods.set(value)) /> }
}

pub fn own_periods() -> Signal<usize> {
    let document = app().document;
    Signal::derive(move || document.draft.read().periods().len())
}

#[component]
pub fn HorizonChoice(#[prop(default = own_periods())] most: Signal<usize>) -> impl IntoView {
    let mode = app().param("horizon", "held");
    view! {
        <Switch label="How plans are scored" param=mode options=vec![("held", "Plan held"), ("rolling", "Re-planned each period")] />
        <Show when=move || mode.is("rolling")><PeriodsScored most /></Show>
    }
}
