//! The paper's studies, live.

mod by_ratio;
mod grid;
mod rolling;
mod wrong_forecast;

pub(super) use by_ratio::ratio_study;

use crate::browser;
use crate::charts::{Mark, Point, Series};
use crate::state::{Shared, app};
use crate::widgets::{DataTable, Dropdown, Switch, button_when};
use hedgeplan_core::Method;
use hedgeplan_core::study::{Horizon, Row};
use hedgeplan_report::figures::{count, interval};
use hedgeplan_report::tables::StudyKind;
use hedgeplan_report::{prose, tables};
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

/// How the studies score plans, as the planner has chosen.
pub(super) fn horizon() -> Memo<Horizon> {
    let (mode, periods) = (app().param("horizon", "held"), app().param("scored", "4"));
    Memo::new(
        move |_| if mode.is("rolling") { Horizon::Rolling(periods.parsed::<usize>().max(1)) } else { Horizon::Held },
    )
}

/// The scenario's seed, which the paper's own cases use too.
fn seed() -> Memo<u64> {
    let document = app().document;
    Memo::new(move |_| document.checked().and_then(|checked| checked.scenario.settings.seed).unwrap_or(1))
}

#[component]
fn PeriodsScored(#[prop(into)] most: Signal<usize>) -> impl IntoView {
    let periods = app().param("scored", "4");
    let options = Signal::derive(move || (1..=most.get()).map(|own| (own.to_string(), count(own, "period"))).collect());
    let value = Signal::derive(move || periods.parsed::<usize>().min(most.get()).to_string());
    view! { <Dropdown label="Score the first" options value on_change=Callback::new(move |value| periods.set(value)) /> }
}

fn own_periods() -> Signal<usize> {
    let document = app().document;
    Signal::derive(move || document.draft.read().periods().len())
}

#[component]
pub(super) fn HorizonChoice(#[prop(default = own_periods())] most: Signal<usize>) -> impl IntoView {
    let mode = app().param("horizon", "held");
    view! {
        <Switch label="How plans are scored" param=mode options=vec![("held", "Plan held"), ("rolling", "Re-planned each period")] />
        <Show when=move || mode.is("rolling")><PeriodsScored most /></Show>
    }
}

/// What was scored, and every figure of the study as a download.
#[component]
pub(super) fn StudyTable(
    kind: StudyKind,
    rows: Signal<Vec<Row>>,
    #[prop(into)] horizon: Signal<Horizon>,
    #[prop(optional)] is_shown: bool,
) -> impl IntoView {
    let table = Signal::derive(move || Shared::new(tables::study(kind, &rows.get())));
    view! {
        {is_shown.then(|| view! { <DataTable table /> })}
        <p class="muted">{move || prose::horizon(horizon.get())}</p>
        <div class="row">{button_when("Download the study as CSV", move || !rows.read().is_empty(), move || browser::download_csv(&table.get().title, &table.get()))}</div>
    }
}

/// A line for each method.
pub(super) fn by_method(rows: &[Row], methods: &[Method], point: impl Fn(&Row) -> Point) -> Vec<Series> {
    let series = |method: &Method| {
        Series::of_method(
            *method,
            Mark::LineAndMarkers,
            rows.iter().filter(|row| row.summary.method == *method).map(&point),
        )
    };
    methods.iter().map(series).collect()
}

fn gain_at_ratio(row: &Row) -> Point {
    Point::estimate(row.x, row.gain).saying(format!(
        "Ratio {}, {}: {} over DET",
        row.x,
        row.summary.method.label(),
        interval(row.gain)
    ))
}
