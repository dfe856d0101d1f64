//! Stepping and playing through a recorded solve.

use crate::charts::Chart;
use crate::state::{Param, Shared, app};
use crate::widgets::{button_when, run_when_ready};
use hedgeplan_core::scenario::Scenario;
use hedgeplan_core::study::{Tour, TourRecording};
use hedgeplan_report::figures::{fixed, percent, quantity};
use leptos::prelude::*;
use std::time::Duration;

#[derive(Clone, Copy)]
pub struct Player {
    tour: Memo<Option<Shared<Tour>>>,
    step: Param,
}

impl Player {
    /// Records the scenario's solve, again whenever it changes, and returns the player with its controls.
    /// `key` names its step in the link.
    pub fn new(key: &'static str, scenario: impl Fn() -> Scenario + Send + Sync + 'static) -> (Self, AnyView) {
        let (run, bar) =
            run_when_ready("study", || true, move || TourRecording::new(scenario().validate().ok()?.into()));
        // The last recording stays until the next is ready, so that the page does not jump while a number is typed.
        let tour = Memo::new(move |last: Option<&Option<Shared<Tour>>>| run.answer.get().or_else(|| last?.clone()));
        let player = Self { tour, step: app().param(key, "0") };
        (player, view! { {bar} {player.controls()} }.into_any())
    }

    fn last(self) -> usize {
        self.tour.get().map_or(0, |tour| tour.frames.len() - 1)
    }

    fn at(self) -> usize {
        self.step.parsed::<usize>().min(self.last())
    }

    pub fn chart(self, draw: fn(&Tour, usize) -> Chart) -> Signal<Chart> {
        Signal::derive(move || self.tour.get().map(|tour| draw(&tour, self.at())).unwrap_or_default())
    }

    fn controls(self) -> AnyView {
        let is_playing = RwSignal::new(false);
        let tick = move || match (is_playing.get_untracked(), untrack(|| self.at() < self.last())) {
            (true, true) => self.step.set(untrack(|| self.at()) + 1),
            (true, false) => is_playing.set(false),
            _ => {}
        };
        let timer = set_interval_with_handle(tick, Duration::from_millis(900)).ok();
        on_cleanup(move || timer.into_iter().for_each(|timer| timer.clear()));
        let play = move |_| {
            if self.at() == self.last() {
                self.step.set(0);
            }
            is_playing.update(|playing| *playing = !*playing);
        };
        view! {
            <div class="row">
                <button type="button" class="primary" on:click=play>{move || if is_playing.get() { "Pause" } else { "Play" }}</button>
                {button_when("Step back", move || self.at() != 0, move || self.step.set(self.at() - 1))}
                {button_when("Step on", move || self.at() != self.last(), move || self.step.set(self.at() + 1))}
                <input type="range" aria-label="Step" min="0" max=move || self.last() prop:value=move || self.at() on:input=move |event| self.step.set(event_target_value(&event)) />
            </div>
            <p class="narration" aria-live="polite">{move || self.tour.get().map(|tour| narration(&tour, self.at()))}</p>
        }
        .into_any()
    }
}

fn narration(tour: &Tour, at: usize) -> String {
    let (frame, log) = (&tour.frames[at], &tour.frames[at].log);
    let money = |value: f64| fixed(value, hedgeplan_report::figures::decimals_for(value, 5).max(0));
    let Some(before) = at.checked_sub(1).map(|k| &tour.frames[k].log).filter(|_| log.step > 0) else {
        let start = if log.sample == 1 { "DET's plan, which makes the forecast" } else { "the best plan so far" };
        return format!(
            "Sample {}: {} futures are drawn, and the search starts from {start}. On this sample it earns {}.",
            log.sample,
            log.paths,
            money(frame.tried_profit)
        );
    };
    let verdict = if frame.tried_profit > before.profit {
        "better, so it is kept"
    } else {
        "no better, but its cut teaches something"
    };
    let mut text =
        format!("Step {}: the plan that the cuts favour earns {}: {verdict}.", log.step, money(frame.tried_profit));
    let earlier = &tour.frames[at - 1];
    if frame.tried.iter().zip(&earlier.best).any(|(tried, best)| (tried - best).abs() > 1.001 * earlier.reach) {
        text += " The box promised little more, so this try looked outside it, to bring the bound down.";
    }
    text += match log.box_radius.zip(before.box_radius) {
        Some((now, before)) if now > before => " The cuts predicted well, so the box doubles.",
        Some((now, before)) if now < before => " The cuts promised too much, so the box shrinks.",
        _ => " The box keeps its size.",
    };
    if let Some(t) = log.t_statistic {
        text += &format!(
            " The paired t-test gives {}: {}.",
            fixed(t, 1),
            if t >= 1.96 { "a real gain" } else { "no clear gain" }
        );
    }
    if let Some(bound) = log.bound {
        text += &format!(" No plan can earn over {} more on this sample.", quantity(bound - log.profit));
    }
    if let Some(precision) = frame.precision {
        let next = if at + 1 < tour.frames.len() {
            "not well enough, so a larger sample is drawn"
        } else {
            "and the run ends"
        };
        text += &format!(" This sample is done. Its profit is known to ± {}, {next}.", percent(precision));
    }
    text
}
