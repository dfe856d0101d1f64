//! Planning on one forecast and meeting another.

use super::choices::{HorizonChoice, horizon, own_periods, seed};
use super::rows::StudyTable;
use crate::charts::{Axis, Chart, ChartView, Mark, Point, Series};
use crate::state::{Param, app};
use crate::widgets::{Dropdown, Section, Switch, run_when_ready};
use hedgeplan_core::study::{PaperCase, Row, Study, Trend};
use hedgeplan_core::{Estimate, Method};
use hedgeplan_report::figures::{interval, signed};
use hedgeplan_report::tables::{self, StudyKind};
use leptos::prelude::*;

fn chart(rows: &[Row], title: &str, x: Axis, value: fn(&Row) -> Estimate) -> Chart {
    let mut errors: Vec<String> = rows.iter().map(|row| row.group.clone()).collect();
    errors.dedup();
    let series = |(k, method): (usize, Method)| {
        let point = |(line, row): (usize, &Row)| {
            let tip = format!(
                "{}. {}: {}, which is {} against the right forecast",
                row.group,
                method.label(),
                interval(row.summary.profit),
                signed(interval(row.gain))
            );
            Point::at(value(row).mean, line as f64 + 0.15 * (k as f64 - 0.8))
                .spanning(value(row).low(), value(row).high())
                .saying(tip)
        };
        Series::of_method(method, Mark::Markers, tables::planned_wrongly(rows, method).enumerate().map(point))
    };
    Chart::new(
        title,
        x,
        Axis::categories("", errors),
        Method::PAPER.into_iter().enumerate().map(series).collect(),
        tables::study(StudyKind::WrongForecast, rows),
    )
}

fn number_choice(label: &'static str, param: Param, values: &[&str]) -> AnyView {
    let options: Vec<(String, String)> = values.iter().map(|value| (value.to_string(), value.to_string())).collect();
    view! { <Dropdown label options value=Signal::derive(move || param.get()) on_change=Callback::new(move |value| param.set(value)) /> }.into_any()
}

#[component]
pub fn WrongForecast() -> impl IntoView {
    let (app, horizon, seed, own_periods) = (app(), horizon(), seed(), own_periods());
    let (subject, error) = (app.param("subject", "mine"), app.param("error", "20"));
    let (capacity, cv, ratio) = (app.param("capacity", "200"), app.param("cv", "1"), app.param("ratio", "32"));
    let study = move || {
        let number = |param: Param| f64::from(param.parsed::<u16>().max(1));
        let like =
            PaperCase { trend: Trend::Balanced, capacity: number(capacity), cv: number(cv), ratio: number(ratio) };
        Some(if subject.is("paper") {
            Study::wrong_trend(like, seed.get(), horizon.get())
        } else {
            Study::wrong_forecast(app.plant()?, number(error) / 100.0, horizon.get())
        })
    };
    let (run, bar) = run_when_ready("study", move || subject.is("paper") || app.is_small(), study);
    let rows = Signal::derive(move || run.answer.get().map(|rows| rows.to_vec()).unwrap_or_default());
    let choices = move || match subject.is("paper") {
        true => vec![
            number_choice("Capacity", capacity, &["100", "200"]),
            number_choice("Spread (cv)", cv, &["1", "2"]),
            number_choice("Ratio", ratio, &["1", "2", "4", "8", "16", "32", "64"]),
        ],
        false => vec![number_choice("Error, %", error, &["10", "20", "30", "50"])],
    };
    view! {
        <Section title="What if the forecast is wrong?" lead="Each method plans on one forecast and meets another. It is compared with the same method given the right forecast, on the same demand.">
            <div class="row"><Switch label="Plant" param=subject options=vec![("mine", "Your plant"), ("paper", "The paper's trends")] /> {choices}</div>
            <div class="row"><HorizonChoice most=Signal::derive(move || if subject.is("paper") { 9 } else { own_periods.get() }) /> {bar}</div>
            <p class="finding">{move || hedgeplan_report::prose::wrong_forecast(&rows.get())}</p>
            <div class="pair">
                <ChartView chart=Signal::derive(move || chart(&rows.get(), "Profit with the wrong forecast", Axis::linear("Profit"), |row| row.summary.profit)) />
                <ChartView chart=Signal::derive(move || chart(&rows.get(), "Against the right forecast", Axis::from_zero("Difference in profit"), |row| row.gain)) />
            </div>
            <StudyTable kind=StudyKind::WrongForecast rows horizon is_shown=true />
        </Section>
    }
}
