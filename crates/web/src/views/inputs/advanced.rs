//! Solver settings and the seed.

use crate::state::app;
use crate::widgets::{Dropdown, Field};
use hedgeplan_core::scenario::Owner;
use hedgeplan_editor::draft::{Figure, Setting, Spot};
use leptos::prelude::*;

const NUMBERS: [(Setting, &str, &str, &str); 7] = [
    (Setting::Seed, "Seed", "1", "Fixes every random draw: the same seed gives the same numbers."),
    (
        Setting::FirstSample,
        "First sample",
        "by size",
        "Futures that the plan is first fitted to; rounded up to a power of two.",
    ),
    (Setting::MaxSample, "Largest sample", "16384", "The fitted sample grows no further than this."),
    (Setting::Precision, "Precision", "0.03", "The sample grows until its profit is known to this share."),
    (
        Setting::Tolerance,
        "Tolerance",
        "by size",
        "Work on a sample ends when no plan can be better by more than this share.",
    ),
    (Setting::MaxSteps, "Step limit", "by engine", "The most steps taken on one sample."),
    (
        Setting::ScoringPaths,
        "Scoring futures",
        "by size",
        "Fresh futures that plans are scored on; more give narrower intervals.",
    ),
];

type Options = &'static [(&'static str, &'static str)];

/// The first option is the default.
const CHOICES: [(Setting, &str, Options, &str); 3] = [
    (
        Setting::Engine,
        "Engine",
        &[("", "Choose by size"), ("cutting-plane", "Cutting planes"), ("gradient", "Gradient")],
        "Cutting planes are the paper's; the gradient engine is faster on all but tiny plants.",
    ),
    (
        Setting::StopRule,
        "Stopping rule",
        &[("", "Proven gap"), ("t-test", "t-test alone")],
        "The paper's t-test alone can stop early. It is here for teaching.",
    ),
    (
        Setting::DisTrustRegion,
        "Trust region for DIS SBO",
        &[("", "Keep"), ("false", "Drop")],
        "The paper drops it, but cutting planes are faster with it.",
    ),
];

#[component]
pub fn Advanced() -> impl IntoView {
    let document = app().document;
    let number = |(setting, label, placeholder, help)| view! { <Field figure=Figure::Setting(setting) label placeholder help /> };
    let choice = move |(setting, label, options, help): (Setting, &'static str, Options, &'static str)| {
        let spot = Spot::new(Owner::Scenario, Figure::Setting(setting));
        let options: Vec<(String, String)> =
            options.iter().map(|(value, text)| (value.to_string(), text.to_string())).collect();
        let value = Signal::derive(move || document.draft.read().text(spot).to_owned());
        let on_change = Callback::new(move |value: String| document.edit(|draft| draft.set(spot, &value)));
        view! { <div class="field"><Dropdown label options value on_change /><small>{help}</small></div> }
    };
    view! {
        <details class="card">
            <summary>"Advanced"</summary>
            <div class="row top">{NUMBERS.map(number)} {CHOICES.map(choice)}</div>
        </details>
    }
}
