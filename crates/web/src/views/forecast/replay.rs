//! What each method would have earned on the planner's own past.

use crate::charts::{Axis, Chart, ChartView, Mark, Point, Series};
use crate::state::{Shared, app};
use crate::widgets::{DataTable, Dropdown, Section, run_when_ready};
use hedgeplan_core::Method;
use hedgeplan_core::history::{MethodReplay, Replay, Replayed};
use hedgeplan_report::figures::{quantity, signed};
use hedgeplan_report::replay;
use hedgeplan_report::table::{Cell, Table};
use leptos::prelude::*;

const LENGTHS: [usize; 7] = [3, 4, 6, 8, 12, 26, 52];

fn chart(replayed: &Replayed) -> Option<Chart> {
    let det = replayed.result(Method::Det)?;
    let line = |own: &MethodReplay| {
        let gain_until = |t: usize| (0..=t).map(|u| own.profit_by_period[u] - det.profit_by_period[u]).sum::<f64>();
        let point = |(t, period): (usize, &String)| {
            let tip = format!("{}, by {period}: {}", own.method.label(), signed(quantity(gain_until(t))));
            Point::at(t as f64, gain_until(t)).saying(tip)
        };
        Series::of_method(own.method, Mark::LineAndMarkers, replayed.periods.iter().enumerate().map(point))
    };
    let row = |(t, period): (usize, &String)| {
        [Cell::text(period)]
            .into_iter()
            .chain(replayed.results.iter().map(|own| Cell::Number(own.profit_by_period[t])))
            .collect()
    };
    let headers = ["Period"].into_iter().chain(replayed.results.iter().map(|own| own.method.label()));
    Some(Chart::new(
        "Gain over planning to the forecast, added up",
        Axis::categories("", replayed.periods.clone()),
        Axis::from_zero("Gain so far"),
        replayed.results.iter().filter(|own| own.method != Method::Det).map(line).collect(),
        Table {
            rows: replayed.periods.iter().enumerate().map(row).collect(),
            ..Table::new("Profit by period", headers)
        },
    ))
}

#[component]
pub(super) fn ReplayView() -> impl IntoView {
    let app = app();
    let chosen = app.param("replayed", "");
    let past = Memo::new(move |_| app.document.draft.read().history().map_or(0, |history| history.periods.len()));
    let periods =
        move || Some(chosen.parsed::<usize>()).filter(|own| *own > 0).unwrap_or(Replay::default_periods(past.get()));
    let task = move || Some(Replay::new(&app.document.checked()?.scenario, &Replay::METHODS, Some(periods())));
    let (run, bar) = run_when_ready("study", move || app.is_small(), move || task()?.ok());
    let options = move || {
        let mut lengths = Vec::from_iter(LENGTHS.into_iter().filter(|own| 2 * own <= past.get()).chain([periods()]));
        lengths.sort_unstable();
        lengths.dedup();
        Vec::from_iter(lengths.into_iter().map(|own| (own.to_string(), format!("{own} periods"))))
    };
    let of_answer = move |text: fn(&Replayed) -> Option<String>| move || text(&*run.answer.get()?);
    let has_answer = Memo::new(move |_| run.answer.read().is_some());
    view! {
        <Section title="What would this have earned me?" lead="In each of the last periods of your history, every method forecasts from the sales before it, plans your plant, and meets the sales that really came.">
            <div class="row bottom">
                <Dropdown label="Replay the last" options=Signal::derive(options) value=Signal::derive(move || periods().to_string()) on_change=Callback::new(move |value| chosen.set(value)) />
                {bar}
            </div>
            {move || task()?.err().map(|error| view! { <p class="problem" role="alert">"This cannot be replayed: " {error.to_string()} "."</p> })}
            <Show when=move || has_answer.get()>
                <p class="finding">{of_answer(replay::verdict)}</p>
                <DataTable table=Signal::derive(move || Shared::new(run.answer.get().map(|own| replay::table(&own)).unwrap_or_default())) />
                <ChartView chart=Signal::derive(move || run.answer.get().and_then(|own| chart(&own)).unwrap_or_default()) />
                <p>{of_answer(replay::bands)}</p>
                <p class="muted">{of_answer(|own| Some(replay::caveats(own).join(" ")))}</p>
            </Show>
        </Section>
    }
}
